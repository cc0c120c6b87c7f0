"""The seam with the adopted diameter."""

from calculations.worksheet import Worksheet
from reports.drawings.kit.seams import Seam, seam_figure


def layout(sheet: Worksheet) -> Seam:
    return Seam.in_proportion(sheet, sheet["d_standard"], sheet["n"])


FIGURES = {"seam": seam_figure(layout)}
