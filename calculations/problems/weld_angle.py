"""Flank welds that join one or two angles to a gusset, shared so that their resultant passes through the centroid."""

from dataclasses import replace

from django.utils.translation import gettext_lazy

from calculations import slips
from calculations.common import fields, welds
from calculations.common.rivets import millimetres
from calculations.common.statement import results_table, show_joint, state_inputs
from calculations.common.verdicts import at_least, conclude_strength, conclude_unchecked
from calculations.expressions import Quantity
from calculations.inputs import NumberInput
from calculations.problem import Problem, Rule
from calculations.remedies.changes import Change
from calculations.section_inputs import AngleInput
from calculations.sections import Angle, angles
from calculations.tolerance import at_most
from calculations.translating import gettext as _
from calculations.units import COUNT, MEGAPASCAL, MILLIMETRE, SQUARE_CENTIMETRE
from calculations.worksheet import Worksheet

_UNLESS_TABULATED = gettext_lazy("Only if no angle is named.")
WIDTH = replace(
    fields.length("b", gettext_lazy("Width of the angle's leg"), "b", (30, 250), 1000),
    optional=True,
    note=_UNLESS_TABULATED,
)
CENTROID = replace(
    fields.length("z0", gettext_lazy("Distance from the heel to the centroid"), "z_{0}", (8, 70), 500),
    optional=True,
    note=_UNLESS_TABULATED,
)


def _no_section(angle: Angle | None, b: float | None, z0: float | None) -> str | None:
    return _("Name an angle, or give both b and z0.") if angle is None and (b is None or z0 is None) else None


def _centroid_misplaced(angle: Angle | None, b: float | None, z0: float | None) -> str | None:
    if angle is None and b and z0 and at_most(b / 2, z0):
        return _("An angle's centroid is nearer its heel: this must be under b/2 = %(limit)s.") % {
            "limit": millimetres(b / 2)
        }
    return None


def build(sheet: Worksheet) -> None:
    angle: Angle | None = sheet.values["angle"]
    tabulated = [
        Quantity(item.symbol, value, MILLIMETRE, item.label, exact=True)
        for item, value in (((WIDTH, angle.b), (CENTROID, angle.z0)) if angle else ())
    ]
    width, centroid = sheet.geometry["section"] = tabulated or [sheet["b"], sheet["z0"]]
    situation = _(
        "A bar of equal angles is joined to a gusset by flank welds along the heel and the toe of each angle."
    )
    unused = {*welds.unused_inputs(sheet), "b", "z0"} - {"allow_tension"} if angle else welds.unused_inputs(sheet)
    area = None
    if angle and sheet.values["allow_tension"]:
        area = Quantity("A", angle.area, SQUARE_CENTIMETRE, _("Cross-section area of one angle"), exact=True)
    state_inputs(sheet, situation, *tabulated, *filter(None, [area]), without=unused)
    stresses = [_check_angles(sheet, area)] if area else []

    sheet.heading(_("Length of the welds"))
    allowed = welds.weld_allowable(sheet, "shear")
    formula = sheet["force"] / (sheet["angles"] * welds.throat(sheet) * allowed)
    total = sheet.step("total_length", _("Total length of the welds of one angle"), "l", formula, MILLIMETRE)
    sheet.say(
        _(
            "The force acts through the centroid, nearer the heel. So that it does not bend the joint, the welds are "
            "made inversely proportional to their distances from it."
        )
    )
    toe = sheet.step(
        "toe_length", _("Length of the weld at the toe"), _("l_{toe}"), total * centroid / width, MILLIMETRE
    )
    heel = sheet.step("heel_length", _("Length of the weld at the heel"), _("l_{heel}"), total - toe, MILLIMETRE)
    sheet.slip(slips.HEEL_AND_TOE, toe, total * (width - centroid) / width)
    sheet.slip(slips.HEEL_AND_TOE, heel, total * centroid / width)
    lead = _("Rounding up to 5 mm, and taking at least 30 mm, we get at the heel")
    at_heel = sheet.adopt(None, _("Rounded length at the heel"), "l_{1}", heel, welds.buildable, lead=lead)
    at_toe = sheet.adopt(
        None, _("Rounded length at the toe"), "l_{2}", toe, welds.buildable, lead=_("Likewise at the toe we get")
    )
    sheet.geometry["welds"] = (at_heel, at_toe)
    welds.remark_on_fillet(sheet, at_heel.value)
    can_be_laid = angle is None or welds.remark_on_leg(sheet, angle.t)
    if angle and can_be_laid and sheet.values["leg"] > angle.t:
        sheet.say(_("The leg is a little over the angle's thickness, so at the toe the edge has to be built up."))
    if sheet.is_trial:
        return
    results_table(sheet, (*stresses, allowed, total, heel, toe, at_heel, at_toe))
    show_joint(sheet, "joint", _("The angle on the gusset"), _("1 — angle; 2 — gusset"), solved=True)

    names = {"total": at_least(sheet, total), "heel": sheet.state(at_heel), "toe": sheet.state(at_toe)}
    required = _("With the given leg each angle needs welds at least %(total)s long in all.")
    adopted = (
        _("We adopt %(heel)s at the heel and %(toe)s at the toe.")
        if sheet.holds and can_be_laid
        else _("That gives %(heel)s at the heel and %(toe)s at the toe, but the joint cannot be accepted as it is.")
    )
    sheet.conclude(f"{required} {adopted}" % names)
    if area:
        conclude_strength(sheet, unchecked=[_("the gusset")])
    else:
        conclude_unchecked(sheet, [_("the angle bar in tension"), _("the gusset")])


def _check_angles(sheet: Worksheet, area: Quantity) -> Quantity:
    sheet.heading(_("Strength of the bar"))
    sheet.say(_("Welds make no holes, so the whole section carries the force."))
    formula = sheet["force"] / (sheet["angles"] * area)
    stress = sheet.step("angle_stress", _("Tensile stress in the bar"), _("σ_{t}"), formula, MEGAPASCAL)
    sheet.check("angle_tension", _("the angle bar in tension"), stress, sheet["allow_tension"])
    return stress


PROBLEM = Problem(
    key="weld-angle",
    title=gettext_lazy("Welds of an angle to a gusset"),
    aim=gettext_lazy("To share the length of the flank welds between the heel and the toe of an angle."),
    position=120,
    topic="welds",
    inputs=(
        welds.FORCE,
        NumberInput(
            key="angles", label=gettext_lazy("Number of angles"), symbol="n", unit=COUNT, low=1, high=2, default=2
        ),
        AngleInput(key="angle", label=gettext_lazy("Angle to GOST 8509-93"), optional=True),
        WIDTH,
        CENTROID,
        welds.THROAT,
        *welds.FILLET_METAL,
        welds.LEG,
    ),
    rules=(*welds.FILLET_RULES, Rule("angle", _no_section), Rule("z0", _centroid_misplaced)),
    build=build,
    version=2,
    added={"angle_stress": 2, "angle_tension": 2},
    changes=(
        Change("angle", lambda _values: angles(), measure=lambda angle: angle.area, label=gettext_lazy("Angle")),
        Change("angles", reluctance=1.5),
        welds.LEG_CHANGE,
    ),
    ranges={
        "force": "200…450",
        "angle": "75×6; 80×8; 90×8; 100×8; 100×10",
        "process": "; ".join(welds.FACTORS),
        "leg": "5…8",
    },
    example={"force": 300, "angle": "90x8", "leg": 7, "allow_tension": 160, "process": "manual-e42a"},
)
