"""A problem's scheme: its example, labelled with symbols, so that it tells nothing of anybody's values."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from calculations.blocks import Figure
from calculations.problem import Problem
from calculations.worksheet import Worksheet
from reports.drawings import Drawing, Labels, draw


def example_sheet(problem: Problem, values: Mapping[str, Any]) -> Worksheet | None:
    """Of `values` it takes only the choices, such as the kind of seam. A handout may have no whole example."""
    chosen = {item.key: values[item.key] for item in problem.given if not item.free_text and values.get(item.key)}
    readings = map(problem.read, ({**problem.example, **chosen}, problem.example))
    return next((problem.solve(reading.values) for reading in readings if reading.ok), None)


def draw_scheme(problem: Problem, values: Mapping[str, Any], key: str | None = None) -> tuple[Drawing, Figure] | None:
    """The first figure that can be drawn, unless one is named."""
    sheet = example_sheet(problem, values)
    return scheme_of(sheet, key) if sheet else None


def scheme_of(example: Worksheet, key: str | None = None) -> tuple[Drawing, Figure] | None:
    for figure in example.blocks:
        if isinstance(figure, Figure) and key in (None, figure.key):
            if figure.borrowed is None:
                return replace(draw(example, figure.key, Labels.SYMBOLS), scale=""), figure
            # The lender's own example: a drawing of the teacher's sample would show its proportions.
            if not isinstance(lender := figure.borrowed(), str):
                return draw_scheme(lender.problem, lender.values)
    return None
