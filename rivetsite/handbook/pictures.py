"""The handbook's own sketches, which belong to no problem. Lengths are millimetres on the paper."""

import cmath
import math
from collections.abc import Callable, Sequence

from django.utils.safestring import SafeString
from django.utils.translation import pgettext

from calculations.expressions import Quantity
from reports.drawings.kit import notes, parts
from reports.drawings.kit.canvas import GREY, WHITE, Canvas, Labels, Pen

Sketch = tuple[SafeString, str]
"""A drawing and its name."""

SHANK, SHEET, HALF_WIDTH = 4, 6, 16
"""A rivet's radius, and the thickness and half width of the sheets round it."""
LEG = 13


def _arc(start: complex, end: complex, rise: float) -> list[complex]:
    """It bulges to the left of one who walks from `start` to `end` on the paper."""
    sweep = 4 * math.atan(2 * rise / abs(end - start))
    turns = (cmath.rect(1, sweep * step / 16) for step in range(17))
    return [start + (end - start) * (turn - 1) / (cmath.rect(1, sweep) - 1) for turn in turns]


def _sketch(canvas: Canvas, name: str) -> Sketch:
    return SafeString(canvas.finish(name).svg), name


def _rivet(name: str, head: Sequence[complex], neck: float = 0) -> Sketch:
    """`head` runs from left to right over the factory head, which meets the shank at the depth `neck`."""
    canvas = Canvas(labels=Labels.SYMBOLS)
    for layer, lean in enumerate((1, -1)):
        parts.plate(canvas, complex(-HALF_WIDTH, layer * SHEET), complex(HALF_WIDTH, (layer + 1) * SHEET), "lr", lean)
    foot, rim = 2j * SHEET, parts.HEAD_WIDTH * SHANK
    canvas.polygon(*parts.corners(complex(-SHANK, neck), foot + SHANK), fill=WHITE)
    canvas.polygon(complex(-SHANK, neck), *head, complex(SHANK, neck), fill=WHITE)
    canvas.polygon(*_arc(foot + rim, foot - rim, 2 * parts.HEAD_HEIGHT * SHANK), fill=WHITE)
    parts.axis(canvas, -7j, foot + 7j)
    return _sketch(canvas, name)


def _tubular_rivet(name: str) -> Sketch:
    canvas = Canvas(labels=Labels.SYMBOLS)
    depth, wall, rim = 2 * SHEET, 1.3, 1.7 * SHANK
    for side in (-1, 1):
        for layer, lean in enumerate((1, -1)):
            inner, outer = complex(side * SHANK, layer * SHEET), complex(side * HALF_WIDTH, (layer + 1) * SHEET)
            parts.plate(canvas, inner, outer, "r" if side > 0 else "l", lean)
        upper = [(SHANK, 0), (rim, 0), (rim, -wall), (SHANK - wall, -wall)]
        outline = [*upper, *((x, depth - y) for x, y in reversed(upper))]
        canvas.polygon(*(complex(side * x, y) for x, y in outline), fill=GREY)
    canvas.segments([(complex(-SHANK, y), complex(SHANK, y)) for y in (-wall, depth + wall)], Pen.THICK)
    parts.axis(canvas, -7j, (depth + 7) * 1j)
    return _sketch(canvas, name)


def _rivet_heads() -> list[Sketch]:
    rim = 1.75 * SHANK
    return [
        _rivet(pgettext("rivet", "Round head"), _arc(-rim, rim, 1.2 * SHANK)),
        _rivet(pgettext("rivet", "Countersunk head"), [-rim, rim], rim - SHANK),
        _rivet(pgettext("rivet", "Raised countersunk head"), _arc(-rim, rim, 0.5 * SHANK), rim - SHANK),
        _tubular_rivet(pgettext("rivet", "Tubular rivet")),
    ]


def _fillet(name: str, rise: float = 0, toe: float = LEG) -> Sketch:
    """The root is at the origin, and the weld reaches `toe` along the lower plate."""
    canvas = Canvas(labels=Labels.SYMBOLS)
    top = -LEG * 1j
    parts.plate(canvas, top - 8, 0j, "l", 1)
    parts.plate(canvas, -8 + 0j, complex(max(toe + 4, 20), 5), "lr", -1)
    canvas.polygon(0j, *(_arc(top, toe, rise) if rise else (top, toe)), fill=GREY)
    if rise > 0:
        canvas.line(top, toe, pen=Pen.HIDDEN)
    notes.dimension_up(canvas, Quantity("k", LEG), top, complex(toe), canvas.bounds.right + 6)
    return _sketch(canvas, name)


def _fillet_profiles() -> list[Sketch]:
    return [
        _fillet(pgettext("fillet", "Normal")),
        _fillet(pgettext("fillet", "Concave"), rise=-2.2),
        _fillet(pgettext("fillet", "Convex"), rise=2.4),
        _fillet(pgettext("fillet", "Special"), toe=1.5 * LEG),
    ]


PICTURES: dict[str, Callable[[], list[Sketch]]] = {"rivet-heads": _rivet_heads, "fillet-profiles": _fillet_profiles}
