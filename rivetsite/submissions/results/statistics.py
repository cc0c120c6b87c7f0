"""Summaries that one wild value cannot move."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median, quantiles
from typing import Self

FEWEST = 5
"""Fewer values say nothing of what is usual."""
LEAST_SHARE = 0.1
"""Of the median. However well the others agree, a smaller difference is not worth a teacher's time."""
MAD_TO_SIGMA = 1.4826
GROSS, CLOSE = 4, 2.5
"""A value that is GROSS times beyond others, which are within CLOSE times of one another, is far in any group."""


@dataclass(frozen=True)
class Spread:
    low: float
    lower_quartile: float
    median: float
    upper_quartile: float
    high: float

    @classmethod
    def of(cls, values: Sequence[float]) -> Self:
        lower, middle, upper = quantiles(values, method="inclusive") if len(values) > 1 else [values[0]] * 3
        return cls(min(values), lower, middle, upper, max(values))


def reach(count: int) -> float:
    """In robust standard deviations. A few values often agree by chance, so a small group gets more room."""
    return 3.5 + 25 / (count - 2)


def far_out(values: Sequence[float], least: float = 0, *, by_ratio: bool = True) -> set[int]:
    """The places of the values that are gross or fail Hampel's rule, and are over `least` from the median."""
    if len(values) < FEWEST:
        return set()
    middle = median(values)
    least = max(least, LEAST_SHARE * abs(middle))
    # Sizes and loads multiply, which gives their results a long upper tail.
    scaled = list(map(math.log, values)) if by_ratio and min(values) > 0 else values
    centre = median(scaled)
    limit = reach(len(values)) * MAD_TO_SIGMA * median(abs(each - centre) for each in scaled)
    gross = _gross(values) if by_ratio and min(values) > 0 else set()
    return {
        place
        for place, (value, each) in enumerate(zip(values, scaled, strict=True))
        if (place in gross or abs(each - centre) > limit) and abs(value - middle) > least * (1 + 1e-9)
    }


def _gross(values: Sequence[float]) -> set[int]:
    middle = median(values)
    near = [each for each in values if middle / GROSS < each < middle * GROSS]
    if 2 * len(near) <= len(values) or max(near) > CLOSE * min(near):
        return set()
    return {place for place, each in enumerate(values) if not min(near) / GROSS < each < max(near) * GROSS}
