"""Graphs for a report in black and white, as plain SVG, in the active language."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from calculations.blocks import Curve, Graph
from calculations.markup import plain_sentence
from reports.drawings.kit.canvas import Canvas, Drawing, Stroke
from reports.graphs.legend import Entry, curve_text, draw_legend, fitting_note
from reports.graphs.plot import Plot
from reports.graphs.styles import FITTED_WIDTH, JOINING_WIDTH, MARKER_RADIUS, marker_of, stroke_of

__all__ = ["draw_graph", "draw_overlaid"]

CROWD = 40
"""A curve of more points has smaller markers."""
FAINT = "#999"


def draw_graph(graph: Graph) -> Drawing:
    """A curve with a fitted line shows it and its equation; any other has its points joined in their order."""
    curves = [_drawable(curve) for curve in graph.curves]
    canvas, plot = _framed(graph, curves)
    entries = []
    for index, curve in enumerate(curves):
        stroke = stroke_of(index, FITTED_WIDTH if curve.line else JOINING_WIDTH)
        with canvas.part(f"line-{index}"):
            _join(canvas, plot.clipped(curve.line) if curve.line else _places(plot, curve), stroke)
        entries.append(Entry(curve_text(curve, graph.across, len(curves)), stroke, marker_of(index)))
    _mark(canvas, plot, curves)
    if fitted := [curve for curve in curves if curve.line]:
        entries.append(Entry(fitting_note(fitted, graph.across)))
    draw_legend(canvas, entries)
    return canvas.finish(plain_sentence(graph.caption))


def draw_overlaid(graphs: Sequence[Graph], highlighted: Collection[int] = (), *, numbered: bool = False) -> Drawing:
    """Versions of one graph, in the same units, with their points joined. `highlighted` holds indices of `graphs`.

    If `numbered`, those are counted from 1 at the ends of their lines.
    """
    if not graphs:
        raise ValueError("There are no graphs to overlay.")
    versions = [[replace(_drawable(curve), line=None) for curve in graph.curves] for graph in graphs]
    canvas, plot = _framed(graphs[0], [curve for curves in versions for curve in curves])
    chosen = [number for number in range(len(graphs)) if number in highlighted]
    others = [number for number in range(len(graphs)) if number not in highlighted]
    for number in others:
        with canvas.part(f"version-{number}"):
            for index, curve in enumerate(versions[number]):
                places = _places(plot, curve)
                _join(canvas, places, stroke_of(index, JOINING_WIDTH, FAINT))
                if len(set(places)) == 1:
                    canvas.circles(places[:1], MARKER_RADIUS / 2, None, FAINT)
    for number in chosen:
        with canvas.part(f"version-{number}"):
            for index, curve in enumerate(versions[number]):
                _join(canvas, _places(plot, curve), stroke_of(index, FITTED_WIDTH))
            _mark(canvas, plot, versions[number])
    for label, number in enumerate(chosen if numbered else (), 1):
        for end in (place for curve in versions[number] for place in _places(plot, curve)[-1:]):
            if not canvas.label_near(end, str(label), 2 * MARKER_RADIUS, -1j):
                canvas.text(end - 2j * MARKER_RADIUS, str(label))
    entries = []
    for index, curve in enumerate(versions[0]):
        readings = tuple(point for curves in versions for same in curves[index : index + 1] for point in same.points)
        text = curve_text(replace(curve, points=readings), graphs[0].across, len(versions[0]))
        black = Entry(text, stroke_of(index, FITTED_WIDTH), marker_of(index))
        entries.append(black if chosen else Entry(text, stroke_of(index, JOINING_WIDTH, FAINT)))
    if chosen and others:
        entries.append(Entry(_("Other students’ readings"), Stroke(JOINING_WIDTH, colour=FAINT)))
    draw_legend(canvas, entries)
    return canvas.finish(plain_sentence(graphs[0].caption))


def _drawable(curve: Curve) -> Curve:
    points = tuple(point for point in curve.points if all(map(math.isfinite, point)))
    has_line = points and curve.line and all(map(math.isfinite, curve.line))
    return Curve(curve.axis, points, curve.line if has_line else None)


def _framed(graph: Graph, curves: Sequence[Curve]) -> tuple[Canvas, Plot]:
    canvas = Canvas()
    points = [point for curve in curves for point in curve.points]
    plot = Plot(graph.across, [curve.axis for curve in graph.curves], points)
    plot.draw(canvas)
    return canvas, plot


def _places(plot: Plot, curve: Curve) -> list[complex]:
    return [plot.place(point) for point in curve.points]


def _join(canvas: Canvas, places: Sequence[complex], stroke: Stroke) -> None:
    if len(places) > 1:
        canvas.line(*places, pen=stroke)


def _mark(canvas: Canvas, plot: Plot, curves: Sequence[Curve]) -> None:
    # Hollow markers go first: their white would hide a solid one.
    for index, curve in sorted(enumerate(curves), key=lambda pair: marker_of(pair[0]).is_solid):
        radius = MARKER_RADIUS * max(0.5, min(1, math.sqrt(CROWD / max(1, len(curve.points)))))
        with canvas.part(f"points-{index}"):
            marker_of(index).draw(canvas, _places(plot, curve), radius)
