"""Rules and steps of any riveted seam."""

import math
from collections.abc import Sequence

from calculations import slips
from calculations.common.sizes import next_size
from calculations.expressions import PI, Expression, Quantity, largest, smallest
from calculations.formatting import format_number
from calculations.problem import Rule
from calculations.tolerance import at_most, round_up
from calculations.translating import gettext as _
from calculations.units import COUNT, KILONEWTON, MILLIMETRE, RATIO
from calculations.worksheet import Worksheet

LEAST_RIVETS = 2


def millimetres(value: float) -> str:
    return MILLIMETRE.after(format_number(value))


def _holes_run_together(d: float, pitch: float) -> str | None:
    if at_most(pitch, d):
        return _("The holes would run together: the pitch must exceed the rivet diameter, %(d)s.") % {
            "d": millimetres(d)
        }
    return None


PITCH_RULE = Rule("pitch", _holes_run_together)


def whole_rivets(count: float) -> int:
    return max(LEAST_RIVETS, int(round_up(count)))


def adopt_rivet_count(sheet: Worksheet, calculated: Quantity) -> Quantity:
    lead = count_lead(calculated.value, LEAST_RIVETS)
    return sheet.adopt(
        "rivets_required", _("Required number of rivets"), _("n_{req}"), calculated, whole_rivets, lead=lead
    )


def count_lead(calculated: float, least: int) -> str:
    if round_up(calculated) < least:
        return _("With fewer than two rivets the parts could turn, so we adopt")
    is_whole = math.isclose(round_up(calculated), calculated)
    return _("We adopt") if is_whole else _("Rounding up to a whole number, we adopt")


def series_lead(series: Sequence[float], least: float) -> str:
    if not at_most(least, series[-1]):
        return _("The usual series ends before that, so we adopt its largest size,")
    if math.isclose(next_size(series, least), least):
        return _("The usual series has this size, so we adopt")
    return _("From the usual series we adopt the next size,")


def rivet_area(d: Quantity) -> Expression:
    return PI * d**2 / 4


def rivet_capacity(sheet: Worksheet, key: str | None, planes: Quantity | None = None) -> Quantity:
    sheet.topic = "shear"
    area = planes * rivet_area(sheet["d"]) if planes else rivet_area(sheet["d"])
    return sheet.step(key, _("Allowable force on one rivet in shear"), "Q", area * sheet["allow_shear"], KILONEWTON)


def count_by_conditions(
    sheet: Worksheet, planes: Quantity, thickness: Quantity, shear: Quantity, bearing: Quantity, *, public: bool
) -> tuple[Quantity, Quantity, Quantity]:
    """The unrounded counts by shear and by bearing, and the one that governs."""
    force, d = sheet["force"], sheet["d"]
    sheet.topic = "shear"
    label, formula = _("Number of rivets by the shear condition"), force / (planes * rivet_area(d) * shear)
    by_shear = sheet.step("n_shear" if public else None, label, _("n_{s}"), formula, COUNT)
    sheet.topic = "bearing"
    label, formula = _("Number of rivets by the bearing condition"), force / (d * thickness * bearing)
    by_bearing = sheet.step("n_bearing" if public else None, label, _("n_{b}"), formula, COUNT)
    sheet.topic = "seams"
    sheet.say(_("Both conditions must hold, so the larger value governs."))
    calculated = sheet.step(None, _("Calculated number of rivets"), _("n_{calc}"), largest(by_shear, by_bearing), COUNT)
    sheet.slip(slips.LARGER_CAPACITY, calculated, smallest(by_shear, by_bearing))
    return by_shear, by_bearing, calculated


def governing(is_shear: bool) -> str:
    return _("by the shear condition") if is_shear else _("by the bearing condition")


def seam_factor(sheet: Worksheet, pitch: Quantity, d: Quantity, key: str | None = "seam_factor") -> Quantity:
    sheet.topic = "tension"
    return sheet.step(key, _("Seam strength factor"), "φ", (pitch - d) / pitch, RATIO)


def remark_on_pitch(sheet: Worksheet, pitch: float, d: float) -> None:
    if not (at_most(3 * d, pitch) and at_most(pitch, 6 * d)):
        names = {"pitch": millimetres(pitch), "low": format_number(3 * d), "high": millimetres(6 * d)}
        sheet.remark(_("The pitch, %(pitch)s, lies outside the usual 3$d$…6$d$ (%(low)s…%(high)s).") % names)


def usual_diameter(thickness: float, shear_planes: int) -> float:
    return (2 if shear_planes == 1 else 1.5) * thickness


def remark_on_diameter(
    sheet: Worksheet, d: float, thickness: float, shear_planes: int, *, of_cover: bool = False
) -> None:
    """The rule is only approximate, so a diameter within a factor of 1.5 of it passes."""
    usual = usual_diameter(thickness, shear_planes)
    if not (at_most(usual / 1.5, d) and at_most(d, usual * 1.5)):
        names = {
            "d": millimetres(d),
            "ratio": format_number(usual / thickness),
            "usual": millimetres(usual),
            "thickness": millimetres(thickness),
        }
        text = _(
            "The rivet diameter, %(d)s, is far from the usual one for a sheet %(thickness)s thick: "
            "about %(ratio)s thicknesses, or %(usual)s."
        )
        if of_cover:
            text = _(
                "The rivet diameter, %(d)s, is far from the usual one for a cover plate %(thickness)s thick: "
                "about %(ratio)s thicknesses, or %(usual)s."
            )
        sheet.remark(text % names)
