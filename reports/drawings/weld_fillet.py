"""The lap joint in plan, and the cross-section of a fillet weld.

A strip whose thickness is not given is drawn as thick as the leg.
"""

from calculations.worksheet import Worksheet
from reports.drawings.kit import notes, parts, welds
from reports.drawings.kit.canvas import GREY, Canvas, Pen
from reports.drawings.kit.scales import View, fit

LONGEST = 30
"""In legs. A longer weld is drawn broken."""


def draw_joint(canvas: Canvas, sheet: Worksheet) -> None:
    leg, front, flank = (sheet[key].value for key in ("leg", "front_length", "flank_length"))
    overlap = min(flank, LONGEST * leg) or max(6 * leg, 4 * (sheet.values.get("thickness") or 0))
    width = min(front, LONGEST * leg) or max(0.6 * overlap, 8 * leg)
    canvas.scale = fit(overlap + leg, width + 2 * leg, 56, 52)
    at, half = View(0j, canvas.scale), width / 2
    bead = max(1.3, leg * at.scale)
    rim, left, right = bead + 5, -16 - bead, at(overlap).real + 12
    top, bottom = at(0, half).imag - rim, at(0, -half).imag + rim
    parts.plate(canvas, complex(left, top), complex(at(overlap).real, bottom), "l")
    parts.plate(canvas, at(0, half), at(overlap, -half) + 12, "r")
    canvas.line(at(overlap, half), at(overlap, -half), pen=Pen.HIDDEN)
    if front:
        parts.weld_in_plan(canvas, at(0, -half), at(0, half), bead)
    if flank:
        parts.weld_in_plan(canvas, at(0, half), at(overlap, half), bead)
        parts.weld_in_plan(canvas, at(overlap, -half), at(0, -half), bead)
    if overlap < flank:
        parts.break_out(canvas, at(0.85 * overlap) + top * 1j, at(0.85 * overlap) + bottom * 1j)
    if width < front:
        parts.break_out(canvas, at(0, -0.75 * half) + left, at(0, -0.75 * half) + right)
    notes.force(canvas, sheet["force"], complex(left - 1.5), -1)
    notes.force(canvas, sheet["force"], complex(right + 1.5), 1)
    if flank:
        cut = at(0.3 * overlap, half)
        notes.cutting_plane(canvas, complex(cut.real, top - 1), cut + min(3, half * at.scale) * 1j, 1)
        notes.dimension_across(canvas, sheet["flank_length"], at(0, -half), at(overlap, -half), bottom + 13)
    else:
        notes.cutting_plane(canvas, at(0, 0.8 * half) + left - 1, at(0, 0.8 * half) + right + 1, -1j)
    if front:
        notes.dimension_up(canvas, sheet["front_length"], at(0, half), at(0, -half), -bead - 5, -1)
    _designate(canvas, sheet, at(0.65 * overlap, half) - bead * 1j if flank else at(0, half) - bead / 2, top)
    if flank and not front:
        seam = at(0.3 * overlap, -half) + bead * 1j
        welds.same_weld(canvas, seam, complex(seam.real + 3, bottom + 5.5))
    notes.leader(canvas, at(overlap, -half / 2) + 6, at(overlap, -half) + 11 + 8j, "1")
    notes.leader(canvas, complex(-bead - 12, bottom - 2.5), complex(-bead - 16, bottom + 7), "2", -1)
    _profile(canvas, sheet, complex(right + 34, 10))


def _designate(canvas: Canvas, sheet: Worksheet, seam: complex, top: float) -> None:
    """Front and flank welds together are one weld along an open line; flank welds alone are two alike."""
    front, flank = sheet["front_length"].value, sheet["flank_length"].value
    standard = welds.designation(None if sheet.values["allow_weld"] else sheet.values["process"], welds.LAP)
    elbow = complex(seam.real + 9, top - (12 if flank else 4))
    welds.weld_symbol(
        canvas, seam, elbow, sheet["leg"], standard=standard, alike=1 if front else 2, open_line=bool(front and flank)
    )


def _profile(canvas: Canvas, sheet: Worksheet, root: complex) -> None:
    thickness = sheet.values.get("thickness") or sheet.values["leg"]
    scale = fit(max(sheet.values["leg"], thickness), 1, 12, 100)
    leg, strip = sheet.values["leg"] * scale, thickness * scale
    height = max(leg, strip)
    parts.plate(canvas, root - 16, root + 11 + strip * 1j, "lr", 1)
    parts.plate(canvas, root - strip * 1j, root + 11, "r", -1)
    canvas.polygon(root, root - leg, root - leg * 1j, fill=GREY)
    face = root - complex(leg, leg) / 2
    canvas.line(root, face, pen=Pen.HEAVY)
    notes.leader(canvas, (root + face) / 2, root - height * 1j - 5 - 3j, "$β$·$k$", -1)
    notes.dimension_across(canvas, sheet["leg"], root - leg, root, root.imag + strip + 7)
    if given := sheet.get("thickness"):
        notes.dimension_up(canvas, given, root + 11 - strip * 1j, root + 11, root.real + 18)
    notes.section_title(canvas, root - 2 - (height + 11) * 1j, scale)


FIGURES = {"joint": draw_joint}
