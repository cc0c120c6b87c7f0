from django.apps import AppConfig

from rivetsite.catalogues import compile_stale


class SiteConfig(AppConfig):
    name = "rivetsite"

    def ready(self) -> None:
        compile_stale()
