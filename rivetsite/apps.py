from django.apps import AppConfig

from rivetsite.catalogues import compile_stale


class SiteConfig(AppConfig):
    name = "rivetsite"

    def ready(self) -> None:
        from rivetsite import checks  # noqa: F401

        compile_stale()
