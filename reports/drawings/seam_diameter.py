"""The seam with the adopted diameter."""

from calculations.expressions import Quantity
from calculations.worksheet import Worksheet
from reports.drawings.kit.seams import Seam, seam_figure


def layout(sheet: Worksheet) -> Seam:
    return Seam.in_proportion(sheet, sheet["d_standard"], sheet["n"])


FIGURES = {"seam": seam_figure(layout)}
# The diameter is the answer, so the specimen has one that follows from the sheet.
SPECIMEN = seam_figure(lambda sheet: Seam.in_proportion(sheet, Quantity("", 1.75 * sheet.values["t1"]), sheet["n"]))
