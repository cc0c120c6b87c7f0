"""Values that stand apart from the group, and that the student's variant does not explain."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any

from calculations.formatting import decimals_of
from rivetsite.submissions.results.entries import Entry
from rivetsite.submissions.results.measures import Origin
from rivetsite.submissions.results.samples import Sample, is_number
from rivetsite.submissions.results.statistics import FEWEST, far_out

LEAST_DEVIATION = 10
"""Percentage points."""
LEAST_STEPS = 2
"""Of the last digit that the group has read."""


@dataclass(frozen=True)
class Outlier:
    entry: Entry
    sample: Sample
    median: float
    compared: int
    """How many students the median is of."""


def _whole_variant(entry: Entry) -> Hashable:
    return repr(sorted(entry.conditions.items()))


def _choices(entry: Entry) -> Hashable:
    return repr(sorted((key, value) for key, value in entry.conditions.items() if isinstance(value, str)))


def _anybody(entry: Entry) -> Hashable:
    return None


CIRCLES: tuple[Callable[[Entry], Hashable], ...] = (_whole_variant, _choices, _anybody)
"""A student is compared within the first of these that is large enough."""


def outliers_of(sample: Sample) -> list[Outlier]:
    rests_on = sample.measure.rests_on
    waiting = {each for each in sample.values if any(rests_on is None or key in rests_on for key in each.unconfirmed)}
    found: list[Outlier] = []
    for circle_of in (_anybody,) if sample.measure.origin is Origin.DEVIATION else CIRCLES:
        circles = defaultdict(list)
        for entry in sample.values if waiting else ():
            circles[circle_of(entry)].append(entry)
        for circle in (each for each in circles.values() if len(each) >= FEWEST):
            found += [each for each in _within(circle, sample) if each.entry in waiting]
            waiting -= set(circle)
    return found


def _within(circle: Sequence[Entry], sample: Sample) -> Iterator[Outlier]:
    values = [sample.values[entry] for entry in circle]
    is_deviation = sample.measure.origin is Origin.DEVIATION
    far = far_out(values, _least_difference(sample, values), by_ratio=not is_deviation)
    usual = [entry for place, entry in enumerate(circle) if place not in far]
    middle = median(values)
    for place in sorted(far):
        # Agreeing with theory better than the others is no fault.
        if values[place] > middle if is_deviation else not _variant_may_explain(circle[place], usual):
            yield Outlier(circle[place], sample, middle, len(circle))


def _least_difference(sample: Sample, values: Sequence[float]) -> float:
    if sample.measure.origin is Origin.DEVIATION:
        return LEAST_DEVIATION
    if sample.measure.origin is Origin.READING and not sample.measure.is_count:
        return LEAST_STEPS * 10.0 ** -max(0, *map(decimals_of, values))
    return 0


def _variant_may_explain(entry: Entry, usual: Sequence[Entry]) -> bool:
    """It may if it holds a load, a size or a material unlike those of the students whose values are usual."""
    return not all(
        _is_among(value, [other.conditions.get(key) for other in usual]) for key, value in entry.conditions.items()
    )


def _is_among(value: Any, others: Sequence[Any]) -> bool:
    numbers = list(filter(is_number, others))
    if value in others or not (is_number(value) and numbers):
        return value in others
    # If the others agree over this range, a little beyond it changes nothing either.
    margin = (max(numbers) - min(numbers)) / 4
    return bool(min(numbers) - margin <= value <= max(numbers) + margin)
