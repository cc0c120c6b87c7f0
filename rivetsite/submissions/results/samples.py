"""One quantity across the group."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import fmean

from django.utils.translation import gettext as _

from calculations.formatting import NBSP, significant
from rivetsite.submissions.results.entries import Entry
from rivetsite.submissions.results.measures import Measure, Origin

LARGEST = 1e300
"""Sums of greater values would overflow."""


@dataclass(eq=False)
class Sample:
    measure: Measure
    is_mean: bool = False
    """Of a column."""
    row: int | None = None
    """Of a column of readings, from 1."""
    values: dict[Entry, float] = field(default_factory=dict)

    @property
    def title(self) -> str:
        names = {"name": self.measure.title, "row": self.row}
        if self.row:
            return _("%(name)s, row %(row)s") % names
        return _("%(name)s, mean of the column") % names if self.is_mean else self.measure.title

    def show(self, value: float) -> str:
        return f"{significant(value)}{NBSP}{self.measure.unit}".strip()


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)


def samples_of(entries: Sequence[Entry]) -> list[Sample]:
    """Readings first. Rows are compared only between tables of the same length."""
    samples: dict[tuple[Measure, int, int | None], Sample] = {}
    for entry in entries:
        for measure, value in entry.values.items():
            for length, row, number in _numbers(measure, value):
                sample = Sample(measure, isinstance(value, tuple) and not row, row)
                samples.setdefault((measure, length, row), sample).values[entry] = number
    return sorted(samples.values(), key=lambda sample: sample.measure.origin.value)


def _bounded(value: float) -> float:
    return max(-LARGEST, min(LARGEST, value))


def _numbers(measure: Measure, value: object) -> Iterator[tuple[int, int | None, float]]:
    if isinstance(value, int | float) and is_number(value):
        yield 0, None, _bounded(value)
    elif isinstance(value, tuple) and (
        cells := {row: _bounded(each) for row, each in enumerate(value, 1) if is_number(each)}
    ):
        if measure.origin is Origin.READING:
            yield from ((len(value), row, cell) for row, cell in cells.items())
        yield -1, None, fmean(cells.values())
