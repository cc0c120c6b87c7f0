"""The key under a plot."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from calculations.blocks import Axis, Curve
from calculations.formatting import NBSP
from reports.drawings.kit.canvas import Canvas, Stroke
from reports.graphs.equations import equation
from reports.graphs.plot import WIDTH
from reports.graphs.styles import Marker
from reports.graphs.titles import LEADING, SIZE, named, unit_of, width, wrapped

SAMPLE, INDENT = 16, 19
LINES_FOR_LABELS = 8
"""Shared among the curves, so that the graph stays on one page."""


class Entry(NamedTuple):
    text: str
    stroke: Stroke | None = None
    marker: Marker | None = None


def curve_text(curve: Curve, across: Axis, curves: int) -> str:
    name = named(curve.axis, WIDTH - INDENT, max(1, LINES_FOR_LABELS // curves))
    if not curve.points:
        return _("%(curve)s: no readings") % {"curve": name}
    if curve.line is None:
        return name
    label = name.removesuffix(f"${curve.axis.symbol}$").rstrip()
    return ": ".join(filter(None, (label, equation(curve, across))))


def fitting_note(fitted: Sequence[Curve], across: Axis) -> str:
    """Says how the lines were found, and in what units their equations hold."""
    symbols: dict[str, list[str]] = {}
    for axis in (*(curve.axis for curve in fitted), across):
        if unit := unit_of(axis):
            symbols.setdefault(pgettext("in what unit", "degrees") if unit == "°" else unit, []).append(
                f"${axis.symbol}$"
            )
    unbroken = _("%(symbols)s in %(unit)s").replace(" ", NBSP)
    units = [unbroken % {"symbols": ", ".join(names), "unit": unit} for unit, names in symbols.items()]
    return "; ".join([_("Least-squares line") if len(fitted) == 1 else _("Least-squares lines"), *units])


def draw_legend(canvas: Canvas, entries: Sequence[Entry]) -> None:
    """Centred under what is drawn. An entry with no sample is a note."""
    indents = [INDENT if entry.stroke or entry.marker else 0 for entry in entries]
    texts = [wrapped(entry.text, WIDTH - indent) for entry, indent in zip(entries, indents, strict=True)]
    widths = (indent + width(line) for indent, lines in zip(indents, texts, strict=True) for line in lines)
    drawn = canvas.bounds
    at = complex((drawn.left + drawn.right - max(widths, default=0)) / 2, drawn.bottom + LEADING + 1.5)
    with canvas.part("legend"):
        for entry, indent, lines in zip(entries, indents, texts, strict=True):
            start = at - 0.28j * SIZE
            if entry.stroke:
                canvas.line(start, start + SAMPLE, pen=entry.stroke)
            if entry.marker:
                entry.marker.draw(canvas, [start + SAMPLE / 2])
            for line in lines:
                canvas.text(at + indent, line, anchor=0, size=SIZE)
                at += 1j * LEADING
