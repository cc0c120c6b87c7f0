"""The seam as it was designed."""

from reports.drawings.kit.seams import Seam, seam_figure

layout = Seam.laid_out
FIGURES = {"seam": seam_figure(layout)}
