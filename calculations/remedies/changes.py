"""What a problem lets a remedy change."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from calculations.inputs import Input, NumberInput
from calculations.text import Text

ROUND_LENGTHS = (
    *range(1, 30),
    *range(30, 300, 5),
    *range(300, 1000, 10),
    *range(1000, 5000, 50),
    *range(5000, 100_001, 500),
)


@dataclass(frozen=True)
class Change:
    """A size or a count, never a load or an allowable. One that was left blank stays blank."""

    key: str
    sizes: Iterable[Any] | Callable[[Mapping[str, Any]], Iterable[Any]] | None = None
    """Its standard values, or a function of the inputs that gives them. By default the input's own sizes, whole
    numbers for a count, and round lengths for the rest."""
    reluctance: float = 1
    """Above 1 for what an engineer would rather leave alone."""
    measure: Callable[[Any], float] = float
    """Orders values that are not numbers, such as sections by their area."""
    label: Text = ""
    """In place of the input's own, in the sentence."""
    show: Callable[[Any], str] | None = None
    """In place of the input's way to print a value."""


class Ladder:
    """The values that one input may take, from the least up. Rung 0 is the value that it has."""

    def __init__(self, change: Change, field: Input, values: Mapping[str, Any]) -> None:
        self.change, present = change, values[change.key]
        self._values = sorted({*_standard(change, field, values)} - {present}, key=change.measure)
        self._start = bisect_left(self._values, change.measure(present), key=change.measure)
        self._values.insert(self._start, present)
        self.rungs = range(-self._start, len(self._values) - self._start)

    def __getitem__(self, rung: int) -> Any:
        return self._values[self._start + rung]

    def distance(self, one: int, other: int) -> float:
        """The logarithm of the ratio of two values. A part that is absent counts as a very small one."""
        first, second = (self.change.measure(self[rung]) or 1 for rung in (one, other))
        return abs(math.log(first / second))

    def cost(self, rung: int) -> float:
        """Any change costs something, and one very large change costs more than two modest ones."""
        return self.change.reluctance * (1 + self.distance(0, rung)) ** 2 if rung else 0

    def strides(self, rung: int, direction: int) -> list[int]:
        """Rungs from this one to the end, about a third apart in value, so that no usual range is stepped over."""
        end = self.rungs[-1] if direction > 0 else self.rungs[0]
        found: list[int] = []
        for each in range(rung + direction, end + direction, direction):
            if not found or each == end or self.distance(found[-1], each) > 0.25 + 0.1 * self.distance(rung, each):
                found.append(each)
        return found


def _standard(change: Change, field: Input, values: Mapping[str, Any]) -> Iterable[Any]:
    sizes = change.sizes(values) if callable(change.sizes) else change.sizes
    if not isinstance(field, NumberInput):
        return sizes or ()
    if sizes is None:
        sizes = field.sizes or (range(1, int(field.high) + 1) if field.whole else ROUND_LENGTHS)
    return (size for size in sizes if field.low <= size <= field.high)
