"""A riveted seam of any of the four kinds: a section along the force, and a plan."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

from calculations.common.seams import BUTTS
from calculations.expressions import Quantity
from calculations.worksheet import Worksheet
from reports.drawings.kit import notes, parts
from reports.drawings.kit.canvas import Canvas, Pen
from reports.drawings.kit.scales import View, fit

STUB = 15
"""On the paper: how far a sheet runs on before it is broken off."""
MOST_DRAWN = 500


class Layer(NamedTuple):
    top: float
    bottom: float
    is_first: bool
    """Of thickness t1."""


@dataclass(frozen=True, kw_only=True)
class Seam:
    """x runs along the force: from the butt, or from where the overlap begins."""

    kind: str
    d: Quantity
    first: Quantity
    second: Quantity
    count: Quantity
    per_row: int
    pitch: float
    row_gap: float
    edge: float
    width: float
    inner_sheets: int = 1
    sizes: Mapping[str, Quantity] = field(default_factory=dict)
    """Those of pitch, row_gap, edge and width that the problem has. The others follow the rules of proportion."""

    @classmethod
    def in_proportion(cls, sheet: Worksheet, d: Quantity, count: Quantity) -> Self:
        """For a problem that says nothing of the layout."""
        drawn = min(int(count.value), MOST_DRAWN)
        squarest = math.ceil(math.sqrt(drawn))
        per_row = next((each for each in range(squarest, squarest + 2) if drawn % each == 0), squarest)
        return cls(
            kind=sheet.values["joint"],
            d=d,
            first=sheet["t1"],
            second=sheet["t2"],
            count=count,
            per_row=per_row,
            pitch=3 * d.value,
            row_gap=3 * d.value,
            edge=2 * d.value,
            width=(3 * per_row + 1) * d.value,
            inner_sheets=sheet.values["sheets"] or 1,
        )

    @classmethod
    def laid_out(cls, sheet: Worksheet) -> Self:
        """For a problem that has every size. Rows stand a pitch apart unless it says otherwise."""
        sizes = {key: size for key in ("pitch", "row_gap", "edge", "width") if (size := sheet.get(key))}
        return cls(
            kind=sheet.values["joint"],
            d=sheet["d"],
            first=sheet["t1"],
            second=sheet["t2"],
            count=sheet["n"],
            per_row=int(min(sheet["holes"].value, sheet["n"].value)),
            pitch=sizes["pitch"].value,
            row_gap=sizes.get("row_gap", sizes["pitch"]).value,
            edge=sizes["edge"].value,
            width=sizes["width"].value,
            sizes=sizes,
        )

    @property
    def is_butt(self) -> bool:
        return self.kind in BUTTS

    @property
    def gauge(self) -> float:
        """Between neighbours in a row: the pitch, if the sheet has room for that."""
        fits = (self.per_row - 1) * self.pitch + self.d.value < self.width
        return self.pitch if fits else self.width / self.per_row

    @cached_property
    def one_side(self) -> list[tuple[float, float]]:
        rows = parts.fill_rows(min(int(self.count.value), MOST_DRAWN), self.per_row, self.row_gap, self.gauge)
        return [(x + self.edge, y) for x, y in rows]

    @property
    def rivets(self) -> list[tuple[float, float]]:
        return [(side * x, y) for side in ((1, -1) if self.is_butt else (1,)) for x, y in self.one_side]

    @property
    def end(self) -> float:
        return self.one_side[-1][0] + self.edge

    @property
    def start(self) -> float:
        return -self.end if self.is_butt else 0

    @cached_property
    def layers(self) -> list[Layer]:
        """From the top down; the top face is at zero."""
        order = {"lap": "12", "one-cover": "21"}.get(self.kind, "21" * self.inner_sheets + "2")
        layers, top = [], 0.0
        for which in order:
            layers.append(Layer(top, top - (self.first if which == "1" else self.second).value, which == "1"))
            top = layers[-1].bottom
        return layers

    @property
    def grip(self) -> float:
        return -self.layers[-1].bottom


def seam_figure(layout: Callable[[Worksheet], Seam]) -> Callable[[Canvas, Worksheet], None]:
    return lambda canvas, sheet: _draw(canvas, layout(sheet), sheet["force"])


def _draw(canvas: Canvas, seam: Seam, load: Quantity) -> None:
    length, middle = seam.end - seam.start, (seam.start + seam.end) / 2
    scale = fit(length, seam.grip + 1.2 * seam.d.value, 104, 46)
    canvas.scale = min(scale, fit(length, seam.width, 104, 84))
    # A single line of rivets is cut along the axis, and such a section needs no letters.
    lettered = seam.per_row > 1
    scale = scale if lettered else canvas.scale
    _section(canvas, seam, load, View(-middle * scale, scale))
    if lettered:
        notes.section_title(canvas, complex(0, canvas.bounds.top - 2.5), scale)
    top = canvas.bounds.bottom + 11
    _plan(canvas, seam, View(complex(-middle * canvas.scale, top + seam.width / 2 * canvas.scale), canvas.scale))


def _section(canvas: Canvas, seam: Seam, load: Quantity, at: View) -> None:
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
    cut = sorted(x for x, y in seam.rivets if math.isclose(y, seam.one_side[seam.per_row - 1][1], abs_tol=1e-6))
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


def _plan(canvas: Canvas, seam: Seam, at: View) -> None:
    half = seam.width / 2
    left, right = at(seam.start).real - STUB, at(seam.end).real + STUB
    top, bottom = at(0, half).imag, at(0, -half).imag
    parts.plate(canvas, complex(left, top), complex(right, bottom), "lr")
    on_top = {"lap": (seam.end,), "multi": (0.0,)}.get(seam.kind, (seam.start, seam.end))
    for x in {seam.start, 0, seam.end}:
        canvas.line(at(x, half), at(x, -half), pen=Pen.THICK if x in on_top else Pen.HIDDEN)
    parts.rivets_in_plan(canvas, (at(x, y) for x, y in seam.rivets), seam.d.value * at.scale)
    parts.axis(canvas, complex(left - 2, at(0).imag), complex(right + 2, at(0).imag))
    row = seam.one_side[: seam.per_row]
    if len(row) > 1:
        level = at(*row[-1]).imag
        notes.cutting_plane(canvas, complex(left - 2, level), complex(right + 2, level), -1j)
    _plan_sizes(canvas, seam, at)

    inset = min(2.5, half * at.scale / 2)
    notes.leader(canvas, complex(left + 2.5, top + inset), complex(left - 1, top - 3), "1", -1)
    if seam.is_butt:
        notes.leader(canvas, at(seam.start + seam.edge / 3, half) + inset * 1j, at(seam.start, half) - 1 - 3j, "2", -1)
    else:
        notes.leader(canvas, complex(right - 3, bottom - inset), complex(right + 1, bottom + 8), "2")
    notes.counted_leader(canvas, seam.count, "3", at(*row[-1]), complex(at(*row[-1]).real + 3, top - 3))


def _plan_sizes(canvas: Canvas, seam: Seam, at: View) -> None:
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
    along = sizes.get("row_gap")
    if "pitch" in sizes and len(row) > 1 and seam.gauge == seam.pitch:
        notes.dimension_up(canvas, sizes["pitch"], at(*row[0]), at(*row[1]), at(seam.end).real + 9)
    else:
        along = along or sizes.get("pitch")
    if "edge" in sizes:
        notes.dimension_across(canvas, sizes["edge"], at(0, -half), at(seam.edge, lowest), below, -1)
    if along and last_x > seam.edge:
        notes.dimension_across(canvas, along, at(seam.edge, lowest), at(seam.edge + seam.row_gap, lowest), below)
