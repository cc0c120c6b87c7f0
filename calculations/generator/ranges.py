"""Reads what a teacher allows for one input: a value, a list such as `16; 18; 20`, or a range such as `300…800`."""

import math
import re
from contextlib import suppress
from itertools import count

from django.utils.translation import gettext as _

from calculations.column_inputs import ColumnInput
from calculations.formatting import order_of
from calculations.generator.columns import columns_from
from calculations.inputs import Input, NumberInput
from calculations.problem import Problem
from calculations.tolerance import at_most
from calculations.typed_numbers import RANGE_MARK, InputError, clean, range_ends

MOST_VALUES = 2000
LEAST_STEPS = 40
"""In a range whose unit does not tell how finely to divide it: one such range is enough for a group."""
_LIST_MARK = re.compile(r"\s*;\s*|, ")
_UNIT = re.compile(r"(?<=[\d ])(?![eеEЕ][-+]?\d)[^\W\d][^\d]*(?:\^?[234])?$")


def offered_range(problem: Problem, item: Input) -> str:
    """What to draw from unless the teacher says otherwise; blank if the problem gives nothing to go by."""
    if not problem.source:
        return problem.usual_range(item)
    # A reading's range says what is accepted from a student, not what a specimen is like.
    value, typed = problem.example_text(item), problem.ranges.get(item.key, "")
    if value and (item.measured or not typed):
        return value
    cell = item.cell if isinstance(item, ColumnInput) else item
    if not isinstance(cell, NumberInput):
        return typed or "; ".join(name for name, _label in cell.options())
    if cell.sizes:
        return "; ".join(map(cell.as_typed, cell.sizes))
    if not (math.isfinite(cell.low) and math.isfinite(cell.high)):
        return value
    values = numbers_between(cell, cell.low, cell.high)
    third = len(values) // 3
    ends = (values[third], values[-1 - third]) if item.measured else map(cell.as_typed, (cell.low, cell.high))
    return "…".join(ends)


def read_pool(item: Input, typed: str) -> list[str]:
    """The values to draw from, as they would be typed. Raises InputError."""
    if isinstance(item, ColumnInput) and clean(typed):
        return _column_pool(item, typed)
    if not item.free_text:
        # A choice's name may hold a comma.
        with suppress(InputError):
            return list(dict.fromkeys(item.as_typed(item.read(name)) for name in typed.split(";")))
    entries = [entry for entry in _LIST_MARK.split(clean(typed)) if entry]
    if not entries:
        if item.required and not item.only_when:
            raise InputError(_("Fill in this value."))
        return [""]
    values = [value for entry in entries[:MOST_VALUES] for value in _expand(item, entry)]
    return list(dict.fromkeys(values))[:MOST_VALUES]


def _column_pool(item: ColumnInput, typed: str) -> list[str]:
    """A range, or the list of all that a cell accepts, is drawn from. Any other list is the column itself."""
    cell, rows = item.cell, len(item.default or ()) or item.least
    is_number = isinstance(cell, NumberInput)
    if is_number and ";" not in typed and RANGE_MARK.search(clean(typed)):
        return columns_from(item, _expand(cell, clean(typed), max(LEAST_STEPS, 2 * rows)))
    accepted = [cell.as_typed(size) for size in cell.sizes] if isinstance(cell, NumberInput) else []
    lists_all = [name.strip() for name in typed.split(";")] == (accepted or [name for name, _label in cell.options()])
    if not (lists_all and not item.measured):
        try:
            return [item.as_typed(item.read(typed))]
        except InputError:
            if is_number and not lists_all:
                raise
    return columns_from(item, read_pool(cell, typed))


def _expand(item: Input, entry: str, least_steps: int = LEAST_STEPS) -> list[str]:
    ends = range_ends(entry)
    if len(ends) != 2 or not (isinstance(item, NumberInput) or item.options()):
        return [item.as_typed(item.read(entry))]
    if isinstance(item, NumberInput):
        # In "40…80 т" both ends are in tonnes.
        unit = _UNIT.search(ends[1])
        first = f"{ends[0]} {unit[0]}" if unit and not _UNIT.search(ends[0]) else ends[0]
        low, high = sorted((item.read(first), item.read(ends[1])))
        return numbers_between(item, low, high, least_steps)
    names = [name for name, _label in item.options()]
    start, end = sorted(item.place_of(item.read(end)) for end in ends)
    return names[start : end + 1]


def numbers_between(item: NumberInput, low: float, high: float, least_steps: int = LEAST_STEPS) -> list[str]:
    """Standard sizes where the input has a series of them, and round numbers otherwise."""
    if item.sizes:
        values = [size for size in item.sizes if low <= size <= high]
        if not values:
            sizes = "; ".join(map(item.as_typed, item.sizes))
            raise InputError(_("No standard size lies in this range. The sizes are: %(sizes)s.") % {"sizes": sizes})
        return list(map(item.as_typed, values))
    if low == high:
        return [item.as_typed(low)]
    if item.whole:
        step = 1 if high - low < MOST_VALUES else _step_within(high / least_steps - low / least_steps)
    elif item.unit.own_dimension is None:
        step = _round_step(max(abs(low), abs(high)))
    else:
        step = _step_within(high / least_steps - low / least_steps)
    first, last = math.ceil(round(low / step, 6)), math.floor(round(high / step, 6))
    places = range(first, last + 1)[:MOST_VALUES]
    return list(dict.fromkeys(item.as_typed(place * step) for place in places)) or [item.as_typed(low)]


def _round_step(largest: float) -> float:
    """For the built-in units: 1 for values up to 60, 5 up to 300, 10 up to 600, and so on either way."""
    return next(step for power in count(-3) for step in (10.0**power, 5 * 10.0**power) if largest <= 60 * step)


def _step_within(most: float) -> float:
    """The greatest of 1, 2 and 5 times a power of ten."""
    power = 10.0 ** order_of(most)
    return next((digit * power for digit in (5, 2) if at_most(digit * power, most)), power)
