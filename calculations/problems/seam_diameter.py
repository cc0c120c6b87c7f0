"""Which rivet diameter a seam with a given number of rivets needs."""

import math

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculations import slips
from calculations.common import fields, seams
from calculations.common.rivets import governing, millimetres
from calculations.common.sizes import RIVET_DIAMETERS, next_size
from calculations.common.statement import results_table, show_joint, state_inputs
from calculations.expressions import PI, largest, root, smallest
from calculations.problem import Problem, Rule
from calculations.tolerance import at_most
from calculations.units import MILLIMETRE
from calculations.worksheet import Worksheet


def _no_rivet_carries(
    joint: str, force: float, n: int, t1: float, t2: float, sheets: int | None, allow_shear: float, allow_bearing: float
) -> str | None:
    planes, thickness = seams.planes_and_thickness(joint, t1, t2, sheets)
    d = RIVET_DIAMETERS[-1]
    most = n * min(planes * math.pi * d**2 / 4 * allow_shear, d * thickness * allow_bearing) / 1000
    if at_most(force, most):
        return None
    message = _("No standard rivet carries this load: with the largest, %(d)s, the seam takes %(most)s. Add rivets.")
    return message % {"d": millimetres(d), "most": seams.FORCE.show(math.floor(most * 100) / 100)}


def build(sheet: Worksheet) -> None:
    kind, force, n = sheet.values["joint"], sheet["force"], sheet["n"]
    state_inputs(sheet, seams.situation(kind))

    sheet.heading(_("Calculation of the rivets"))
    sheet.say(_("Friction between the parts is ignored, and the rivets share the force equally."))
    planes = seams.shear_planes(sheet)
    formula = root(4 * force / (planes * n * PI * sheet["allow_shear"]))
    by_shear = sheet.step("d_shear", _("Diameter by the shear condition"), _("d_{s}"), formula, MILLIMETRE)
    sheet.slip(slips.RADIUS, formula, formula / 2)
    thickness = seams.bearing_thickness(sheet)
    formula_for_bearing = force / (n * thickness * sheet["allow_bearing"])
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
        lead=_("From the usual series we adopt the next size,"),
    )
    seams.remark_on_seam(sheet, d.value)
    if n.value < 2:
        sheet.remark(_("With a single rivet the parts can turn."))
    results_table(sheet, (by_shear, by_bearing, d))
    show_joint(sheet, "seam", _("The riveted seam"), seams.legend(kind), solved=True)

    names = {
        "least": sheet.show(least),
        "governing": governing(by_shear.value >= by_bearing.value),
        "d": sheet.state(d),
    }
    sheet.conclude(_("The rivets must be at least %(least)s in diameter, %(governing)s. We adopt %(d)s.") % names)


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
        fields.ALLOW_SHEAR,
        fields.ALLOW_BEARING,
        *fields.measured(seams.COUNT_PER_SIDE, seams.FIRST_THICKNESS, seams.SECOND_THICKNESS),
    ),
    rules=(Rule("force", _no_rivet_carries),),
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
