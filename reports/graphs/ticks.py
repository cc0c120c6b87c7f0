"""The divisions of an axis. They are reckoned in decimals, which neither overflow nor leave noise in a tick."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import count

from calculations.formatting import format_number

MOST_DIVISIONS = 10
CLEARANCE = Decimal("0.015")
"""The share of an axis that keeps the outermost markers off the frame, unless it runs along zero."""
PLAIN_POWERS = range(-2, 5)
"""An axis that ends between 0.01 and 100000 needs no common power of ten."""


def denoised(value: float) -> Decimal:
    return Decimal(f"{value:.13g}")


@dataclass(frozen=True)
class Ticks:
    step: Decimal
    first: int
    last: int
    """The ends of the axis, in steps from zero."""

    @cached_property
    def values(self) -> list[Decimal]:
        return [index * self.step for index in range(self.first, self.last + 1)]

    @cached_property
    def low(self) -> Decimal:
        return self.first * self.step

    @cached_property
    def high(self) -> Decimal:
        return self.last * self.step

    @cached_property
    def power(self) -> int:
        """The power of ten that the axis's title takes out of the labels."""
        power = max(-self.low, self.high).adjusted()
        return 0 if power in PLAIN_POWERS else power // 3 * 3

    @property
    def labels(self) -> list[str]:
        power = self.power
        decimals = max(0, power - self.step.adjusted())
        return [format_number(float(value.scaleb(-power)), decimals) for value in self.values]

    def share(self, value: Decimal) -> float:
        """0 at the start of the axis and 1 at its end."""
        return float((value - self.low) / (self.high - self.low))


def tick_choices(readings: Iterable[float]) -> Iterator[Ticks]:
    """Round divisions that cover the readings, from the finest down to two."""
    values = {denoised(reading) for reading in readings}
    low, high = _extent(values)
    # Nothing lies between the numbers of two trials or two counts.
    whole = len(values) > 2 and all(value == value.to_integral_value() for value in values)
    finest = max((high - low).adjusted() - 1, max(-low, high).adjusted() - 12)
    for power in count(max(finest, 0) if whole else finest):
        for digit in (1, 2, 5):
            step = Decimal(digit).scaleb(power)
            first, last = math.floor(low / step), math.ceil(high / step)
            if last - first <= MOST_DIVISIONS:
                yield Ticks(step, first, last)
            if last - first <= 2:
                return


def _extent(values: set[Decimal]) -> tuple[Decimal, Decimal]:
    """Takes in zero where that leaves the readings at least half of the axis."""
    zero = Decimal(0)
    if not any(values):
        return zero, Decimal(1)
    # A zero that came out as −4e-16 must not open a division below the axis.
    noise = max(map(abs, values)).scaleb(-12)
    low, high = (end if abs(end) > noise else zero for end in (min(values), max(values)))
    if low == high:
        return min(zero, low * Decimal("1.2")), max(zero, high * Decimal("1.2"))
    if 0 < 2 * low <= high:
        low = zero
    elif low <= 2 * high < 0:
        high = zero
    clearance = CLEARANCE * (high - low)
    return low - clearance if low else zero, high + clearance if high else zero
