"""Identical sets of readings or photos, where chance is a poor explanation."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import chain, pairwise, repeat
from typing import Any

from calculations.column_inputs import ColumnInput
from calculations.formatting import decimals_of, order_of
from calculations.repeated import Mean
from rivetsite.submissions.results.entries import Entry
from rivetsite.submissions.results.measures import Measure, Origin
from rivetsite.submissions.results.samples import is_number

LEAST_DIGITS = 6
MOST_DIGITS_OF_ONE = 2
"""Honest readings of one thing share their leading digits, however many those are."""
LEAST_ODD_CELLS = 2
"""Of a whole table."""


class Shared(Enum):
    EVERY_READING = auto()
    TABLE = auto()
    COLUMN = auto()
    PHOTO = auto()


@dataclass(frozen=True)
class Twins:
    entries: tuple[Entry, ...]
    shared: Shared
    measures: tuple[Measure, ...] = ()


def twins_of(entries: Sequence[Entry]) -> list[Twins]:
    alike: dict[tuple[Shared, tuple[Measure, ...], str], list[Entry]] = defaultdict(list)
    for entry in entries:
        for shared, measures in _telling_sets(entry):
            alike[shared, measures, repr([_cells(entry.values[each]) for each in measures])].append(entry)
        for digest in entry.photos:
            alike[Shared.PHOTO, (), digest].append(entry)
    matches = (Twins(tuple(same), shared, measures) for (shared, measures, _), same in alike.items() if len(same) > 1)
    found = sorted(
        dict.fromkeys(each for each in matches if not _is_one_team(each)), key=lambda each: each.shared.value
    )
    return [each for each in found if not any(_is_part(each, other) for other in found)]


def _is_one_team(twins: Twins) -> bool:
    """Its members measured together."""
    teams = {entry.attempt.allocation.team_id for entry in twins.entries}
    return len(teams) == 1 and None not in teams


def _is_part(part: Twins, whole: Twins) -> bool:
    is_narrower = whole.shared.value < part.shared.value and part.shared is not Shared.PHOTO
    return is_narrower and part.entries == whole.entries and set(part.measures) <= set(whole.measures)


def _telling_sets(entry: Entry) -> Iterator[tuple[Shared, tuple[Measure, ...]]]:
    """Those of a student's readings that nobody else would repeat by chance."""
    readings = {each: value for each, value in entry.values.items() if each.origin is Origin.READING}
    digits = {each: _free_digits(each, value, entry.true_values.get(each.key)) for each, value in readings.items()}
    tables = defaultdict(list)
    for each in readings:
        if isinstance(item := entry.items.get(each.key), ColumnInput):
            tables[item.table].append(each)
    telling = [
        tuple(columns)
        for columns in tables.values()
        if sum(_odd_cells(readings[each], entry.true_values.get(each.key)) for each in columns) >= LEAST_ODD_CELLS
    ]
    if telling or sum(digits.values()) >= LEAST_DIGITS:
        yield Shared.EVERY_READING, tuple(sorted(readings, key=lambda each: each.key))
    yield from ((Shared.TABLE, columns) for columns in telling if len(columns) > 1)
    for each, value in readings.items():
        if (each,) in telling or (isinstance(value, tuple) and digits[each] >= LEAST_DIGITS):
            yield Shared.COLUMN, (each,)


def _odd_cells(column: Any, true: Any) -> int:
    """How many are neither round, nor true, nor steps of a round load."""
    numbers = list(filter(is_number, _cells(column)))
    steps = {round(later - earlier, 9) for earlier, later in pairwise(numbers)}
    if len(steps) == 1 and _is_round(*steps):
        return 0
    cells = zip(_cells(column), _trues(true), strict=False)
    return sum(is_number(cell) and cell != right and not _is_round(cell) for cell, right in cells)


def _is_round(value: float) -> bool:
    """Such as 20, 0.5, 15 or 250."""
    digits = f"{abs(value):.9e}".partition("e")[0].replace(".", "").rstrip("0")
    return len(digits) < 2 or digits[1:] == "5"


def _trues(true: Any) -> Iterator[Any]:
    return chain(true, repeat(None)) if isinstance(true, tuple) else repeat(true)


def _cells(value: Any) -> tuple[Any, ...]:
    cells = value.readings if isinstance(value, Mean) else value if isinstance(value, tuple) else (value,)
    return tuple(float(each) if is_number(each) else each for each in cells)


def _free_digits(measure: Measure, value: Any, true: Any) -> int:
    """Roughly, how many digits two honest students would have to hit by chance."""
    if measure.is_count:
        return 0
    trues = _trues(true)
    return sum(_digits(cell, right) for cell, right in zip(_cells(value), trues, strict=False) if is_number(cell))


def _digits(cell: float, true: Any) -> int:
    after_first = min(MOST_DIGITS_OF_ONE, order_of(cell) + decimals_of(cell))
    if not is_number(true):
        return after_first
    # Of a size that is known, only the error is left to chance.
    error = round(cell - true, 9)
    return min(after_first, order_of(error) + decimals_of(error) + 1) if error else 0
