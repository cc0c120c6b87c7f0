"""What the welded joints share."""

from dataclasses import replace

from django.utils.translation import gettext_lazy

from calculations import slips
from calculations.common import fields
from calculations.common.rivets import millimetres
from calculations.expressions import Expression, Quantity
from calculations.formatting import format_number
from calculations.inputs import ChoiceInput, NumberInput
from calculations.problem import Rule
from calculations.remedies.changes import Change
from calculations.tolerance import at_most, round_up
from calculations.translating import gettext as _
from calculations.units import MEGAPASCAL, RATIO
from calculations.worksheet import Worksheet

SHORTEST, LONGEST_IN_LEGS, LEAST_LEG = 30, 60, 3
THICKEST_LEG, LEAST_OVERLAP = 1.2, 4
"""In thicknesses of the part."""
LEG_CHANGE = Change("leg", (3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 22, 25))

FACTORS = {
    "automatic": {"tension": 1, "compression": 1, "shear": 0.65},
    "manual-e42a": {"tension": 1, "compression": 1, "shear": 0.65},
    "manual-e42": {"tension": 0.9, "compression": 1, "shear": 0.6},
}
"""A weld's allowable stress, as a share of the base metal's in tension."""

FORCE = replace(fields.FORCE, usual=(20, 1900))
BASE_METAL = replace(fields.ALLOW_TENSION, label=gettext_lazy("Allowable tensile stress of the base metal"))
PROCESS = ChoiceInput(
    key="process",
    label=gettext_lazy("Welding process"),
    choices={
        "automatic": gettext_lazy("automatic or semi-automatic, under flux"),
        "manual-e42a": gettext_lazy("manual, electrodes Э42А or Э50А"),
        "manual-e42": gettext_lazy("manual, electrodes Э42 or Э50"),
    },
)
GAMMA = NumberInput(
    key="gamma", label=gettext_lazy("Factor for a varying load"), symbol="γ", low=0.01, high=1, default=1
)
LEG = replace(fields.length("leg", gettext_lazy("Leg of the weld"), "k", usual=(2.5, 24), high=100), measured=True)
THROAT = NumberInput(
    key="throat", label=gettext_lazy("Throat, as a share of the leg"), symbol="β", low=0.1, high=1.5, default=0.7
)
FILLET_METAL = (
    replace(BASE_METAL, optional=True),
    replace(PROCESS, optional=True),
    GAMMA,
    replace(
        fields.stress("allow_weld", gettext_lazy("Allowable shear stress of the weld, if known"), "[τ′]", (40, 300)),
        optional=True,
    ),
)


def _unless_known(missing: object, allow_weld: float | None) -> str | None:
    return _("Fill in this value, or give the weld's allowable stress.") if missing is None is allow_weld else None


FILLET_RULES = (
    Rule("allow_tension", lambda allow_tension, allow_weld: _unless_known(allow_tension, allow_weld)),
    Rule("process", lambda process, allow_weld: _unless_known(process, allow_weld)),
)


def unused_inputs(sheet: Worksheet) -> tuple[str, ...]:
    return ("allow_tension", "process", "gamma") if sheet.values["allow_weld"] else ()


def weld_allowable(sheet: Worksheet, load: str) -> Quantity:
    sheet.topic = "welds"
    if sheet.values.get("allow_weld"):
        sheet.results["allow_weld"] = sheet.values["allow_weld"]
        return sheet["allow_weld"]
    share = Quantity(
        "ψ",
        FACTORS[sheet.values["process"]][load],
        RATIO,
        _("Factor for the welding process and the kind of load"),
        exact=True,
    )
    symbol = "[τ′]" if load == "shear" else "[σ′]"
    formula = sheet["gamma"] * share * sheet["allow_tension"]
    return sheet.step("allow_weld", _("Allowable stress of the weld"), symbol, formula, MEGAPASCAL)


def throat(sheet: Worksheet) -> Expression:
    sheet.slip(slips.LEG, sheet["throat"], 1)
    return sheet["throat"] * sheet["leg"]


def buildable(length: float) -> float:
    return max(SHORTEST, round_up(length, 5))


def remark_on_length(sheet: Worksheet, length: float) -> None:
    if 0 < length < SHORTEST:
        sheet.remark(
            _("A weld %(length)s long is too short to rely on: the usual least is 30 mm.")
            % {"length": millimetres(length)}
        )


def remark_on_fillet(sheet: Worksheet, flank: float) -> None:
    leg = sheet.values["leg"]
    if leg < LEAST_LEG:
        sheet.remark(_("The leg of the weld, %(leg)s, is under the usual least of 3 mm.") % {"leg": millimetres(leg)})
    if not at_most(flank, LONGEST_IN_LEGS * leg):
        text = _("A flank weld of %(length)s is longer than 60 legs (%(limit)s), so it is loaded unevenly.")
        sheet.remark(text % {"length": millimetres(flank), "limit": millimetres(LONGEST_IN_LEGS * leg)})
    if sheet.values["gamma"] < 1:
        sheet.say(_("Lap joints bear alternating loads badly; a butt joint would suit them better."))


def remark_on_leg(sheet: Worksheet, thickness: float) -> bool:
    """Returns whether the weld can be laid along a part so thick."""
    leg = sheet.values["leg"]
    if at_most(leg, THICKEST_LEG * thickness):
        return True
    ratio = format_number(round_up(leg / thickness, 0.01))
    text = _(
        "The leg, %(leg)s, is %(ratio)s times the thickness of the part (%(thickness)s): a weld with a leg over "
        "1.2 thicknesses cannot be laid."
    )
    sheet.remark(text % {"leg": millimetres(leg), "ratio": ratio, "thickness": millimetres(thickness)})
    return False


def remark_on_overlap(sheet: Worksheet, overlap: float, thickness: float) -> None:
    if not at_most(LEAST_OVERLAP * thickness, overlap):
        names = {"overlap": millimetres(overlap), "least": millimetres(LEAST_OVERLAP * thickness)}
        sheet.remark(_("The overlap, %(overlap)s, is under the usual four thicknesses (%(least)s).") % names)
