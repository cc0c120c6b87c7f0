"""Rivets that are pulled along their axes, so that their heads may be torn off."""

from dataclasses import replace

from django.utils.translation import gettext_lazy

from calculations import slips
from calculations.common import fields
from calculations.common.rivets import LEAST_RIVETS, adopt_rivet_count, rivet_area
from calculations.common.statement import results_table, state_inputs
from calculations.common.verdicts import conclude_strength
from calculations.problem import Problem
from calculations.remedies.changes import Change
from calculations.translating import gettext as _
from calculations.units import COUNT, MEGAPASCAL
from calculations.worksheet import Worksheet


def build(sheet: Worksheet) -> None:
    force, count, allowed, area = sheet["force"], sheet["n"], sheet["allow_tension"], rivet_area(sheet["d"])
    state_inputs(sheet, _("A hanger is riveted under a plate and pulled away from it, along the axes of the rivets."))
    sheet.figure(
        "joint",
        lead=_("Figure {number} shows the joint. Only the rivets' size and number are given; the rest is generic."),
        caption=_("The hanger and its rivets"),
        legend=_("1 — plate; 2 — hanger; 3 — rivets"),
    )
    if count.value < LEAST_RIVETS:
        sheet.remark(_("On a single rivet the hanger can turn: a joint should have at least two."))

    sheet.heading(_("Strength check"))
    sheet.say(
        _(
            "The force passes through the centre of the group, so the rivets share it equally. A head is torn off "
            "across the shank just under it, so the area that counts is the shank's."
        )
    )
    sheet.slip(slips.BOTH_HEADS, area, 2 * area)
    stress = sheet.step("stress", _("Tensile stress in the shanks"), "σ", force / (count * area), MEGAPASCAL)
    sheet.check("head", _("the rivets in tension under their heads"), stress, allowed)

    sheet.heading(_("Required number of rivets"))
    label = _("Number of rivets by the tear-off condition")
    required = adopt_rivet_count(sheet, sheet.step(None, label, _("n_{calc}"), force / (area * allowed), COUNT))
    results_table(sheet, (stress, required))

    text = _("With this diameter the required number of rivets is %(required)s, and the joint has %(present)s.")
    sheet.conclude(text % {"required": sheet.state(required), "present": sheet.state(count)})
    conclude_strength(sheet, unchecked=[_("the hanger or the plate")])


PROBLEM = Problem(
    key="rivet-tension",
    title=gettext_lazy("Rivets in tension: tearing off the heads"),
    aim=gettext_lazy("To check rivets that are pulled along their axes, and find how many the force calls for."),
    position=75,
    topic="shear",
    inputs=(
        replace(fields.FORCE, label=gettext_lazy("Force along the axes of the rivets"), usual=(15, 600)),
        replace(fields.ALLOW_TENSION, label=gettext_lazy("Allowable tensile stress of the rivets"), usual=(40, 300)),
        *fields.measured(fields.DIAMETER, fields.RIVET_COUNT),
    ),
    build=build,
    changes=(Change("n"), Change("d", reluctance=2)),
    ranges={"force": "40…200", "allow_tension": "80; 90; 100", "d": "12…22", "n": "4; 6; 8; 9"},
    example={"force": 95, "allow_tension": 90, "d": 16, "n": 6},
)
