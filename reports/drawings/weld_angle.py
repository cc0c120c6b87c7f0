"""The angle on its gusset, heel uppermost, and a cross-section through both welds."""

from calculations.worksheet import Worksheet
from reports.drawings.kit import notes, parts, welds
from reports.drawings.kit.canvas import INK, Canvas, Pen
from reports.drawings.kit.scales import View, fit

LONGEST_TOE, LONGEST_HEEL = 1.2, 2.8
"""In widths of the angle. A longer weld is drawn broken."""


def draw_joint(canvas: Canvas, sheet: Worksheet) -> None:
    (width, centroid), (heel, toe) = sheet.geometry["section"], sheet.geometry["welds"]
    b, leg = width.value, sheet.values["leg"]
    thickness = sheet.values["angle"].t if sheet.values["angle"] else b / 10
    short = min(toe.value, LONGEST_TOE * b)
    beyond = min(heel.value - toe.value, LONGEST_HEEL * b - short)
    long = short + beyond
    canvas.scale = fit(long, b + 2 * leg, 58, 42)
    at = View(0j, canvas.scale)
    bead = max(1.3, leg * at.scale)
    top, bottom, end = -bead - 5, at(0, -b).imag + bead + 5, at(long).real
    parts.plate(canvas, complex(-17, top), complex(end, bottom), "l")
    parts.plate(canvas, at(0), at(long, -b) + 9, "r")
    canvas.line(at(0, -thickness), at(long, -thickness) + 9)
    canvas.line(at(long), at(long, -b), pen=Pen.HIDDEN)
    parts.weld_in_plan(canvas, at(0), at(long), bead)
    parts.weld_in_plan(canvas, at(short, -b), at(0, -b), bead)
    for x, is_broken in ((0.7 * short, short < toe.value), (short + 0.7 * beyond, beyond < heel.value - toe.value)):
        if is_broken:
            parts.break_out(canvas, at(x) + top * 1j, at(x) + bottom * 1j)
    line = at(0, -centroid.value)
    parts.axis(canvas, line - 2, line + end + 10)
    notes.force(canvas, sheet["force"], line - 18.5, -1, 8)
    notes.force(canvas, sheet["force"], line + end + 10.5, 1, 8)
    cut = at(short / 2).real
    notes.cutting_plane(canvas, complex(cut, top - 1), complex(cut, bottom + 1), 1)
    notes.dimension_up(canvas, width, at(0), at(0, -b), -8, -1)
    notes.dimension_across(canvas, heel, at(0), at(long), top - 12)
    notes.dimension_across(canvas, toe, at(0, -b), at(short, -b), bottom + 16, -1)
    notes.leader(canvas, at(long, -0.75 * b) + 4, at(long, -b) + 9 + 7j, "1")
    notes.leader(canvas, complex(-13, top + 2.5), complex(-16, top - 3), "2", -1)
    _section(canvas, sheet, thickness, canvas.bounds.right + 2)
    seam = at(short + 0.1 * beyond) - bead * 1j
    welds.same_weld(canvas, seam, complex(seam.real + 3, top - 2))
    seam = at(0.9 * short, -b) + bead * 1j
    standard = welds.designation(None if sheet.values["allow_weld"] else sheet.values["process"], welds.LAP)
    elbow = complex(seam.real + 19, max(bottom + 14, canvas.bounds.bottom))
    welds.weld_symbol(canvas, seam, elbow, sheet["leg"], standard=standard, alike=2 * sheet.values["angles"])


def _section(canvas: Canvas, sheet: Worksheet, thickness: float, left: float) -> None:
    width, centroid = sheet.geometry["section"]
    b, leg, sides = width.value, sheet.values["leg"], (1, -1)[: sheet.values["angles"]]
    scale = min(fit(len(sides) * b + thickness, b + 2 * leg, 40, 40), canvas.scale or 1)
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
    notes.section_title(canvas, at(0, leg) - 7j, scale)


FIGURES = {"joint": draw_joint}
