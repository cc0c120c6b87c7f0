"""A row of rivets along the force, and the diagram of their forces."""

import math

from django.utils.translation import gettext as _

from calculations.blocks import Series
from calculations.worksheet import Worksheet
from reports.drawings.kit import parts
from reports.drawings.kit.canvas import GREY, Canvas, Pen
from reports.drawings.kit.seams import Seam, seam_figure

HEIGHT = 42
"""Of the tallest bar."""


def layout(sheet: Worksheet) -> Seam:
    pitch = sheet.values["pitch"]
    return Seam(
        kind="lap",
        d=sheet["d"],
        first=sheet["t1"],
        second=sheet["t2"],
        count=sheet["n"],
        per_row=1,
        pitch=pitch,
        row_gap=pitch,
        edge=2 * sheet.values["d"],
        width=sheet.values["width"],
        sizes={key: sheet[key] for key in ("pitch", "width")},
    )


def draw_forces(canvas: Canvas, sheet: Worksheet) -> None:
    forces = next(block.values for block in sheet.blocks if isinstance(block, Series))
    step, rise = min(18, 126 / len(forces)), HEIGHT / max(force.value for force in forces)
    numbered = math.ceil(7 / step)
    for index, force in enumerate(forces):
        foot, top = complex(index * step), complex(index * step, -force.value * rise)
        canvas.polygon(*parts.corners(foot - step / 4, top + step / 4), fill=GREY)
        if index % numbered == 0:
            canvas.text(foot + 5j, str(index + 1))
    mean, right = -sheet.values["force"] / len(forces) * rise, (len(forces) - 0.5) * step
    canvas.line(complex(-step / 2), complex(right))
    canvas.line(complex(-step / 2, mean), complex(right + 2, mean), pen=Pen.HIDDEN)
    canvas.text(complex(right + 3, mean + 1.3), "$F$/$n$", anchor=0)
    canvas.text(complex((right - step / 2) / 2, 11), _("Number of the rivet"))
    # The greatest come first, as a long row has no room for every value.
    for index, force in sorted(enumerate(forces), key=lambda each: -each[1].value):
        label, height = sheet.precision.number(force), -force.value * rise
        # A value must not stand on the line of the mean.
        at = complex(index * step, (mean if 0 < height - mean < 5.5 else height) - 1.3)
        if canvas.is_free(canvas.box_of(at, label, 0.5, size=4)):
            canvas.text(at, label, size=4)


SPECIMEN = seam_figure(layout)
FIGURES = {"seam": SPECIMEN, "forces": draw_forces}
