"""The rules that a student's own design of a seam must keep. The report's design is one of many that do."""

from calculations import slips
from calculations.common.rivets import LEAST_RIVETS
from calculations.common.seams import COVER_SHARE, ROW_GAP_SHARE
from calculations.common.sizes import RIVET_DIAMETERS
from calculations.expressions import Expression, Quantity, found, largest, smallest
from calculations.marking.choices import (
    not_over,
    not_under,
    not_wasteful,
    such_that,
    usually_from,
    usually_up_to,
    whole,
)
from calculations.tolerance import at_most
from calculations.units import COUNT
from calculations.worksheet import Worksheet


def allow_parts(sheet: Worksheet, usual_diameter: Quantity) -> None:
    """Any whole diameter will do, as d is that of the hole: 17 mm for a rivet of 16."""
    sheet.allow_choice(
        sheet["d"],
        usually_from(smallest(usual_diameter / 1.5, RIVET_DIAMETERS[-1]), slips.DIAMETER_OUT_OF_PROPORTION),
        usually_up_to(1.5 * usual_diameter, slips.DIAMETER_OUT_OF_PROPORTION),
        such_that(lambda d: d in RIVET_DIAMETERS or d.is_integer(), slips.DIAMETER_NOT_MADE),
    )
    thick_enough = (
        usually_from(COVER_SHARE * sheet["t1"], slips.COVER_TOO_THIN)
        if sheet.values["joint"] == "two-covers"
        else not_under(sheet["t1"], slips.PART_TOO_THIN)
    )
    sheet.allow_choice(sheet["t2"], thick_enough, not_wasteful(sheet["t2"]))


def allow_counts(sheet: Worksheet, needed: Quantity) -> None:
    rows, holes = sheet["rows"], sheet["holes"]
    sheet.allow_choice(
        holes,
        whole(),
        not_under(needed / rows, slips.TOO_FEW_RIVETS),
        not_under(LEAST_RIVETS / rows, slips.SINGLE_RIVET),
        not_wasteful(holes),
    )
    # Rows that are too short have lost their mark already.
    least = found("", COUNT, (needed, holes), lambda count, k: count if at_most(count, rows.value * k) else 0, "")
    sheet.allow_choice(
        sheet["n"],
        whole(),
        not_under(least, slips.TOO_FEW_RIVETS),
        not_under(holes + rows - 1, slips.ROWS_DO_NOT_MATCH),
        not_over(rows * holes, slips.ROWS_DO_NOT_MATCH),
    )


def allow_spacing(sheet: Worksheet) -> None:
    d, pitch = sheet["d"], sheet["pitch"]
    sheet.allow_choice(
        pitch, usually_from(3 * d, slips.PITCH_OUT_OF_PROPORTION), usually_up_to(6 * d, slips.PITCH_OUT_OF_PROPORTION)
    )
    if gap := sheet.get("row_gap"):
        sheet.allow_choice(gap, usually_from(ROW_GAP_SHARE * pitch, slips.ROWS_TOO_CLOSE), not_wasteful(gap))


def allow_shank(sheet: Worksheet) -> None:
    d, rule = sheet["d"], slips.SHANK_OUT_OF_PROPORTION
    sheet.allow_choice(sheet["shank_allowance"], usually_from(1.4 * d, rule), usually_up_to(1.7 * d, rule))


def allow_width(sheet: Worksheet, by_tension: Expression, *, staggered: bool) -> None:
    holes, width = sheet["holes"], sheet["width"]
    # Two staggered rows of the same length reach half a pitch farther than one.
    pitches = largest(holes - 1, (sheet["n"] - 1) / 2) if staggered else holes - 1
    sheet.allow_choice(
        width,
        usually_from(pitches * sheet["pitch"] + 3 * sheet["d"], slips.ROW_DOES_NOT_FIT),
        not_under(by_tension, slips.SHEET_TOO_NARROW),
        not_wasteful(width),
    )


def allow_edge(sheet: Worksheet, usual: Quantity, by_shear: Expression) -> None:
    edge = sheet["edge"]
    sheet.allow_choice(
        edge,
        usually_from(usual, slips.EDGE_OUT_OF_PROPORTION),
        not_under(by_shear, slips.EDGE_TOO_SHORT),
        not_wasteful(edge),
    )
