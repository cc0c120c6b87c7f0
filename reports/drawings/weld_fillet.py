"""The lap joint in plan, and the cross-section of a fillet weld. The strip is taken to be as thick as the leg."""

from django.utils.translation import gettext as _

from calculations.worksheet import Worksheet
from reports.drawings.kit import notes, parts
from reports.drawings.kit.canvas import GREY, Canvas, Labels, Pen
from reports.drawings.kit.scales import View, fit, scale_name
from reports.drawings.kit.welds import weld_symbol


def draw_joint(canvas: Canvas, sheet: Worksheet) -> None:
    leg, front, flank = (sheet[key].value for key in ("leg", "front_length", "flank_length"))
    width, overlap = front or max(0.6 * flank, 8 * leg), flank or 6 * leg
    canvas.scale = fit(overlap + leg, width + 2 * leg, 56, 56)
    at, half = View(0j, canvas.scale), width / 2
    bead = max(1.3, leg * at.scale)
    rim = bead + 5
    parts.plate(canvas, at(0, half) - 16 - bead - rim * 1j, at(overlap, -half) + rim * 1j, "l")
    parts.plate(canvas, at(0, half), at(overlap, -half) + 12, "r")
    canvas.line(at(overlap, half), at(overlap, -half), pen=Pen.HIDDEN)
    if front:
        parts.weld_in_plan(canvas, at(0, -half), at(0, half), bead)
    if flank:
        parts.weld_in_plan(canvas, at(0, half), at(overlap, half), bead)
        parts.weld_in_plan(canvas, at(overlap, -half), at(0, -half), bead)
    notes.force(canvas, sheet["force"], at(0) - 17.5 - bead, -1)
    notes.force(canvas, sheet["force"], at(overlap) + 13.5, 1)
    top, bottom = at(0, half).imag - rim, at(0, -half).imag + rim
    if front:
        notes.dimension_up(canvas, sheet["front_length"], at(0, half), at(0, -half), -bead - 5)
    if flank:
        notes.dimension_across(canvas, sheet["flank_length"], at(0, -half), at(overlap, -half), bottom + 8)
    seam = at(overlap / 2, half) - bead * 1j if flank else at(0, half) - bead / 2
    weld_symbol(canvas, seam, complex(seam.real + 5, top - 3), sheet["leg"])
    notes.leader(canvas, at(overlap, -half / 2) + 6, at(overlap, -half) + 11 + 8j, "1")
    notes.leader(canvas, complex(-bead - 12, bottom - 2.5), complex(-bead - 16, bottom + 7), "2", -1)
    _profile(canvas, sheet, complex(canvas.bounds.right + 18, 6))


def _profile(canvas: Canvas, sheet: Worksheet, root: complex) -> None:
    scale = fit(sheet.values["leg"], 1, 12, 100)
    leg = sheet.values["leg"] * scale
    parts.plate(canvas, root - 16, root + 11 + leg * 1j, "lr", 1)
    parts.plate(canvas, root - leg * 1j, root + 11, "r", -1)
    canvas.polygon(root, root - leg, root - leg * 1j, fill=GREY)
    face = root - complex(leg, leg) / 2
    canvas.line(root, face, pen=Pen.HEAVY)
    notes.leader(canvas, (root + face) / 2, root - leg * 1j - 5 - 3j, "$β$·$k$", -1)
    notes.dimension_across(canvas, sheet["leg"], root - leg, root, root.imag + leg + 7)
    own_scale = f" ({scale_name(scale)})" if canvas.labels is Labels.VALUES else ""
    canvas.text(root - 2 - (leg + 12) * 1j, _("Weld") + own_scale)


FIGURES = {"joint": draw_joint}
