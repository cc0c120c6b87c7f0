"""A problem's scheme: its example, labelled with symbols, so that it tells nothing of anybody's values."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from calculations.blocks import Figure
from calculations.problem import Problem
from reports.drawings import Drawing, Labels, draw


def draw_scheme(problem: Problem, values: Mapping[str, Any], key: str | None = None) -> tuple[Drawing, Figure]:
    """The first figure, unless one is named. Of `values` it takes only the choices, such as the kind of seam."""
    chosen = {item.key: values[item.key] for item in problem.given if not item.free_text and values.get(item.key)}
    reading = problem.read({**problem.example, **chosen})
    sheet = problem.solve((reading if reading.ok else problem.read(problem.example)).values)
    figure = next(block for block in sheet.blocks if isinstance(block, Figure) and key in (None, block.key))
    return replace(draw(sheet, figure.key, Labels.SYMBOLS), scale=""), figure
