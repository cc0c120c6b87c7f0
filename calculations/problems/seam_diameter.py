"""Which rivet diameter a seam with a given number of rivets needs."""

import math

from django.utils.translation import gettext_lazy

from calculations import slips
from calculations.common import allowables, fields, seams
from calculations.common.rivets import governing, millimetres, series_lead, usual_diameter
from calculations.common.sizes import RIVET_DIAMETERS, next_size
from calculations.common.statement import results_table, show_joint
from calculations.common.verdicts import at_least
from calculations.expressions import PI, Quantity, found, largest, root, smallest
from calculations.marking.choices import not_over, not_under, such_that
from calculations.problem import Problem, Rule
from calculations.tolerance import at_most
from calculations.translating import gettext as _
from calculations.units import MILLIMETRE
from calculations.worksheet import Worksheet


def _no_rivet_carries(
    joint: str,
    force: float,
    n: int,
    t1: float,
    t2: float,
    sheets: int | None,
    allow_shear: float | None,
    allow_bearing: float | None,
    allow_tension: float | None,
) -> str | None:
    planes, thickness = seams.planes_and_thickness(joint, t1, t2, sheets)
    d = RIVET_DIAMETERS[-1]
    shear = allow_shear or allowables.SHEAR_SHARE * (allow_tension or 0)
    bearing = allow_bearing or allowables.BEARING_SHARE * (allow_tension or 0)
    most = n * min(planes * math.pi * d**2 / 4 * shear, d * thickness * bearing) / 1000
    if at_most(force, most):
        return None
    message = _("No standard rivet carries this load: with the largest, %(d)s, the seam takes %(most)s. Add rivets.")
    return message % {"d": millimetres(d), "most": seams.FORCE.show(math.floor(most * 100) / 100)}


def build(sheet: Worksheet) -> None:
    seams.state_seam(sheet)
    kind, force, n = sheet.values["joint"], sheet["force"], sheet["n"]

    sheet.heading(_("Calculation of the rivets"))
    sheet.say(_("Friction between the parts is ignored, and the rivets share the force equally."))
    shear, bearing = allowables.of_rivets(sheet)
    planes = seams.shear_planes(sheet)
    formula = root(4 * force / (planes * n * PI * shear))
    by_shear = sheet.step("d_shear", _("Diameter by the shear condition"), _("d_{s}"), formula, MILLIMETRE)
    sheet.slip(slips.RADIUS, formula, formula / 2)
    thickness = seams.bearing_thickness(sheet)
    formula_for_bearing = force / (n * thickness * bearing)
    by_bearing = sheet.step(
        "d_bearing", _("Diameter by the bearing condition"), _("d_{b}"), formula_for_bearing, MILLIMETRE
    )
    sheet.topic = "rivets"
    sheet.say(_("Both conditions must hold, so the larger value governs."))
    least = sheet.step(None, _("Least diameter"), "d_{min}", largest(by_shear, by_bearing), MILLIMETRE)
    sheet.slip(slips.LARGER_CAPACITY, least, smallest(by_shear, by_bearing))
    d = sheet.adopt(
        "d_standard",
        _("Standard rivet diameter"),
        "d",
        least,
        lambda size: next_size(RIVET_DIAMETERS, size),
        lead=series_lead(RIVET_DIAMETERS, least.value),
    )
    _allow_diameters(sheet, least, d)
    seams.remark_on_seam(sheet, d.value)
    seams.remark_on_count(sheet)
    results_table(sheet, (by_shear, by_bearing, d))
    sheet.say(seams.drawn_in_proportion())
    show_joint(sheet, "seam", _("The riveted seam"), seams.legend(kind), solved=True)

    names = {
        "least": at_least(sheet, least, d),
        "governing": governing(by_shear.value >= by_bearing.value),
        "d": sheet.state(d),
    }
    sheet.conclude(_("The rivets must be at least %(least)s in diameter, %(governing)s. We adopt %(d)s.") % names)
    seams.conclude_sheet_unchecked(sheet)


def _allow_diameters(sheet: Worksheet, least: Quantity, d: Quantity) -> None:
    """Where strength asks for less than the rule of proportion does, any standard size between the two is sound."""
    usual = usual_diameter(*seams.sheet_and_planes(sheet))
    most = found("", MILLIMETRE, (least,), lambda size: next_size(RIVET_DIAMETERS, max(size, usual)), "")
    sheet.allow_choice(
        d,
        such_that(RIVET_DIAMETERS.__contains__, slips.DIAMETER_NOT_MADE),
        not_under(least, slips.DIAMETER_TOO_SMALL),
        not_over(most, slips.DIAMETER_NEEDLESS),
    )


PROBLEM = Problem(
    key="seam-diameter",
    title=gettext_lazy("Rivet diameter for a seam"),
    aim=gettext_lazy("To choose a standard rivet diameter for a seam with a given number of rivets."),
    position=30,
    topic="seams",
    inputs=(
        seams.joint(),
        seams.FORCE,
        seams.SHEETS,
        *allowables.RIVET_INPUTS,
        *fields.measured(seams.COUNT_PER_SIDE, seams.FIRST_THICKNESS, seams.SECOND_THICKNESS),
    ),
    rules=(*allowables.RIVET_RULES, Rule("force", _no_rivet_carries)),
    version=2,
    build=build,
    ranges={
        "joint": "lap; one-cover; two-covers; multi",
        "force": "150…450",
        "n": "4; 6; 8; 9",
        "t1": "8…14",
        "t2": "8…12",
    },
    example={"joint": "lap", "force": 150, "n": 6, "t1": 8, "t2": 10, "allow_shear": 140, "allow_bearing": 320},
)
