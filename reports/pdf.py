"""Renders HTML to PDF/A with WeasyPrint."""

import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from django.contrib.staticfiles import finders

from reports.coverage import with_boxes
from reports.document import Report
from reports.glyphs import with_available_glyphs
from reports.html import report_html
from reports.kept import KeptReport, kept_html
from reports.line_breaks import with_sound_breaks
from reports.set_aside import without_photos
from reports.typesetting import with_few_lines

if TYPE_CHECKING:
    from reports.renderer import Renderer

STYLESHEETS = ("worksheet.css", "print.css")

# The renderer's font configuration corrupts memory if two threads use it at once.
_lock = threading.Lock()
_patience: ContextVar[float] = ContextVar("patience", default=-1)


class Busy(Exception):
    """Other PDFs are being made, and this one was not begun."""


@contextmanager
def waiting_at_most(seconds: float) -> Iterator[None]:
    """Within it, a render whose turn does not come in time raises Busy."""
    token = _patience.set(seconds)
    try:
        yield
    finally:
        _patience.reset(token)


def assets_folder() -> Path:
    return Path(str(finders.find(f"reports/{STYLESHEETS[0]}"))).parent


@cache
def _renderer() -> "Renderer":
    # WeasyPrint is slow to import, and most processes never need it.
    from reports.renderer import Renderer

    return Renderer(assets_folder(), STYLESHEETS)


def parts_to_pdf(parts: Sequence[str], laid_out: Callable[[int], None] = lambda count: None) -> bytes:
    """One file from several HTML documents. `laid_out` is told how many are done, after each."""
    photos: dict[str, str] = {}
    parts = [without_photos(html, photos) for html in parts]
    parts = [with_boxes(with_available_glyphs(with_sound_breaks(with_few_lines(html)))) for html in parts]
    if not _lock.acquire(timeout=_patience.get()):
        raise Busy
    try:
        return _renderer().render(parts, laid_out, photos)
    finally:
        _lock.release()


def html_to_pdf(html: str) -> bytes:
    return parts_to_pdf([html])


def render_pdf(report: Report, pictures: Mapping[str, bytes] | None = None) -> bytes:
    """`pictures` holds the bytes for the ids that the tasks name."""
    if isinstance(report, KeptReport):
        return html_to_pdf(kept_html(report, pictures or {}))
    return html_to_pdf(report_html(report, pictures))
