"""WeasyPrint, set up once per process: fresh fonts and styles for each render would leak memory."""

import gc
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse


class AssetFetcher(URLFetcher):  # type: ignore[misc]
    """Serves the report's own pictures and nothing else; WeasyPrint's fetcher would read any file or address."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._pictures = {path.as_uri(): path for path in folder.glob("*.svg")}

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        if url not in self._pictures:
            raise ValueError(f"Not an asset of the report: {url}")
        return URLFetcherResponse(url, self._pictures[url].read_bytes(), {"Content-Type": "image/svg+xml"})


class Renderer:
    def __init__(self, folder: Path, stylesheets: Iterable[str]) -> None:
        self._fonts = FontConfiguration()
        self._fetcher = AssetFetcher(folder)
        self._styles = [
            CSS(
                string=(folder / name).read_text(encoding="utf-8"),
                base_url=(folder / name).as_uri(),
                url_fetcher=self._fetcher,
                font_config=self._fonts,
            )
            for name in stylesheets
        ]

    def render(self, html: str) -> bytes:
        # Layout makes many objects that all live to the end, so collecting meanwhile only costs time.
        gc.disable()
        try:
            pdf: bytes = HTML(string=html, url_fetcher=self._fetcher).write_pdf(
                stylesheets=self._styles, font_config=self._fonts, pdf_variant="pdf/a-2b", presentational_hints=True
            )
        finally:
            gc.enable()
        return pdf
