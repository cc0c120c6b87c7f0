"""Foresees the first page of a report's text, with no layout. A wrong guess costs only a second layout."""

import math
import re

from reports.paging.flow import LINE, LINE_EMS, Block, Flow
from reports.paging.layout import HEIGHT, Layout, Page
from reports.tables import plain_ems

INDENT_EMS = 2.5
_DRAWN_HEIGHT = re.compile(r'<svg[^>]* height="([\d.]+)mm"')


def first_page(flow: Flow) -> Layout:
    """It has that page only if a drawing is sure not to fit on it."""
    start = flow.start_of_text
    heights = [0.0] * start + [_height(block) for block in flow.blocks[start:]]
    for at in range(start, flow.end_of_text):
        room = HEIGHT - sum(heights[:at])
        if heights[at] > room:
            is_sure = flow.blocks[at].tag == "figure" and heights[at] > room + LINE / 2
            return Layout(heights, [Page(start, at - 1, room)] if is_sure else [])
    return Layout(heights, [])


def _lines(text: str, indent: float = INDENT_EMS) -> int:
    # A line loses about half a word at its end.
    return math.ceil((plain_ems(text[:3000]) + indent - 1) / (LINE_EMS - 1))


def _height(block: Block) -> float:
    if block.tag == "figure":
        drawn = _DRAWN_HEIGHT.search(block.rest)
        return (float(drawn[1]) if drawn else 0) + 0.75 * LINE * (_lines(block.text, 0) + 1) + 3
    if block.tag == "table":
        return 1.2 * LINE * (block.rest.count("<tr") + 2)
    if block.tag == "ul":
        return LINE * sum(_lines(re.sub("<[^>]*>", "", item), INDENT_EMS + 1) for item in block.rest.split("<li")[1:])
    if block.tag == "div":
        return LINE * (block.rest.count("<p") + block.rest.count("<br") + 2)
    return LINE * (_lines(block.text) + 0.55 * (block.tag != "p"))
