"""The seam as it was designed. There is none to measure before that, so its specimen is a bare sheet."""

from calculations.problems.seam_design import is_staggered
from calculations.worksheet import Worksheet
from reports.drawings.kit import notes, parts
from reports.drawings.kit.canvas import Canvas
from reports.drawings.kit.seams import Seam, seam_figure


def draw_sheet(canvas: Canvas, sheet: Worksheet) -> None:
    parts.plate(canvas, 0j, 90 + 8j, "lr", 1)
    notes.dimension_up(canvas, sheet["t1"], complex(45), 45 + 8j, 45)


FIGURES = {"seam": seam_figure(lambda sheet: Seam.laid_out(sheet, staggered=is_staggered(sheet)))}
SPECIMEN = draw_sheet
