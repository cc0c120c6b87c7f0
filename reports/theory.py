"""The parts of a handout that a student sees before the work is whole."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.utils.safestring import SafeString

from calculations.blocks import Graph, Heading
from calculations.problem import Problem
from calculations.unfinished import theory_of
from reports.attachments import Attachments
from reports.blocks import BlockWriter, figure_html, in_section
from reports.graphs import draw_graph
from reports.typesetting import sentence_html


def theory_html(
    problem: Problem, values: Mapping[str, Any], section: int, pictures: Mapping[str, str], *, results: bool
) -> SafeString:
    """Blank if there is nothing to read. Figures and tables have the numbers that the prose calls them by."""
    if not problem.source:
        return SafeString("")
    given = {item.key: values[item.key] for item in problem.given if item.key in values}
    sheet, blocks = theory_of(problem, given, results=results)
    sheet.blocks = [block for block in blocks if not isinstance(block, str)]
    writer = BlockWriter(sheet, section, leads=False, attachments=Attachments(pictures))
    parts: list[str] = []
    waiting: list[Heading] = []
    for block in blocks:
        if isinstance(block, str):
            writer.skip(block)
        elif isinstance(block, Heading):
            # A heading is shown only once something stands under it.
            waiting = [*(each for each in waiting if each.level < block.level), block]
        else:
            parts += [*(f"<h3>{sentence_html(each.text)}</h3>" for each in waiting), writer.write(block)]
            waiting = []
    return _worksheet(in_section("".join(parts), section))


def graphs_html(graphs: Iterable[Graph], section: int) -> SafeString:
    return _worksheet(
        in_section("".join(figure_html(draw_graph(each).svg, "", each.caption) for each in graphs), section)
    )


def _worksheet(html: str) -> SafeString:
    return SafeString(html and f'<div class="worksheet">{html}</div>')
