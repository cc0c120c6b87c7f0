"""A riveted seam of any of the four kinds: a section along the force, and a plan."""

import math
from collections.abc import Callable
from dataclasses import replace

from django.utils.translation import gettext as _

from calculations.expressions import Quantity
from calculations.formatting import format_number
from calculations.worksheet import Worksheet
from reports.drawings.kit import notes, parts
from reports.drawings.kit.canvas import WHITE, Canvas, Labels, Pen
from reports.drawings.kit.scales import fit
from reports.drawings.kit.seam_layout import MOST_DRAWN, BrokenView, Cut, Layer, Seam, cuts_of

__all__ = ["MOST_DRAWN", "Layer", "Seam", "seam_figure"]

STUB = 15
"""On the paper: how far a sheet runs on before it is broken off."""
LENGTH_ROOM, SECTION_ROOM, PLAN_ROOM = 104, 46, 84


def seam_figure(layout: Callable[[Worksheet], Seam]) -> Callable[[Canvas, Worksheet], None]:
    return lambda canvas, sheet: _draw(canvas, layout(sheet), sheet["force"])


def _draw(canvas: Canvas, seam: Seam, load: Quantity) -> None:
    along, across = Cut(), Cut()
    # A specimen stays whole, as its rivets are counted and its sizes measured.
    if canvas.labels is Labels.VALUES:
        along, across = cuts_of(seam, fit(seam.end - seam.start, seam.width, LENGTH_ROOM, PLAN_ROOM))
    start, end, width = along.closed(seam.start), along.closed(seam.end), 2 * across.closed(seam.width / 2)
    length, middle = end - start, (start + end) / 2
    scale = fit(length, seam.grip + 1.2 * seam.d.value, LENGTH_ROOM, SECTION_ROOM)
    canvas.scale = min(scale, fit(length, width, LENGTH_ROOM, PLAN_ROOM))
    _section(canvas, seam, load, BrokenView(-middle * scale, scale, along))
    notes.section_title(canvas, complex(0, canvas.bounds.top - 2.5), scale)
    origin = complex(-middle * canvas.scale, canvas.bounds.bottom + 11 + width / 2 * canvas.scale)
    _plan(canvas, seam, BrokenView(origin, canvas.scale, along, across))


def _shown(seam: Seam, at: BrokenView) -> list[tuple[float, float]]:
    radius = seam.d.value / 2
    return [(x, y) for x, y in seam.holes if at.along.spares(x, radius) and at.across.spares(y, radius)]


def _break_along(canvas: Canvas, seam: Seam, at: BrokenView, top: float, bottom: float) -> None:
    if at.along:
        for side in (1, -1) if seam.is_butt else (1,):
            parts.break_out(canvas, at(side * at.along.start, top), at(side * at.along.start, bottom))


def _section(canvas: Canvas, seam: Seam, load: Quantity, at: BrokenView) -> None:
    left, right = seam.start - STUB / at.scale, seam.end + STUB / at.scale
    for top, bottom, is_first in seam.layers:
        if not is_first:
            parts.plate(
                canvas,
                at(seam.start, top),
                at(seam.end if seam.is_butt else right, bottom),
                "r" * (not seam.is_butt),
                -1,
            )
        elif seam.is_butt:
            parts.plate(canvas, at(left, top), at(0, bottom) - 0.4, "l", 1)
            parts.plate(canvas, at(0, top) + 0.4, at(right, bottom), "r", 1)
        else:
            parts.plate(canvas, at(left, top), at(seam.end, bottom), "l", 1)
    _break_along(canvas, seam, at, 0, -seam.grip)
    cut = sorted(x for x, y in _shown(seam, at) if math.isclose(y, seam.one_side[seam.per_row - 1][1], abs_tol=1e-6))
    radius = seam.d.value / 2
    if radius * at.scale < 0.3:
        canvas.segments((at(x), at(x, -seam.grip)) for x in cut)
    else:
        for x in cut:
            parts.rivet_in_section(canvas, at(x), at(x, -seam.grip), 2 * radius * at.scale, seam.row_gap * at.scale)

    first, second = (next(layer for layer in seam.layers if layer.is_first is which) for which in (True, False))
    levels = [(layer.top + layer.bottom) / 2 for layer in (first, first if seam.is_butt else second)]
    if seam.kind == "multi":
        levels = [-seam.grip / 2] * 2
    notes.force(canvas, load, at(left, levels[0]) - 1.5, -1)
    notes.force(canvas, load, at(right, levels[1]) + 1.5, 1)
    on_left, on_right = at(left).real + 7, at(seam.end).real + 9
    marked = left + 7 / at.scale, seam.end + (0 if seam.is_butt else 9 / at.scale)
    notes.dimension_up(canvas, seam.first, at(marked[0], first.top), at(marked[0], first.bottom), on_left)
    notes.dimension_up(canvas, seam.second, at(marked[1], second.top), at(marked[1], second.bottom), on_right)
    above = at(0, seam.d.value * parts.HEAD_HEIGHT).imag - 4
    notes.dimension_across(canvas, seam.d, at(cut[0] - radius), at(cut[0] + radius), above)


def _plan(canvas: Canvas, seam: Seam, at: BrokenView) -> None:
    half = seam.width / 2
    left, right = at(seam.start).real - STUB, at(seam.end).real + STUB
    top, bottom = at(0, half).imag, at(0, -half).imag
    parts.plate(canvas, complex(left, top), complex(right, bottom), "lr")
    on_top = {"lap": (seam.end,), "multi": (0.0,)}.get(seam.kind, (seam.start, seam.end))
    for x in {seam.start, 0, seam.end}:
        canvas.line(at(x, half), at(x, -half), pen=Pen.THICK if x in on_top else Pen.HIDDEN)
    _break_along(canvas, seam, at, half, -half)
    if at.across:
        _break_across(canvas, complex(left, at(0).imag), complex(right, at(0).imag))
    parts.rivets_in_plan(canvas, (at(x, y) for x, y in _shown(seam, at)), seam.d.value * at.scale)
    row = seam.one_side[: seam.per_row]
    level = at(*row[-1]).imag
    notes.cutting_plane(canvas, complex(left - 3, level), complex(right + 3, level), -1j)
    if not at.across:
        # The figure of the width stands where the axis would begin.
        begin = at(seam.start).real - 5 if "width" in seam.sizes and canvas.labels.are_written else left - 2
        parts.axis(canvas, complex(begin, at(0).imag), complex(right + 2, at(0).imag))
    _plan_sizes(canvas, seam, at)

    inset = min(2.5, half * at.scale / 2)
    notes.leader(canvas, complex(left + 2.5, top + inset), complex(left - 1, top - 3), "1", -1)
    if seam.is_butt:
        notes.leader(canvas, at(seam.start + seam.edge / 3, half) + inset * 1j, at(seam.start, half) - 1 - 3j, "2", -1)
    else:
        notes.leader(canvas, complex(right - 3, bottom - inset), complex(right + 1, bottom + 8), "2")
    notes.counted_leader(canvas, seam.count, "3", at(*row[-1]), complex(at(*row[-1]).real + 3, top - 3))
    if seam.empty:
        hole = at(*seam.empty[0])
        notes.leader(canvas, hole, complex(hole.real + 4, canvas.bounds.bottom + 7), _("Hole with no rivet"))


def _break_across(canvas: Canvas, left: complex, right: complex) -> None:
    canvas.polygon(*parts.corners(left - 1 - 1j, right + 1 + 1j), pen=None, fill=WHITE)
    for side in (-1j, 1j):
        canvas.line(*parts.wave(left + side, right + side), pen=Pen.THIN)


def _repeated(size: Quantity, times: int) -> Quantity:
    """Such as "20 × 10 = 200", which tells how many holes a break leaves out."""
    return replace(size, symbol=f"{times}×{format_number(size.value)}", value=times * size.value, key=None, exact=True)


def _plan_sizes(canvas: Canvas, seam: Seam, at: BrokenView) -> None:
    half, sizes, row = seam.width / 2, seam.sizes, seam.one_side[: seam.per_row]
    below = at(0, -half).imag + 8
    (last_x, _y), lowest = seam.one_side[-1], row[0][1]
    if "width" in sizes:
        inside = at(seam.start).real - 6
        notes.dimension_up(
            canvas,
            sizes["width"],
            complex(inside, at(0, half).imag),
            complex(inside, at(0, -half).imag),
            inside,
            -1,
            0.75,
        )
    along, pitch = sizes.get("row_gap"), sizes.get("pitch")
    if pitch and len(row) > 1 and seam.gauge == seam.pitch:
        beside = at(seam.end).real + 9
        notes.dimension_up(canvas, pitch, at(*row[0]), at(*row[1]), beside, -1)
        if at.across:
            notes.dimension_up(canvas, _repeated(pitch, len(row) - 1), at(*row[0]), at(*row[-1]), beside + 19)
    elif len(row) == 1 or canvas.labels is not Labels.VALUES:
        # Where a row does not fit, a report gives no pitch; a specimen must still have one to measure.
        along = along or pitch
    if "edge" in sizes:
        notes.dimension_across(canvas, sizes["edge"], at(0, -half), at(seam.edge, lowest), below, -1)
    if along and last_x > seam.edge:
        notes.dimension_across(canvas, along, at(seam.edge, lowest), at(*seam.one_side[seam.per_row]), below)
        if at.along:
            whole = _repeated(along, seam.rows - 1)
            notes.dimension_across(canvas, whole, at(seam.edge, lowest), at(last_x, lowest), below + 8)
