"""The seam as it was measured."""

from reports.drawings.kit.seams import Seam, seam_figure

SPECIMEN = seam_figure(Seam.laid_out)
FIGURES = {"seam": SPECIMEN}
