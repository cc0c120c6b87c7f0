"""Where the marks of a dot plot stand. Across, places are percentages, so its text keeps its size on any screen."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from calculations.formatting import significant
from rivetsite.submissions.results.entries import Entry
from rivetsite.submissions.results.samples import Sample
from rivetsite.submissions.results.statistics import Spread

START, END = 12, 88
"""Of the axis. An outlier beyond it stands in the margin, so that it does not squeeze the rest into one dot."""
MARGIN = 2.5
COLUMNS = 24
DOT, TALLEST_STACK = 10, 70
"""In pixels, as are all heights."""


@dataclass(frozen=True)
class Dot:
    entry: Entry
    text: str
    x: float
    y: int
    is_outlier: bool


@dataclass(frozen=True)
class DotPlot:
    sample: Sample
    outliers: Collection[Entry]

    @cached_property
    def spread(self) -> Spread:
        return Spread.of(list(self.sample.values.values()))

    @cached_property
    def _ends(self) -> tuple[float, float]:
        usual = [value for entry, value in self.sample.values.items() if entry not in self.outliers]
        return min(usual), max(usual)

    def place(self, value: float) -> float:
        low, high = self._ends
        if not low <= value <= high:
            return MARGIN if value < low else 100 - MARGIN
        if significant(low, 9) == significant(high, 9):
            return 50
        return round(START + (END - START) * (value - low) / (high - low), 2)

    @cached_property
    def _stacks(self) -> dict[Entry, tuple[int, int]]:
        heights: Counter[int] = Counter()
        stacks = {}
        for entry, value in self.sample.values.items():
            column = round((self.place(value) - START) / (END - START) * COLUMNS)
            stacks[entry] = column, heights[column]
            heights[column] += 1
        return stacks

    @cached_property
    def _rise(self) -> float:
        return min(DOT, TALLEST_STACK / max(1, self._top_level))

    @cached_property
    def _top_level(self) -> int:
        return max(level for _column, level in self._stacks.values())

    @cached_property
    def axis(self) -> int:
        """How far down it runs."""
        return 22 + round(self._top_level * self._rise)

    @property
    def height(self) -> int:
        return self.axis + 22

    @cached_property
    def dots(self) -> list[Dot]:
        """From the least value up."""
        return [
            Dot(
                entry,
                self.sample.show(value),
                self.place(value),
                self.axis - 9 - round(self._stacks[entry][1] * self._rise),
                entry in self.outliers,
            )
            for entry, value in sorted(self.sample.values.items(), key=lambda pair: pair[1])
        ]

    @property
    def marked(self) -> list[Dot]:
        return [dot for dot in self.dots if dot.is_outlier]

    @property
    def ticks(self) -> list[tuple[float, str]]:
        low, high = self._ends
        if self.place(low) == self.place(high):
            return [(50, significant(low))]
        values = (low, (low + high) / 2, high) if not self.sample.measure.is_count else (low, high)
        digits = next((n for n in range(4, 9) if len({significant(each, n) for each in values}) == len(values)), 9)
        return [(self.place(each), significant(each, digits)) for each in values]

    @property
    def marks(self) -> dict[str, float]:
        quartiles = self.spread.lower_quartile, self.spread.upper_quartile
        start, end = (min(END, max(START, self.place(each))) for each in quartiles)
        median = self.place(self.spread.median)
        return {"start": START, "end": END, "box": start, "box_width": round(end - start, 2), "median": median}

    @property
    def figures(self) -> dict[str, str]:
        spread, show = self.spread, self.sample.show

        def between(low: float, high: float) -> str:
            return show(low) if show(low) == show(high) else f"{significant(low)}…\N{WORD JOINER}{show(high)}"

        return {
            "median": show(spread.median),
            "half": between(spread.lower_quartile, spread.upper_quartile),
            "range": between(spread.low, spread.high),
        }
