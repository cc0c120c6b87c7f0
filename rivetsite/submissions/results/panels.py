"""What the page of results shows for one task."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from django.utils.safestring import SafeString

from calculations.blocks import Graph
from reports.graphs import draw_overlaid
from rivetsite.submissions.results.dot_plots import DotPlot
from rivetsite.submissions.results.entries import Entry
from rivetsite.submissions.results.hints import Hints, TaskResults
from rivetsite.submissions.results.measures import Measure, Origin


@dataclass(frozen=True)
class Overlay:
    caption: str
    svg: SafeString
    highlighted: list[Entry]


@dataclass(frozen=True)
class Panel:
    task: TaskResults

    @property
    def hints(self) -> list[tuple[Entry, Hints]]:
        return [(entry, hints) for entry in self.task.entries if (hints := self.task.hints(entry))]

    @property
    def reading_plots(self) -> list[DotPlot]:
        return [plot for plot in self._plots() if plot.sample.measure.origin is Origin.READING]

    @property
    def result_plots(self) -> list[DotPlot]:
        return [plot for plot in self._plots() if plot.sample.measure.origin is not Origin.READING]

    def _plots(self) -> list[DotPlot]:
        """A row of a table gets a plot of its own only for an outlier that no other plot of the column shows."""
        outliers, shown, plotted = defaultdict(set), set(), set()
        for outlier in sorted(self.task.outliers, key=lambda each: each.sample.row or 0):
            outliers[outlier.sample].add(outlier.entry)
            if (outlier.sample.measure, outlier.entry) not in shown:
                shown.add((outlier.sample.measure, outlier.entry))
                plotted.add(outlier.sample)
        return [DotPlot(each, outliers[each]) for each in self.task.samples if each in plotted or not each.row]

    @property
    def choices(self) -> list[tuple[Measure, list[tuple[str, int]]]]:
        """Observations that are no numbers, each with how often it was made."""
        counts: dict[Measure, Counter[str]] = defaultdict(Counter)
        for entry in self.task.entries:
            for measure, value in entry.values.items():
                cells = value if isinstance(value, tuple) else (value,)
                if words := [entry.worded(measure.key, each) for each in cells if isinstance(each, str)]:
                    counts[measure].update(words)
        return [(measure, count.most_common()) for measure, count in counts.items()]

    @property
    def overlays(self) -> list[Overlay]:
        versions: dict[object, dict[Entry, Graph]] = defaultdict(dict)
        for entry in self.task.entries:
            for graph in entry.meaning.graphs:
                units = (str(graph.across.unit.label), *(str(each.axis.unit.label) for each in graph.curves))
                versions[graph.key, units][entry] = graph
        apart = {outlier.entry for outlier in self.task.outliers}
        overlays = []
        for graphs in versions.values():
            drawing = draw_overlaid(
                list(graphs.values()), [place for place, each in enumerate(graphs) if each in apart], numbered=True
            )
            caption = next(iter(graphs.values())).caption
            overlays.append(Overlay(caption, SafeString(drawing.svg), [each for each in graphs if each in apart]))
        return overlays
