"""The glued joint in section and in plan. The problem has no thicknesses, so those are conventional."""

from calculations.worksheet import Worksheet
from reports.drawings.kit import notes, parts
from reports.drawings.kit.canvas import GREY, INK, Canvas, Pen
from reports.drawings.kit.scales import View, fit

STUB, STRIP, GLUE = 22, 3, 0.9
SLENDEREST = 4
"""A glued area that is longer than this many widths, or as much wider than long, is drawn broken."""


def draw_joint(canvas: Canvas, sheet: Worksheet) -> None:
    width, overlap, layers = (sheet.values[key] for key in ("width", "overlap", "layers"))
    width, overlap = min(width, SLENDEREST * overlap), min(overlap, SLENDEREST * width)
    canvas.scale = fit(overlap, width, 72, 50)
    end = overlap * canvas.scale
    for index in range(layers + 1):
        top = index * (STRIP + GLUE)
        if index % 2:
            parts.plate(canvas, complex(0, top), complex(end + STUB, top + STRIP), "r", -1)
        else:
            parts.plate(canvas, complex(-STUB, top), complex(end, top + STRIP), "l", 1)
        if index:
            canvas.polygon(*parts.corners(complex(0, top - GLUE), complex(end, top)), pen=None, fill=INK)
    if overlap < sheet.values["overlap"]:
        parts.break_out(canvas, complex(0.8 * end), complex(0.8 * end, top + STRIP))
    for first, x, way in ((0, -STUB - 1.5, -1), (1, end + STUB + 1.5, 1)):
        strips = range(first, layers + 1, 2)
        notes.force(canvas, sheet["force"], complex(x, (strips[0] + strips[-1]) / 2 * (STRIP + GLUE) + STRIP / 2), way)
    notes.leader(canvas, complex(-STUB / 2, STRIP / 2), complex(-STUB / 2 - 3, -4), "1", -1)
    notes.leader(canvas, complex(end / 2, STRIP + GLUE / 2), complex(end / 2 + 5, -4), "2")
    notes.section_title(canvas, complex(end / 2, canvas.bounds.top - 3), canvas.scale)

    at = View(complex(0, canvas.bounds.bottom + 8), canvas.scale)
    parts.plate(canvas, at(0) - STUB, at(overlap, -width) + STUB, "lr")
    canvas.polygon(*parts.corners(at(0), at(overlap, -width)), pen=None, fill=GREY)
    canvas.line(at(0), at(overlap), at(overlap, -width), at(0, -width))
    canvas.line(at(0), at(0, -width), pen=Pen.HIDDEN)
    if overlap < sheet.values["overlap"]:
        parts.break_out(canvas, at(0.8 * overlap), at(0.8 * overlap, -width))
    if width < sheet.values["width"]:
        parts.break_out(canvas, at(0, -0.85 * width) - STUB, at(overlap, -0.85 * width) + STUB)
    notes.cutting_plane(canvas, at(0, -width / 2) - STUB - 2, at(overlap, -width / 2) + STUB + 2, -1j)
    notes.dimension_across(canvas, sheet["overlap"], at(0, -width), at(overlap, -width), at(0, -width).imag + 8)
    notes.dimension_up(canvas, sheet["width"], at(0) - 10, at(0, -width) - 10, -10, -1)


FIGURES = {"joint": draw_joint}
