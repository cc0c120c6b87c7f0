"""The seam with the required rivets, and one rivet with its loads."""

import math

from calculations.expressions import Quantity
from calculations.worksheet import Worksheet
from reports.drawings.kit import notes, parts
from reports.drawings.kit.canvas import GREY, Canvas, Pen
from reports.drawings.kit.scales import View, fit
from reports.drawings.kit.seams import Layer, Seam, seam_figure


def layout(sheet: Worksheet) -> Seam:
    return Seam.in_proportion(sheet, sheet["d"], sheet["rivets_required"])


def draw_rivet(canvas: Canvas, sheet: Worksheet) -> None:
    seam = layout(sheet)
    d, head = seam.d.value, seam.d.value * parts.HEAD_HEIGHT
    canvas.scale = fit(d * parts.HEAD_WIDTH, seam.grip + 2 * head, 36, 66)
    at = View(0j, canvas.scale)
    parts.rivet_in_section(canvas, at(0), at(0, -seam.grip), d * at.scale)
    under = at(0, -seam.grip - head).imag + 7
    notes.dimension_across(canvas, seam.d, at(-d / 2, -seam.grip), at(d / 2, -seam.grip), under)
    for number, y in (("2", head / 3), ("1", -seam.grip / 2), ("3", -seam.grip - head / 3)):
        notes.leader(canvas, at(-d / 4, y), at(-d * parts.HEAD_WIDTH / 2, y) - 6 - 3j, number, -1)
    _loading(canvas, seam, View(canvas.bounds.right + 30 + d * at.scale / 2, at.scale))


def _loading(canvas: Canvas, seam: Seam, at: View) -> None:
    radius = seam.d.value / 2
    parts.rivet_in_section(canvas, at(0), at(0, -seam.grip), 2 * radius * at.scale)
    firsts, seconds = ([layer for layer in seam.layers if layer.is_first is which] for which in (True, False))
    crushed = min(firsts, seconds, key=lambda side: sum(layer.top - layer.bottom for layer in side))
    for layer in crushed:
        canvas.polygon(*parts.corners(at(-radius, layer.top), at(radius, layer.bottom)), pen=Pen.THIN, fill=GREY)
    for layer in seam.layers:
        _pressure(canvas, layer, radius, at)
    canvas.segments(((at(-radius, layer.top), at(radius, layer.top)) for layer in seam.layers[1:]), Pen.HEAVY)
    for side, layers in ((1, firsts), (-1, seconds)):
        middle = (layers[0].top + layers[-1].bottom) / 2
        canvas.label_near(at(side * radius, middle) + side * 9, "$F$/$n$", 1.5, side)
    reach = radius * parts.HEAD_WIDTH
    notes.leader(canvas, at(-radius / 2, seam.layers[1].top), at(-reach, radius) - 4 - 3j, "4", -1)
    pressed = (crushed[-1].top + crushed[-1].bottom) / 2
    notes.leader(canvas, at(radius / 2, pressed), at(reach, -seam.grip - radius) + 4 + 5j, "5")


def _pressure(canvas: Canvas, layer: Layer, radius: float, at: View) -> None:
    """The sheets of thickness t1 are pulled to the left, so they press on the shank from the right."""
    side, thickness = 1 if layer.is_first else -1, layer.top - layer.bottom
    count = max(1, math.floor(thickness * at.scale / 2.4))
    tips = [at(side * radius, layer.top - thickness * (index + 0.5) / count) for index in range(count)]
    notes.arrows(canvas, [(tip + side * 9, tip) for tip in tips], 2.2, Pen.THIN)
    canvas.line(tips[0] + side * 9, tips[-1] + side * 9, pen=Pen.THIN)


FIGURES = {"seam": seam_figure(layout), "rivet": draw_rivet}
# The count is the answer, so the specimen has a count of its own.
SPECIMEN = seam_figure(lambda sheet: Seam.in_proportion(sheet, sheet["d"], Quantity("", 4)))
