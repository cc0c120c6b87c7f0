"""The butt joint: a section across the weld, and a plan."""

from calculations.worksheet import Worksheet
from reports.drawings.kit import notes, parts, welds
from reports.drawings.kit.canvas import GREY, Canvas
from reports.drawings.kit.scales import View, fit

HALF = 34
"""On the paper: from the weld to where each plate is broken off."""
LONGEST = 25
"""In thicknesses. A longer weld is drawn broken."""


def draw_joint(canvas: Canvas, sheet: Worksheet) -> None:
    thickness, process = sheet.values["thickness"], sheet.values["process"]
    length = min(sheet.values["length"], LONGEST * thickness)
    scale = fit(1, thickness, 100, 9.5)
    canvas.scale = min(scale, fit(1, length, 100, 52))
    _section(canvas, sheet, thickness * scale)
    notes.section_title(canvas, complex(0, canvas.bounds.top - 3), scale)

    at = View(complex(0, canvas.bounds.bottom + 13), canvas.scale)
    top, bottom, bead = at(0), at(0, -length), max(1.6, 1.3 * thickness * at.scale)
    parts.plate(canvas, top - HALF, bottom + HALF, "lr")
    parts.weld_in_plan(canvas, top - bead / 2, bottom - bead / 2, bead)
    if length < sheet.values["length"]:
        gap = bottom + (top - bottom) / 3
        parts.break_out(canvas, gap - HALF, gap + HALF)
    middle = (top + bottom) / 2
    notes.cutting_plane(canvas, middle - HALF - 2, middle + HALF + 2, -1j)
    notes.dimension_up(canvas, sheet["length"], top - 22, bottom - 22, -22, along=0.68)
    standard = welds.designation(process, welds.butt_kind(process, thickness))
    welds.weld_symbol(canvas, top + (bottom - top) / 5 + bead / 2, top + 9 - 4j, None, standard=standard)
    notes.leader(canvas, bottom + 24 + (top - bottom) / 6, bottom + 28 + 7j, "1")
    notes.leader(canvas, bottom + (top - bottom) / 6, bottom + 6 + 7j, "2")


def _section(canvas: Canvas, sheet: Worksheet, depth: float) -> None:
    bevelled = welds.is_bevelled(sheet.values["process"], sheet.values["thickness"])
    mouth, root = (0.65 * depth, 0.1 * depth) if bevelled else (0.35 * depth, 0.25 * depth)
    parts.plate(canvas, complex(-HALF), complex(0, depth), "l", 1)
    parts.plate(canvas, 0j, complex(HALF, depth), "r", -1)
    crown = [complex(mouth * step / 4, -0.16 * depth * (1 - (step / 4) ** 2)) for step in range(-4, 5)]
    canvas.polygon(*crown, complex(root, depth), complex(-root, depth), fill=GREY)
    notes.dimension_up(canvas, sheet["thickness"], complex(-22), complex(-22, depth), -22)
    for side in (-1, 1):
        near, far = (complex(side * (HALF + gap), depth / 2) for gap in (1.5, 11.5))
        pulled = sheet.values["load"] == "tension"
        notes.force(canvas, sheet["force"], near if pulled else far, side if pulled else -side, 10)


FIGURES = {"joint": draw_joint}
