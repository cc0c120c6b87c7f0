from django.apps import AppConfig

from rivetsite.catalogues import compile_stale

# Before any model is loaded, which may already read the catalogue and keep it.
compile_stale()


class SiteConfig(AppConfig):
    name = "rivetsite"

    def ready(self) -> None:
        from rivetsite import checks  # noqa: F401
        from rivetsite.courses.variants import variant_corrected
        from rivetsite.submissions.personal import transfers  # noqa: F401
        from rivetsite.submissions.rechecking.judging import on_variant_corrected

        variant_corrected.connect(on_variant_corrected)
