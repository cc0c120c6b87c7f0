"""An input that holds the centres of many rivets."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.formatting import format_number
from calculations.inputs import Input
from calculations.typed_numbers import InputError, clean, read_number
from calculations.units import MILLIMETRE

Points = tuple[tuple[float, float], ...]

LEAST, MOST = 2, 200
MOST_LISTED = 12
FARTHEST = 100_000
_BY = " ?[×xх*] ?"
_GRID = re.compile(
    rf"(\d{{1,3}}){_BY}(\d{{1,3}}),? (?:[^\W\d]+ )?([\d.,]+)(?:{_BY}([\d.,]+))?(?: ?[mм]{{2}})?", re.IGNORECASE
)


@dataclass(frozen=True, kw_only=True, eq=False)
class PointsInput(Input):
    multiline: ClassVar[bool] = True

    @property
    def hint(self) -> str:
        return _("One rivet to a line, as x and y. Or a grid: 2×3 80×70 is 2 columns 80 apart and 3 rows 70 apart.")

    @property
    def grid_parts(self) -> list[tuple[str, int]]:
        """The four numbers of a grid, in the order they are typed, each with a usual value."""
        return [(_("Columns"), 2), (_("Rows"), 3), (_("Step along x"), 80), (_("Step along y"), 70)]

    def read(self, typed: object) -> Points:
        grid = _GRID.fullmatch(clean(typed))
        points = self._grid(*grid.groups()) if grid else tuple(map(self._point, _pairs(typed)[: MOST + 1]))
        if not LEAST <= len(points) <= MOST:
            raise InputError(_("A group has from %(least)s to %(most)s rivets.") % {"least": LEAST, "most": MOST})
        if any(abs(value) > FARTHEST for point in points for value in point):
            raise InputError(_("A coordinate must be within %(most)s mm of zero.") % {"most": FARTHEST})
        for number, point in enumerate(points, 1):
            if (first := points.index(point) + 1) != number:
                raise InputError(_("Rivets %(one)s and %(other)s coincide.") % {"one": first, "other": number})
        return points

    def _grid(self, columns: str, rows: str, across: str, up: str | None) -> Points:
        dx, dy = (read_number(step, self.unit) for step in (across, up or across))
        places = ((column, row) for column in range(int(columns)) for row in range(int(rows)))
        return tuple(
            (round(x * dx, 9), round(y * dy, 9)) for (x, y), _count in zip(places, range(MOST + 1), strict=False)
        )

    def _point(self, pair: list[object]) -> tuple[float, float]:
        if len(pair) != 2:
            text = clean(" ".join(map(str, pair)))[:60]
            raise InputError(_("“%(text)s” is not two coordinates, x and y.") % {"text": text})
        return read_number(pair[0], self.unit), read_number(pair[1], self.unit)

    def dump(self, value: Points) -> list[list[float]]:
        return [list(point) for point in value]

    def as_typed(self, value: Points) -> str:
        return "; ".join(" ".join(map(format_number, point)) for point in value)

    def show(self, value: Points) -> str:
        return (len(value) > MOST_LISTED and as_grid(value)) or as_list(value)

    def echo(self, typed: object, value: Points) -> str:
        count = ngettext("%(count)s rivet", "%(count)s rivets", len(value)) % {"count": len(value)}
        return f"= {count}: {self.show(value)}" if len(value) <= MOST_LISTED else f"= {count}"


def as_list(points: Points) -> str:
    return MILLIMETRE.after(", ".join(f"({format_number(x)};\u00a0{format_number(y)})" for x, y in points))


def as_grid(points: Points, *, placed: bool = True) -> str:
    """Blank unless they fill a grid with even steps."""
    xs, ys = (sorted(set(axis)) for axis in zip(*points, strict=True))
    steps = [{round(after - before, 6) for before, after in pairwise(axis)} for axis in (xs, ys)]
    if len(points) != len(xs) * len(ys) or max(map(len, steps)) > 1:
        return ""
    names = {
        "grid": f"{len(xs)}×{len(ys)}",
        "steps": MILLIMETRE.after("×".join(format_number(step) for axis in steps for step in axis)),
        "corner": as_list(((xs[0], ys[0]),)),
    }
    if placed:
        return _("a %(grid)s grid at steps of %(steps)s, with its lower left rivet at %(corner)s") % names
    return _("%(grid)s at steps of %(steps)s") % names


def _pairs(typed: object) -> list[list[object]]:
    if isinstance(typed, list | tuple):
        return [list(pair) if isinstance(pair, list | tuple) else [pair] for pair in typed]
    text = str(typed).strip()
    entries = re.findall(r"[(\[]([^()\[\]]*)[)\]]", text) or text.split("\n" if "\n" in text else ";")
    return [_coordinates(entry) for entry in map(clean, entries) if entry]


def _coordinates(entry: str) -> list[object]:
    """A comma parts x from y only where nothing else does."""
    entry = entry.strip(";, ")
    mark = next((mark for mark in (";", ", ", " ") if mark in entry), ",")
    return list(entry.split(mark))
