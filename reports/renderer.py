"""WeasyPrint, set up once per process: fresh fonts and styles for each render would leak memory."""

import base64
import gc
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import pydyf
from weasyprint import CSS, HTML
from weasyprint.document import Document, Page
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from reports.paging import well_filled
from reports.paging.flow import Block
from reports.paging.parts import RUNS_ON, run_on
from reports.roomy_stack import with_roomy_stack
from reports.set_aside import without_drawings
from reports.shortcuts import Shortcuts

OPTIONS = {"pdf_variant": "pdf/a-2b", "presentational_hints": True}
_SIGNATURES = {"image/png": b"\x89PNG", "image/jpeg": b"\xff\xd8\xff"}


class AssetFetcher(URLFetcher):  # type: ignore[misc]
    """Serves the report's own and embedded pictures only; WeasyPrint's fetcher would read any file or address."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._pictures = {path.as_uri(): path for path in folder.glob("*.svg")}
        self.set_aside: dict[str, str] = {}
        """The pictures of the file that is being made, by the addresses that stand for them."""

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        content = self.set_aside.get(url, url)
        if url in self.set_aside and content.startswith("<svg"):
            return URLFetcherResponse(url, content.encode(), {"Content-Type": "image/svg+xml"})
        for kind, signature in _SIGNATURES.items():
            prefix = f"data:{kind};base64,"
            if content.startswith(prefix) and (data := base64.b64decode(content[len(prefix) :])).startswith(signature):
                return URLFetcherResponse(url, data, {"Content-Type": kind})
        if url not in self._pictures:
            raise ValueError(f"Not an asset of the report: {url[:200]}")
        return URLFetcherResponse(url, self._pictures[url].read_bytes(), {"Content-Type": "image/svg+xml"})


def _compress_quickly(document: Document, pdf: pydyf.PDF) -> None:
    """pydyf would use zlib's highest level, which takes several times as long to save a few bytes in a hundred."""
    for stream in pdf.objects:
        if isinstance(stream, pydyf.Stream) and stream.compress:
            plain = pydyf.Stream(stream.stream).data.partition(b"\nstream\n")[2].removesuffix(b"\nendstream")
            stream.stream, stream.compress = [zlib.compress(plain, 5)], False
            stream.extra["Filter"] = "/FlateDecode"


def _collect_garbage() -> None:
    """A render's objects are all young and all dead, so one short pass frees them.

    That pass also keeps Python's own from ever starting, so the older generations get their turns here.
    """
    _young, short_passes, middle_passes = gc.get_count()
    gc.collect(2 if middle_passes >= 10 else 1 if short_passes >= 10 else 0)


class Renderer:
    def __init__(self, folder: Path, stylesheets: Iterable[str]) -> None:
        self._fonts = FontConfiguration()
        self._shortcuts = Shortcuts()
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

    def render(
        self, parts: Sequence[str], laid_out: Callable[[int], None], photos: Mapping[str, str] | None = None
    ) -> bytes:
        """`photos` holds those that were set aside from the parts."""
        self._fetcher.set_aside = dict(photos or {})
        # Layout makes many objects that all live to the end, so collecting meanwhile only costs time.
        gc.disable()
        try:
            with self._shortcuts.applied():
                return with_roomy_stack(self._pdf, parts, laid_out)
        finally:
            self._fetcher.set_aside = {}
            _collect_garbage()
            gc.enable()

    def _pdf(self, parts: Sequence[str], laid_out: Callable[[int], None]) -> bytes:
        pages: list[Page] = []
        carried: Sequence[Block] = ()
        for count, html in enumerate(parts, 1):
            lay_out = partial(self._lay_out, first_page=len(pages) + 1)
            if RUNS_ON in html:
                document, carried = run_on(html, carried, lay_out, is_last=count == len(parts))
            else:
                document = well_filled(html, lay_out)
            pages += document.pages
            laid_out(count)
        pdf: bytes = document.copy(pages).write_pdf(finisher=_compress_quickly, **OPTIONS)
        return pdf

    def _lay_out(self, html: str, first_page: int) -> Document:
        numbering = [CSS(string=f"@page :first {{ counter-reset: page {first_page} }}")] if first_page > 1 else []
        source = HTML(string=without_drawings(html, self._fetcher.set_aside), url_fetcher=self._fetcher)
        return source.render(self._fonts, stylesheets=self._styles + numbering, **OPTIONS)
