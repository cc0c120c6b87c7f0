"""Where a report's blocks have landed. Lengths are in millimetres."""

from dataclasses import dataclass
from typing import Self

from weasyprint.document import Document
from weasyprint.document import Page as PrintedPage

from reports.paging.flow import LOCATOR, Flow, anchor

TOP, HEIGHT = 20, 257
"""Of the text on a page, as print.css sets it."""
LARGEST_HOLE = 0.285 * HEIGHT
"""Under 30 %, as a block's box reaches a little lower than its ink."""
PIXEL = 25.4 / 96


@dataclass(frozen=True)
class Page:
    first: int
    last: int
    """The places of its blocks in the flow."""
    room: float


@dataclass(frozen=True)
class Layout:
    heights: list[float]
    """Of each block, with the space above it."""
    pages: list[Page]
    """The inner ones, which the text runs on from."""

    @classmethod
    def of(cls, flow: Flow, document: Document) -> Self:
        heights, pages = [0.0] * len(flow.blocks), []
        places = {anchor(at): at for at in range(len(flow.blocks))}
        for page in document.pages:
            bottoms = _taken_bottoms(page, places)
            filled = 0.0
            for at in sorted(bottoms):
                heights[at] += max(0, bottoms[at] - filled)
                filled = max(filled, bottoms[at])
            if bottoms and page is not document.pages[-1]:
                pages.append(Page(min(bottoms), max(bottoms), HEIGHT - filled))
        ends = (flow.start_of_text, flow.end_of_text, len(heights))
        return cls(heights, [page for page in pages if page.last + 1 not in ends])

    @property
    def holes(self) -> list[Page]:
        return [page for page in self.pages if page.room > LARGEST_HOLE]

    @property
    def excess(self) -> float:
        return sum(page.room - LARGEST_HOLE for page in self.holes)


def _taken_bottoms(page: PrintedPage, places: dict[str, int]) -> dict[int, float]:
    """By the block's place. The labels are taken off the page, or they would be written into the file."""
    rectangles = {name: page.anchors.pop(name) for name in places.keys() & page.anchors}
    for _kind, target, rectangle, box in page.links:
        if target == LOCATOR and (name := box.element.get("name")) in places:
            rectangles.setdefault(name, rectangle)
    page.links[:] = [link for link in page.links if link[1] != LOCATOR]
    return {places[name]: rectangle[3] * PIXEL - TOP for name, rectangle in rectangles.items()}
