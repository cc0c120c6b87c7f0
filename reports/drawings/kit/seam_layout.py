"""Where the parts and holes of a riveted seam stand."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

from calculations.common.seams import BUTTS, row_fits
from calculations.expressions import Quantity
from calculations.worksheet import Worksheet
from reports.drawings.kit import parts
from reports.drawings.kit.scales import View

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
    staggered: bool = False
    """The second row stands in the gaps of the first."""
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
    def laid_out(cls, sheet: Worksheet, *, staggered: bool = False) -> Self:
        """For a problem that has every size. Rows stand a pitch apart unless it says otherwise."""
        sizes = {key: size for key in ("pitch", "row_gap", "edge", "width") if (size := sheet.get(key))}
        return cls(
            kind=sheet.values["joint"],
            d=sheet["d"],
            first=sheet["t1"],
            second=sheet["t2"],
            count=sheet["n"],
            per_row=int(sheet["holes"].value),
            pitch=sizes["pitch"].value,
            row_gap=sizes.get("row_gap", sizes["pitch"]).value,
            edge=sizes["edge"].value,
            width=sizes["width"].value,
            staggered=staggered,
            sizes=sizes,
        )

    @property
    def is_butt(self) -> bool:
        return self.kind in BUTTS

    @property
    def gauge(self) -> float:
        """Between neighbours in a row: the pitch, if the sheet has room for that."""
        fits = row_fits(self.per_row, self.pitch, self.d.value, self.width)
        return self.pitch if fits else self.width / self.per_row

    @cached_property
    def one_side(self) -> list[tuple[float, float]]:
        """The holes, row by row."""
        count = max(min(int(self.count.value), MOST_DRAWN), self.per_row)
        if self.staggered:
            rows = [(0.0, y) for y in parts.spread(self.per_row, self.gauge)]
            rows += [(self.row_gap, y) for y in parts.spread(count - self.per_row, self.gauge)]
        else:
            rows = parts.fill_rows(count, self.per_row, self.row_gap, self.gauge)
        return [(x + self.edge, y) for x, y in rows]

    @property
    def rivets(self) -> list[tuple[float, float]]:
        """On both sides of a butt."""
        return [(side * x, y) for side in ((1, -1) if self.is_butt else (1,)) for x, y in self.one_side]

    @property
    def rows(self) -> int:
        return math.ceil(len(self.one_side) / self.per_row)

    @property
    def empty(self) -> list[tuple[float, float]]:
        """Holes that are deducted though there are no rivets for them."""
        return self.one_side[: max(0, self.per_row - int(self.count.value))]

    @property
    def holes(self) -> list[tuple[float, float]]:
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


LEAST_ON_PAPER = 3
"""A rivet's diameter. Rather than draw it smaller, a view leaves out the middle of a long seam."""
MOST_WHOLE = 8
"""Holes in a line that are never worth a break."""
KEPT = 2
"""Rows, or holes of a row, on each side of a break."""


@dataclass(frozen=True)
class Cut:
    """A stretch that is left out, on both sides of zero."""

    start: float = 0
    end: float = 0

    def __bool__(self) -> bool:
        return self.end > self.start

    def closed(self, place: float) -> float:
        left_out = min(max(abs(place), self.start), self.end) - self.start
        return place - math.copysign(left_out, place)

    def spares(self, place: float, radius: float) -> bool:
        return not self or not self.start - radius < abs(place) < self.end + radius


@dataclass(frozen=True)
class BrokenView(View):
    along: Cut = Cut()
    across: Cut = Cut()

    def __call__(self, x: float, y: float = 0) -> complex:
        return super().__call__(self.along.closed(x), self.across.closed(y))


def cuts_of(seam: Seam, scale: float) -> tuple[Cut, Cut]:
    """Along the force and across it, for a seam that would be drawn whole at this scale."""
    along, across = Cut(), Cut()
    if seam.d.value * scale < LEAST_ON_PAPER:
        if seam.rows * (2 if seam.is_butt else 1) > MOST_WHOLE:
            reach = (KEPT - 0.5) * seam.row_gap
            along = Cut(seam.edge + reach, seam.one_side[-1][0] - reach)
        if seam.per_row > MOST_WHOLE:
            across = Cut(0, seam.one_side[seam.per_row - 1][1] - (KEPT - 0.5) * seam.gauge)
    return along, across
