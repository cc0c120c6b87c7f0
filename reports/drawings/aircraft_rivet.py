"""One row of rivets across two sheets of the same thickness."""

from calculations.worksheet import Worksheet
from reports.drawings.kit.seams import Seam, seam_figure


def layout(sheet: Worksheet) -> Seam:
    count, pitch = sheet.values["n"], sheet.values["pitch"]
    return Seam(
        kind="lap",
        d=sheet["d"],
        first=sheet["t1"],
        second=sheet["t1"],
        count=sheet["n"],
        per_row=count,
        pitch=pitch,
        row_gap=pitch,
        edge=sheet.values["edge"],
        width=count * pitch,
        sizes={key: sheet[key] for key in ("pitch", "edge")},
    )


SPECIMEN = seam_figure(layout)
FIGURES = {"seam": SPECIMEN}
