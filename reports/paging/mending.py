"""The ways to fill a hole at the foot of a page, from the least noticeable to the most."""

import re
from dataclasses import replace

from django.utils import translation

from reports.paging.flow import LEAST_LINES, LINE, Block, Flow
from reports.paging.layout import LARGEST_HOLE, Layout, Page
from reports.tables import breakable

MOST_MOVES = 3
SMALLEST_SHARE = 0.7
"""Of its size, that a picture may be shrunk to."""
CAPTION = 3 * LINE
_SIZE = re.compile(r' (width|height)="([\d.]+)(mm|)"')
_SCALE = re.compile(r"\d:\d[\d.,]*\)$")


def mended(flow: Flow, layout: Layout, page: Page) -> Flow | None:
    """None if nothing is left to try."""
    if "new-page" in flow.blocks[page.last + 1].classes:
        return _shared(flow, layout, page)
    at = _obstacle(flow, layout, page)
    room = page.room - sum(layout.heights[page.last + 1 : at])
    return (
        _moved_on(flow, layout, at, room, within_section=True)
        or _broken(flow, at)
        or _shrunk(flow, layout, at, room)
        or _moved_on(flow, layout, at, room, within_section=False)
        or _moved_back(flow, at)
        or _loosened(flow, page.last + 1, at)
        or _shared(flow, layout, page)
    )


def forestalled(flow: Flow, guess: Layout) -> Flow:
    """A guess justifies only the mildest of the ways."""
    moved = (_moved_on(flow, guess, page.last + 1, page.room, within_section=True) for page in guess.holes)
    return next(moved, None) or flow


def _obstacle(flow: Flow, layout: Layout, page: Page) -> int:
    """The block that did not fit. Headings and the like went to the next page with it."""
    room = page.room
    for at in range(page.last + 1, len(flow.blocks)):
        room -= layout.heights[at]
        if room < 0 or flow.blocks[at].floats:
            break
    return at


def _moved_on(flow: Flow, layout: Layout, at: int, room: float, *, within_section: bool) -> Flow | None:
    """GOST 7.32 lets a figure or a table stand on the page after its mention, so the text closes up before it."""
    blocks = flow.blocks
    if not blocks[at].floats or blocks[at].moves >= MOST_MOVES or "long" in blocks[at].classes:
        return None
    carried, passed = [blocks[at]], []
    best: Flow | None = None
    for place in range(at + 1, flow.end_of_text):
        block = blocks[place]
        if block.tag == "h2" and (within_section or best or "closing" in block.classes):
            break
        # Figures keep their order, and so do tables.
        waits = block.floats and block.tag in {each.tag for each in carried}
        is_too_tall = block.floats and layout.heights[place] > room
        if is_too_tall and not waits and block.tag == "table" and room > LARGEST_HOLE - LINE:
            passed.append(_breakable(block, flow.language))
            room = 0
        elif waits or is_too_tall:
            carried.append(block)
        else:
            passed.append(block)
            room -= layout.heights[place]
        if room < 0 and best:
            break
        is_tied = passed and place + 1 < len(blocks) and passed[-1].leads_into(blocks[place + 1])
        if passed and room <= LARGEST_HOLE - LINE / 2 and not is_tied:
            best = flow.spliced(at, place + 1, [*passed, *(replace(each, moves=each.moves + 1) for each in carried)])
    return best


def _moved_back(flow: Flow, at: int) -> Flow | None:
    """A figure that passed a table and found no room after it either goes before the table, and stays there."""
    before, figure = flow.blocks[at - 1], flow.blocks[at]
    if figure.tag != "figure" or not figure.moves or before.tag != "table":
        return None
    return flow.spliced(at - 1, at + 1, [replace(figure, moves=MOST_MOVES), before])


def _broken(flow: Flow, at: int) -> Flow | None:
    table = _breakable(flow.blocks[at], flow.language)
    return flow.spliced(at, at + 1, [table]) if table != flow.blocks[at] else None


def _breakable(table: Block, language: str) -> Block:
    number = re.search(r"\d+\.\d+", table.text)
    if "short" not in table.classes or not number:
        return table
    with translation.override(language):
        return replace(table, classes=table.classes - {"short"} | {"long"}, rest=breakable(table.rest, number[0]))


def _shrunk(flow: Flow, layout: Layout, at: int, room: float) -> Flow | None:
    """Never a drawing that states its scale."""
    figure, height = flow.blocks[at], layout.heights[at]
    if figure.tag != "figure" or "shrunk" in figure.classes or _SCALE.search(figure.text) or height <= CAPTION:
        return None
    closing = slice(at + 1, flow.end_of_text)
    if sum(block.least_lines for block in flow.blocks[closing]) < LEAST_LINES:
        # Too few lines for a page of their own.
        room -= sum(layout.heights[closing])
    share = min(0.97, (room - CAPTION) / (height - CAPTION + 3))
    picture, bracket, rest = figure.rest.partition(">")
    if share < SMALLEST_SHARE or not _SIZE.search(picture):
        return None
    picture = _SIZE.sub(lambda size: f' {size[1]}="{float(size[2]) * share:.1f}{size[3]}"', picture)
    return flow.spliced(at, at + 1, [replace(figure.marked("shrunk"), rest=picture + bracket + rest)])


def _loosened(flow: Flow, first: int, last: int) -> Flow | None:
    """Lets a long step break among its explanations."""
    blocks = flow.blocks[first : last + 1]
    loose = [block.marked("loose") if block.classes & {"step", "check"} else block for block in blocks]
    return flow.spliced(first, last + 1, loose) if loose != list(blocks) else None


def _shared(flow: Flow, layout: Layout, page: Page) -> Flow | None:
    """Takes the closing blocks of the page before, which may then have to do the same."""
    before = next((each for each in layout.pages if each.first < page.first <= each.last + 1), None)
    if before is None:
        return None
    for at in range(page.first - 1, before.first, -1):
        taken = sum(layout.heights[at : page.first])
        block = flow.blocks[at]
        if taken > page.room or "new-page" in block.classes:
            break
        if page.room - taken <= LARGEST_HOLE and not flow.blocks[at - 1].leads_into(block):
            return flow.spliced(at, at + 1, [block.marked("new-page")])
    return None
