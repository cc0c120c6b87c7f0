"""The layout of a group of rivets: how close they stand, and how it can be spread out."""

import math
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import accumulate, combinations, pairwise
from typing import Any

from django.utils.translation import gettext_lazy

from calculations.common.rivets import millimetres
from calculations.points import FARTHEST, MOST_LISTED, Points, as_grid, as_list
from calculations.remedies.changes import Change
from calculations.tolerance import at_most, round_up
from calculations.translating import gettext as _
from calculations.worksheet import Worksheet

SPREADS = (1.05, 1.1, 1.2, 1.3, 1.4, 1.5, 1.75, 2, 2.5, 3, 4)


@lru_cache(maxsize=32)
def closest(rivets: Points) -> tuple[float, int, int]:
    """The least distance, and the numbers of the two rivets."""
    return min(
        (math.dist(rivets[one], rivets[other]), one + 1, other + 1)
        for one, other in combinations(range(len(rivets)), 2)
    )


def remark_on_spacing(sheet: Worksheet, distance: float) -> None:
    least = 3 * sheet.values["d"]
    if not at_most(least, distance):
        names = {"distance": millimetres(-round_up(-distance, 0.1)), "least": millimetres(least)}
        sheet.remark(_("The closest rivets are %(distance)s apart, under the usual 3$d$ = %(least)s.") % names)


def _stretched(coordinates: Iterable[float], factor: float) -> dict[float, float]:
    """Each old coordinate with its new one. The gaps grow to multiples of 5 mm, and the middle stays where it is."""
    old = sorted(set(coordinates))
    new = list(accumulate((round_up(factor * (after - before), 5) for before, after in pairwise(old)), initial=0.0))
    start = (old[0] + old[-1] - new[-1]) / 2
    return {was: round(start + now, 6) for was, now in zip(old, new, strict=True)}


def _spread_out(values: Mapping[str, Any]) -> list[Points]:
    """A large irregular layout is left alone: a sentence could not state the new one."""
    rivets: Points = values["rivets"]
    if len(rivets) > MOST_LISTED and not as_grid(rivets):
        return []
    layouts = []
    for factor in SPREADS:
        xs, ys = (_stretched(axis, factor) for axis in zip(*rivets, strict=True))
        if max(map(abs, (*xs.values(), *ys.values()))) <= FARTHEST:
            layouts.append(tuple((xs[x], ys[y]) for x, y in rivets))
    return layouts


def _span(rivets: Points) -> float:
    return math.hypot(*(max(axis) - min(axis) for axis in zip(*rivets, strict=True)))


SPREADING = Change(
    "rivets",
    _spread_out,
    reluctance=2,
    measure=_span,
    label=gettext_lazy("Rivets spread about the middle of the group, to"),
    show=lambda rivets: as_grid(rivets, placed=False) or as_list(rivets),
)
