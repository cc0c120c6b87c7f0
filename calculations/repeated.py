"""A size that was measured several times."""

import math
from collections.abc import Sequence
from statistics import median
from typing import Self

from django.utils.translation import gettext as _

from calculations.formatting import decimals_of, format_number
from calculations.inputs import Input, NumberInput
from calculations.typed_numbers import InputError
from calculations.typed_numbers import split_readings as split_readings

MOST_READINGS = 20
WIDE_SPREAD = 0.2
"""Of the mean. Readings that differ by more look like a slip."""
STRAY_SHARE, STRAY_SPREADS = 0.05, 4
"""A stray reading is off by over this share of the others' median, and by this many times their own spread."""


class Mean(float):
    """The mean, which remembers its readings."""

    readings: tuple[float, ...]

    @classmethod
    def of(cls, readings: Sequence[float]) -> Self:
        mean = cls(f"{math.fsum(each / len(readings) for each in readings):.14g}")
        mean.readings = tuple(readings)
        return mean

    @property
    def decimals(self) -> int:
        """Of the finest reading."""
        return max(0, *map(decimals_of, self.readings))

    @property
    def is_short(self) -> bool:
        """It can be printed in full."""
        return decimals_of(self) <= self.decimals + 2

    @property
    def shown(self) -> str:
        return format_number(self, min(max(self.decimals, decimals_of(self)), self.decimals + 2))

    @property
    def shown_readings(self) -> list[str]:
        return [format_number(each, self.decimals) for each in self.readings]

    def echo(self, item: Input) -> str:
        names = {"count": len(self.readings), "mean": item.unit.after(self.shown)}
        return _("Mean of %(count)s readings: %(mean)s") % names

    @property
    def stray(self) -> int | None:
        """The index of the one reading that is far from others which agree."""
        if len(self.readings) < 3:
            return None
        middle = median(self.readings)
        index = max(range(len(self.readings)), key=lambda each: abs(self.readings[each] - middle))
        others = self.readings[:index] + self.readings[index + 1 :]
        spread = max(max(others) - min(others), 10.0**-self.decimals)
        least = max(STRAY_SHARE * abs(median(others)), STRAY_SPREADS * spread)
        return index if abs(self.readings[index] - median(others)) > least else None

    def question(self, item: Input) -> str:
        if (stray := self.stray) is not None:
            names = {"number": stray + 1, "value": item.unit.after(self.shown_readings[stray])}
            return _("Reading %(number)s, %(value)s, is far from the others. Is it mistyped?") % names
        if max(self.readings) - min(self.readings) > WIDE_SPREAD * abs(self):
            return _("The readings differ widely. Is one of them mistyped?")
        return item.question(self)


def can_repeat(item: Input) -> bool:
    """A count, or a size from a list, has no mean."""
    return item.measured and isinstance(item, NumberInput) and not item.whole and not _listed(item)


def _listed(item: NumberInput) -> bool:
    return bool(item.sizes) and (item.low, item.high) == (item.sizes[0], item.sizes[-1])


def read_mean(item: Input, readings: Sequence[object]) -> Mean:
    """Raises InputError."""
    if len(readings) > MOST_READINGS:
        raise InputError(_("Enter at most %(limit)s readings.") % {"limit": MOST_READINGS})
    values = []
    for number, typed in enumerate(readings, 1):
        try:
            values.append(item.read(typed))
        except InputError as error:
            raise InputError(_("Reading %(number)s: %(message)s") % {"number": number, "message": error}) from None
    return Mean.of(values)
