"""Identical sets of readings, where chance is a poor explanation."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, repeat
from typing import Any

from calculations.formatting import decimals_of, order_of
from calculations.repeated import Mean
from rivetsite.submissions.results.entries import Entry
from rivetsite.submissions.results.measures import Measure, Origin
from rivetsite.submissions.results.samples import is_number

LEAST_DIGITS = 6
MOST_DIGITS_OF_ONE = 2
"""Honest readings of one thing share their leading digits, however many those are."""


@dataclass(frozen=True)
class Twins:
    entries: tuple[Entry, ...]
    column: Measure | None
    """The one that they share. Otherwise they share every reading."""


def twins_of(entries: Sequence[Entry]) -> list[Twins]:
    alike = defaultdict(list)
    for entry in entries:
        readings = {each: value for each, value in entry.values.items() if each.origin is Origin.READING}
        digits = {each: _free_digits(each, value, entry.true_values.get(each.key)) for each, value in readings.items()}
        columns = [(each, [each]) for each, value in readings.items() if isinstance(value, tuple)]
        for column, measures in [(None, list(readings)), *columns]:
            if sum(digits[each] for each in measures) >= LEAST_DIGITS:
                alike[column, frozenset((each, repr(_cells(readings[each]))) for each in measures)].append(entry)
    found = [Twins(tuple(same), column) for (column, _values), same in alike.items() if len(same) > 1]
    wholly = {each.entries for each in found if each.column is None}
    return [each for each in found if each.column is None or each.entries not in wholly]


def _cells(value: Any) -> tuple[Any, ...]:
    cells = value.readings if isinstance(value, Mean) else value if isinstance(value, tuple) else (value,)
    return tuple(float(each) if is_number(each) else each for each in cells)


def _free_digits(measure: Measure, value: Any, true: Any) -> int:
    """Roughly, how many digits two honest students would have to hit by chance."""
    if measure.is_count:
        return 0
    trues: Iterator[Any] = chain(true, repeat(None)) if isinstance(true, tuple) else repeat(true)
    return sum(_digits(cell, right) for cell, right in zip(_cells(value), trues, strict=False) if is_number(cell))


def _digits(cell: float, true: Any) -> int:
    after_first = min(MOST_DIGITS_OF_ONE, order_of(cell) + decimals_of(cell))
    if not is_number(true):
        return after_first
    # Of a size that is known, only the error is left to chance.
    error = round(cell - true, 9)
    return min(after_first, order_of(error) + decimals_of(error) + 1) if error else 0
