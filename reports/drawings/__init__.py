"""Drawings to scale. A problem's module is named after its key, and holds functions that draw on a canvas:

- `FIGURES`, by the figure's key;
- `SPECIMEN`, if it can be measured in the browser. It must show no result;
- `PRINTED`, if it can be measured on paper: each view with the keys of the inputs to be taken from it.
"""

import importlib
import importlib.util
from collections.abc import Callable
from types import ModuleType

from calculations.blocks import Figure
from calculations.markup import plain_sentence
from calculations.worksheet import Worksheet
from reports.drawings.kit.canvas import Canvas, Drawing, Labels

__all__ = [
    "Drawing",
    "Labels",
    "can_be_printed",
    "draw",
    "draw_printed",
    "draw_specimen",
    "first_figure",
    "has_specimen",
]


def _module_name(problem: str) -> str:
    return f"{__name__}.{problem.replace('-', '_')}"


def _module(problem: str) -> ModuleType:
    return importlib.import_module(_module_name(problem))


def _offers(problem: str, name: str) -> bool:
    """A handout has no module."""
    return importlib.util.find_spec(_module_name(problem)) is not None and hasattr(_module(problem), name)


def _drawn(figure: Callable[[Canvas, Worksheet], None], sheet: Worksheet, labels: Labels, description: str) -> Drawing:
    canvas = Canvas(sheet, labels)
    figure(canvas, sheet)
    return canvas.finish(description)


def draw(sheet: Worksheet, figure: str, labels: Labels = Labels.VALUES) -> Drawing:
    caption = next(block.caption for block in sheet.blocks if isinstance(block, Figure) and block.key == figure)
    return _drawn(_module(sheet.problem.key).FIGURES[figure], sheet, labels, plain_sentence(caption))


def first_figure(sheet: Worksheet) -> Figure:
    """Every built-in problem has one."""
    return next(block for block in sheet.blocks if isinstance(block, Figure))


def has_specimen(problem: str) -> bool:
    return _offers(problem, "SPECIMEN")


def can_be_printed(problem: str) -> bool:
    return _offers(problem, "PRINTED")


def draw_specimen(sheet: Worksheet, description: str) -> Drawing:
    return _drawn(_module(sheet.problem.key).SPECIMEN, sheet, Labels.POINTERS, description)


def draw_printed(sheet: Worksheet) -> list[tuple[Drawing, tuple[str, ...]]]:
    views = _module(sheet.problem.key).PRINTED
    return [(_drawn(figure, sheet, Labels.NONE, str(sheet.problem.title)), keys) for figure, keys in views]
