"""A long list that is laid out in parts, and reads as one document."""

from collections.abc import Callable, Sequence

from weasyprint.document import Document

from reports.paging.flow import Block, Flow, anchor

RUNS_ON = '<meta name="parts" content="run-on">'
"""In the head of each part whose last page the next part is to fill."""


def run_on(
    html: str, carried: Sequence[Block], lay_out: Callable[[str], Document], *, is_last: bool
) -> tuple[Document, Sequence[Block]]:
    """The part's full pages, and the blocks of its last page, which are carried to the top of the next part."""
    flow = Flow.of(html).spliced(0, 0, carried)
    document = lay_out(flow.html())
    *full, last = document.pages
    first = next((at for at in range(len(flow.blocks)) if anchor(at) in last.anchors), 0)
    starts_page = not any(anchor(first) in page.anchors for page in full)
    for page in document.pages:
        page.anchors.clear()
    return (document.copy(full), flow.blocks[first:]) if starts_page and not is_last else (document, ())
