"""Metal: cut faces, broken ends, centre lines and rivets."""

import cmath
import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from reports.drawings.kit.canvas import WHITE, Canvas, Pen, filled, xy

HEAD_WIDTH, HEAD_HEIGHT = 1.6, 0.6
"""Of a round head, in shank diameters."""


def corners(one: complex, other: complex) -> tuple[complex, ...]:
    return one, complex(other.real, one.imag), other, complex(one.real, other.imag)


def hatch(canvas: Canvas, outline: Sequence[complex], lean: int = 1, spacing: float = 1.3) -> None:
    """Lines at 45°, leaning right, or with −1 left, so that neighbouring parts differ."""
    if commands := _hatching(tuple(outline), lean, spacing):
        canvas.path(commands, outline, Pen.THIN)


@lru_cache(maxsize=128)
def _hatching(outline: tuple[complex, ...], lean: int, spacing: float) -> str:
    """One new measurement leaves most cut faces of a drawing as they were."""
    turn = cmath.rect(1, lean * math.pi / 4)
    turned = [point * turn for point in outline]
    levels = [point.imag / spacing for point in turned]
    edges = [(a.real, a.imag, b.real, b.imag) for a, b in pairwise([*turned, turned[0]])]
    ends: list[complex] = []
    for level in range(math.ceil(min(levels)), math.floor(max(levels)) + 1):
        y = level * spacing
        crossings = [x0 + (x1 - x0) * (y - y0) / (y1 - y0) for x0, y0, x1, y1 in edges if (y0 <= y) != (y1 <= y)]
        ends += [complex(x, y) / turn for x in sorted(crossings)]
    return filled("M%.2f %.2fL%.2f %.2f" * (len(ends) // 2), ends)


def cut_face(canvas: Canvas, outline: Sequence[complex], lean: int = 1, spacing: float = 1.3) -> None:
    hatch(canvas, outline, lean, spacing)
    canvas.polygon(*outline)


def wave(start: complex, end: complex) -> list[complex]:
    """The freehand line where a part is broken off."""
    length = abs(end - start)
    steps = 8 * max(1, min(3, round(length / 25)))
    swing = (end - start) / (length or 1) * 1j * min(0.9, length / 8)
    return [start + (end - start) * step / steps + swing * math.sin(step * math.pi / 4) for step in range(steps + 1)]


def plate(canvas: Canvas, one: complex, other: complex, broken: str = "", lean: int = 0) -> None:
    """A rectangle that hides what is under it. `broken` lists its broken sides, of "lrtb"; with `lean` it is cut."""
    left, right = sorted((one.real, other.real))
    top, bottom = sorted((one.imag, other.imag))
    points = corners(complex(left, top), complex(right, bottom))
    sides = {name: (points[index], points[(index + 1) % 4]) for index, name in enumerate("trbl")}
    waves = {name: wave(*sides[name]) for name in broken}
    outline = [point for name, side in sides.items() for point in waves.get(name, side)]
    canvas.polygon(*outline, pen=None, fill=WHITE)
    if lean:
        hatch(canvas, outline, lean)
    canvas.segments([side for name, side in sides.items() if name not in broken], Pen.THICK)
    for name in broken:
        canvas.line(*waves[name], pen=Pen.THIN)


def break_out(canvas: Canvas, top: complex, bottom: complex) -> None:
    """A gap across a long part, where some of its length is left out."""
    canvas.polygon(*corners(top - 1 - 1j, bottom + 1 + 1j), pen=None, fill=WHITE)
    for side in (-1, 1):
        canvas.line(*wave(top + side, bottom + side), pen=Pen.THIN)


def axis(canvas: Canvas, start: complex, end: complex) -> None:
    canvas.line(start, end, pen=Pen.CHAIN)


def rivets_in_plan(canvas: Canvas, centres: Iterable[complex], diameter: float) -> None:
    """Heads are left off, as is usual, so each circle is the shank."""
    centres = list(centres)
    canvas.circles(centres, diameter / 2, Pen.THICK if diameter > 2 else Pen.THIN, WHITE)
    arm = diameter / 2 + min(1, diameter / 3)
    canvas.segments((centre - way * arm, centre + way * arm) for centre in centres for way in (1, 1j))


def rivet_in_section(canvas: Canvas, start: complex, end: complex, diameter: float, spacing: float = math.inf) -> None:
    """Unhatched, between the outer faces of the pack. Heads narrow where rivets stand closer than their width."""
    way = (end - start) / abs(end - start)
    shank = way * 1j * diameter / 2
    half = max(diameter * 0.55, min(diameter * HEAD_WIDTH, spacing * 0.96) / 2)
    rim, height = way * 1j * half, half * 2 * HEAD_HEIGHT / HEAD_WIDTH
    radius = (half**2 + height**2) / (2 * height)
    dome = f"A{radius:.2f} {radius:.2f} 0 0 1 "
    canvas.polygon(start - shank, end - shank, end + shank, start + shank, fill=WHITE)
    heads = f"M{xy(start + rim)}{dome}{xy(start - rim)}ZM{xy(end - rim)}{dome}{xy(end + rim)}Z"
    canvas.path(heads, (start + rim, end - rim), fill=WHITE)
    canvas.line(
        start - way * (height + 1.2), end + way * (height + 1.2), pen=Pen.CHAIN if abs(end - start) > 6 else Pen.THIN
    )


def weld_in_plan(canvas: Canvas, start: complex, end: complex, width: float) -> None:
    """A bead along an edge, on the left of one who walks from `start` to `end` on the paper."""
    way = (end - start) / abs(end - start)
    out = way * -1j * width
    canvas.polygon(start, end, end + out, start + out, pen=Pen.THIN, fill=WHITE)
    count = max(1, round(abs(end - start) / 0.9))
    canvas.segments((point, point + out) for point in (start + (end - start) * step / count for step in range(count)))


def spread(count: int, spacing: float) -> list[float]:
    """Evenly about zero."""
    return [(index - (count - 1) / 2) * spacing for index in range(count)]


def fill_rows(count: int, per_row: int, pitch: float, gauge: float) -> list[tuple[float, float]]:
    """Rows a pitch apart along x, each symmetric about the line of force; the last may be short."""
    centres = []
    for row in range(math.ceil(count / per_row)):
        here = min(per_row, count - row * per_row)
        # Two rivets in place of three keep to the outer lines.
        spacing = gauge * (per_row - 1) / (here - 1) if 1 < here < per_row < count else gauge
        centres += [(row * pitch, y) for y in spread(here, spacing)]
    return centres
