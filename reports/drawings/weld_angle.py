"""The angle on its gusset, heel uppermost, and a cross-section through both welds."""

from calculations.worksheet import Worksheet
from reports.drawings.kit import notes, parts
from reports.drawings.kit.canvas import INK, Canvas, Pen
from reports.drawings.kit.scales import View, fit
from reports.drawings.kit.welds import weld_symbol


def draw_joint(canvas: Canvas, sheet: Worksheet) -> None:
    (width, centroid), (heel, toe) = sheet.geometry["section"], sheet.geometry["welds"]
    b, leg = width.value, sheet.values["leg"]
    thickness = sheet.values["angle"].t if sheet.values["angle"] else b / 10
    canvas.scale = fit(heel.value, b + 2 * leg, 58, 46)
    at = View(0j, canvas.scale)
    bead = max(1.3, leg * at.scale)
    top, bottom, end = -bead - 5, at(0, -b).imag + bead + 5, at(heel.value).real
    parts.plate(canvas, complex(-17, top), complex(end, bottom), "l")
    parts.plate(canvas, at(0), at(heel.value, -b) + 9, "r")
    canvas.line(at(0, -thickness), at(heel.value, -thickness) + 9)
    canvas.line(at(heel.value), at(heel.value, -b), pen=Pen.HIDDEN)
    parts.weld_in_plan(canvas, at(0), at(heel.value), bead)
    parts.weld_in_plan(canvas, at(toe.value, -b), at(0, -b), bead)
    line = at(0, -centroid.value)
    parts.axis(canvas, line - 2, line + end + 10)
    notes.force(canvas, sheet["force"], line - 18.5, -1, 8)
    notes.force(canvas, sheet["force"], line + end + 10.5, 1, 8)
    notes.dimension_up(canvas, width, at(0), at(0, -b), -8, -1)
    notes.dimension_across(canvas, heel, at(0), at(heel.value), top - 4)
    notes.dimension_across(canvas, toe, at(0, -b), at(toe.value, -b), bottom + 8, -1)
    seam = at(toe.value * 0.7, -b) + bead * 1j
    weld_symbol(canvas, seam, complex(at(toe.value).real + 5, bottom + 8), sheet["leg"])
    notes.leader(canvas, at(heel.value, -0.75 * b) + 4, at(heel.value, -b) + 9 + 7j, "1")
    notes.leader(canvas, complex(-13, top + 2.5), complex(-16, top - 3), "2", -1)
    _section(canvas, sheet, thickness, canvas.bounds.right + 2)


def _section(canvas: Canvas, sheet: Worksheet, thickness: float, left: float) -> None:
    width, centroid = sheet.geometry["section"]
    b, leg, sides = width.value, sheet.values["leg"], (1, -1)[: sheet.values["angles"]]
    scale = fit(len(sides) * b + thickness, b + 2 * leg, 40, 40)
    at, face = View(complex(left + ((len(sides) - 1) * b + thickness) * scale + 2, 0), scale), thickness / 2
    parts.plate(canvas, at(-face, leg) - 3j, at(face, -b - leg) + 3j, "tb", 1)
    profile = [(0, 0), (b, 0), (b, -thickness), (thickness, -thickness), (thickness, -b), (0, -b)]
    for side in sides:
        parts.cut_face(canvas, [at(side * (face + x), y) for x, y in profile], -1, 1)
        for y, way, across in ((0, 1, leg), (-b, -1, min(leg, thickness))):
            corners = at(side * face, y), at(side * (face + across), y), at(side * face, y + way * leg)
            canvas.polygon(*corners, pen=Pen.THIN, fill=INK)
    parts.axis(canvas, at(-face - (len(sides) - 1) * b, -centroid.value) - 1, at(face + b, -centroid.value))
    notes.dimension_up(canvas, centroid, at(face + b), at(face + b, -centroid.value), at(face + b).real + 6, -1)
    if scale != canvas.scale:
        notes.own_scale(canvas, at(0, leg) - 7j, scale)


FIGURES = {"joint": draw_joint}
