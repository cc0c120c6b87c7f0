"""Reads what a teacher allows for one input: a value, a list such as `16; 18; 20`, or a range such as `300…800`."""

import math
import re

from django.utils.translation import gettext as _

from calculations.inputs import Input, NumberInput
from calculations.tolerance import round_up
from calculations.typed_numbers import InputError, clean

MOST_VALUES = 2000
_LIST_MARK = re.compile(r"\s*;\s*|, ")
_RANGE_MARK = re.compile(r" ?(?:\.{2,}|÷) ?| (?:до|to) |(?<=[^\s^(eеE.÷-])(?<! до)(?<! to) ?- ?(?=-?\d)")
_UNIT = re.compile(r"(?<=[\d ])[^\W\d][^\d]*(?:\^?2)?$")


def read_pool(item: Input, typed: str) -> list[str]:
    """The values to draw from, as they would be typed. Raises InputError."""
    entries = [entry for entry in _LIST_MARK.split(clean(typed)) if entry]
    if not entries:
        if item.required and not item.only_when:
            raise InputError(_("Fill in this value."))
        return [""]
    values = [value for entry in entries[:MOST_VALUES] for value in _expand(item, entry)]
    return list(dict.fromkeys(values))[:MOST_VALUES]


def _expand(item: Input, entry: str) -> list[str]:
    ends = _RANGE_MARK.split(re.sub(r"^(?:от|from) ", "", entry))
    if len(ends) != 2 or not (isinstance(item, NumberInput) or (item.free_text and item.options())):
        return [item.as_typed(item.read(entry))]
    if isinstance(item, NumberInput):
        # In "40…80 т" both ends are in tonnes.
        unit = _UNIT.search(ends[1])
        first = f"{ends[0]} {unit[0]}" if unit and not _UNIT.search(ends[0]) else ends[0]
        return numbers_between(item, *sorted((item.read(first), item.read(ends[1]))))
    names = [name for name, _label in item.options()]
    start, end = sorted(item.place_of(item.read(end)) for end in ends)
    return names[start : end + 1]


def numbers_between(item: NumberInput, low: float, high: float) -> list[str]:
    """Standard sizes where the input has a series of them, and round numbers otherwise."""
    if item.sizes:
        values = [size for size in item.sizes if low <= size <= high]
        if not values:
            sizes = "; ".join(map(item.as_typed, item.sizes))
            raise InputError(_("No standard size lies in this range. The sizes are: %(sizes)s.") % {"sizes": sizes})
        return list(map(item.as_typed, values))
    step = 1 if item.whole else _round_step(max(abs(low), abs(high)))
    first = round_up(low, step)
    count = min(MOST_VALUES, math.floor((high - first) / step + 1e-9) + 1)
    return [item.as_typed(first + index * step) for index in range(count)] or [item.as_typed(low)]


def _round_step(largest: float) -> float:
    """1 for values up to 60, 5 up to 300, 10 up to 600, and so on either way."""
    return next(step for power in range(-3, 7) for step in (10.0**power, 5 * 10.0**power) if largest <= 60 * step)
