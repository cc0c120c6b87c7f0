"""Drawings to scale. A problem's module is named after its key, and its `FIGURES` draw a worksheet on a canvas."""

import importlib

from calculations.blocks import Figure
from calculations.markup import plain_sentence
from calculations.worksheet import Worksheet
from reports.drawings.kit.canvas import Canvas, Drawing, Labels

__all__ = ["Drawing", "Labels", "draw"]


def draw(sheet: Worksheet, figure: str, labels: Labels = Labels.VALUES) -> Drawing:
    module = importlib.import_module(f"{__name__}.{sheet.problem.key.replace('-', '_')}")
    canvas = Canvas(sheet, labels)
    module.FIGURES[figure](canvas, sheet)
    caption = next(block.caption for block in sheet.blocks if isinstance(block, Figure) and block.key == figure)
    return canvas.finish(plain_sentence(caption))
