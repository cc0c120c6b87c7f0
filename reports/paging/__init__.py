"""Fills a report's pages: no inner page is left a third empty, and the last has at least four lines.

It works on the finished HTML, so a report that was kept as text is treated like a new one. A report is laid out again
only if a page has a hole, and each further layout mends the first hole that is left.
"""

from collections.abc import Callable

from weasyprint.document import Document

from reports.paging.estimates import first_page
from reports.paging.flow import Flow
from reports.paging.layout import Layout
from reports.paging.mending import forestalled, mended

MOST_LAYOUTS, MOST_PAGES = 12, 90
"""The work spent on one report: layouts, and the pages of them all."""


def well_filled(html: str, lay_out: Callable[[str], Document]) -> Document:
    """Any document but a report is laid out as it stands."""
    flow = Flow.of(html)
    if not flow.is_report:
        return lay_out(html)
    # A drawing straight after the aim is the usual cause of a hole, and that can be foreseen.
    flow = forestalled(flow, first_page(flow))
    best: tuple[float, Document] | None = None
    pages = 0
    for _ in range(MOST_LAYOUTS):
        document = lay_out(flow.html())
        layout = Layout.of(flow, document)
        if best is None or layout.excess < best[0]:
            best = layout.excess, document
        pages += len(document.pages)
        better = next(filter(None, (mended(flow, layout, page) for page in layout.holes)), None)
        if better is None or pages + len(document.pages) > MOST_PAGES:
            break
        flow = better
    assert best is not None
    return best[1]
