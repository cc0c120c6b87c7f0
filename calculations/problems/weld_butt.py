"""A butt weld across two plates."""

from dataclasses import replace

from django.utils.translation import gettext_lazy

from calculations.common import fields, welds
from calculations.common.statement import results_table, show_joint, state_inputs
from calculations.common.verdicts import allowable_force, at_least, conclude_allowable_force, conclude_strength
from calculations.inputs import ChoiceInput
from calculations.problem import Problem
from calculations.remedies.changes import Change
from calculations.translating import gettext as _
from calculations.units import MEGAPASCAL, MILLIMETRE
from calculations.worksheet import Worksheet


def build(sheet: Worksheet) -> None:
    force, thickness = sheet["force"], sheet["thickness"]
    state_inputs(sheet, _("Two plates are joined end to end by a weld through their whole thickness."))
    show_joint(sheet, "joint", _("The butt joint"), _("1 — plates; 2 — weld"))
    welds.remark_on_length(sheet, sheet.values["length"])

    sheet.heading(_("Strength check"))
    allowed = welds.weld_allowable(sheet, sheet.values["load"])
    sheet.say(_("The weld is taken to be as thick as the plates: its reinforcement is ignored."))
    stress = sheet.step("stress", _("Stress in the weld"), "σ′", force / (thickness * sheet["length"]), MEGAPASCAL)
    sheet.check("weld", _("the weld"), stress, allowed)
    sheet.say(
        _(
            "The plates have the same section as the weld and an allowable stress that is no lower, so their stress "
            "needs no check of its own."
        )
    )
    needed = sheet.step(
        "length_required", _("Required length of the weld"), _("l_{req}"), force / (thickness * allowed), MILLIMETRE
    )
    results_table(sheet, (allowed, stress, needed, allowable_force(sheet)))

    text = _("At the given thickness the force calls for a weld at least %(length)s long.")
    sheet.conclude(text % {"length": at_least(sheet, needed, sheet["length"])})
    conclude_strength(sheet, unchecked=[_("the plates for buckling")] if sheet.values["load"] == "compression" else [])
    conclude_allowable_force(sheet)


PROBLEM = Problem(
    key="weld-butt",
    title=gettext_lazy("Strength of a butt weld"),
    aim=gettext_lazy("To check a butt weld and find the length that the force calls for."),
    position=100,
    topic="welds",
    inputs=(
        replace(welds.FORCE, label=gettext_lazy("Axial force")),
        ChoiceInput(
            key="load",
            label=gettext_lazy("Kind of load"),
            choices={"tension": gettext_lazy("tension"), "compression": gettext_lazy("compression")},
        ),
        welds.BASE_METAL,
        welds.PROCESS,
        welds.GAMMA,
        *fields.measured(
            fields.thickness("thickness", gettext_lazy("Thickness of the plates"), "δ"),
            fields.length("length", gettext_lazy("Length of the weld"), "l", usual=(60, 590), high=100_000),
        ),
    ),
    build=build,
    version=2,
    added={"allowable_force": 2},
    changes=(Change("length"), Change("thickness", reluctance=1.2)),
    ranges={
        "force": "100…400",
        "load": "tension; compression",
        "process": "; ".join(welds.FACTORS),
        "thickness": "6…14",
        "length": "100…250",
    },
    example={
        "force": 150,
        "load": "tension",
        "thickness": 10,
        "length": 120,
        "allow_tension": 160,
        "process": "manual-e42",
    },
)
