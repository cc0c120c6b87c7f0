"""A lap joint with front welds, flank welds or both."""

from dataclasses import replace

from django.utils.translation import gettext_lazy

from calculations.common import fields, welds
from calculations.common.rivets import millimetres
from calculations.common.statement import results_table, show_joint, state_inputs
from calculations.common.verdicts import allowable_force, at_least, conclude_allowable_force, conclude_strength
from calculations.expressions import Quantity, largest
from calculations.inputs import NumberInput
from calculations.problem import Problem, Rule
from calculations.remedies.changes import ROUND_LENGTHS, Change
from calculations.translating import gettext as _
from calculations.units import MEGAPASCAL, MILLIMETRE
from calculations.worksheet import Worksheet

FRONT = NumberInput(
    key="front_length",
    label=gettext_lazy("Total length of the front welds"),
    symbol=gettext_lazy("l_{front}"),
    unit=MILLIMETRE,
    low=0,
    high=100_000,
    usual=(40, 390),
    default=0,
)
FLANK = NumberInput(
    key="flank_length",
    label=gettext_lazy("Length of each of the two flank welds"),
    symbol=gettext_lazy("l_{flank}"),
    unit=MILLIMETRE,
    low=0,
    high=100_000,
    usual=(40, 390),
    optional=True,
    note=gettext_lazy("0 for none. Left blank, it is calculated."),
)
THICKNESS = replace(
    fields.thickness("thickness", gettext_lazy("Thickness of the strip"), "δ"),
    optional=True,
    note=gettext_lazy("If it is given, the leg and the overlap are compared with it."),
)


def _no_weld(front_length: float, flank_length: float | None) -> str | None:
    if flank_length is not None and front_length + flank_length < 1:
        return _("There is no weld: give a length, or leave this field blank to have it calculated.")
    return None


def build(sheet: Worksheet) -> None:
    force, front, to_find = sheet["force"], sheet["front_length"], sheet.values["flank_length"] is None
    state_inputs(
        sheet, _("A strip overlaps a plate and is joined to it by fillet welds."), without=welds.unused_inputs(sheet)
    )

    sheet.heading(_("Length of the welds"))
    allowed = welds.weld_allowable(sheet, "shear")
    sheet.say(
        _("A fillet weld is sheared through its throat, $β$·$k$, and the stress is taken as even along all the welds.")
    )
    throat = welds.throat(sheet)
    total = sheet.step(
        "total_length_required",
        _("Required total length of the welds"),
        _("l_{req}"),
        force / (throat * allowed),
        MILLIMETRE,
    )
    rest = (total - front) / 2
    if total.value < front.value:
        sheet.say(_("The front welds alone are long enough."))
    label = _("Required length of each flank weld")
    needed = sheet.step("flank_length_required", label, _("l_{flank.req}"), largest(rest, 0), MILLIMETRE)
    if to_find:
        lead = _("Rounding up to 5 mm, and taking at least 30 mm, we adopt")
        sheet.adopt("flank_length", str(FLANK.label), FLANK.symbol, needed, welds.buildable, lead=lead)
    flank = sheet["flank_length"]
    sheet.compare(needed, flank)

    sheet.heading(_("Strength check"))
    stress = sheet.step("stress", _("Stress in the weld"), "τ′", force / (throat * (front + 2 * flank)), MEGAPASCAL)
    sheet.check("weld", _("the weld"), stress, allowed)
    _remark(sheet, front.value, flank.value)
    if sheet.is_trial:
        return
    results_table(sheet, (allowed, total, needed, stress, allowable_force(sheet)))
    show_joint(sheet, "joint", _("The lap joint"), _("1 — strip; 2 — plate"), solved=to_find)

    present = Quantity("", front.value + 2 * flank.value, MILLIMETRE, exact=True)
    names = {"total": at_least(sheet, total, present), "flank": sheet.state(flank), "present": sheet.show(present)}
    required = _("With the given leg the force calls for welds at least %(total)s long in all.")
    actual = (
        _("We adopt two flank welds, each with %(flank)s; the welds then come to %(present)s.")
        if to_find
        else _("The joint's welds come to %(present)s.")
    )
    sheet.conclude(f"{required} {actual}" % names)
    conclude_strength(sheet, unchecked=[_("the strip or the plate in tension")])
    conclude_allowable_force(sheet)


def _remark(sheet: Worksheet, front: float, flank: float) -> None:
    for length in dict.fromkeys((front, flank)):
        welds.remark_on_length(sheet, length)
    welds.remark_on_fillet(sheet, flank)
    if not (thickness := sheet.values.get("thickness")):
        sheet.say(_("The strip's thickness is not given, so the leg and the overlap are not compared with it."))
        return
    welds.remark_on_leg(sheet, thickness)
    if flank:
        welds.remark_on_overlap(sheet, flank, thickness)
    else:
        text = _("With no flank welds the overlap is not known; it should be at least four thicknesses, %(least)s.")
        sheet.say(text % {"least": millimetres(welds.LEAST_OVERLAP * thickness)})


PROBLEM = Problem(
    key="weld-fillet",
    title=gettext_lazy("Strength of fillet welds in a lap joint"),
    aim=gettext_lazy("To find the length of front and flank welds for a given force, and to check them."),
    position=110,
    topic="welds",
    inputs=(welds.FORCE, welds.THROAT, *welds.FILLET_METAL, THICKNESS, welds.LEG, *fields.measured(FRONT, FLANK)),
    rules=(*welds.FILLET_RULES, Rule("flank_length", _no_weld)),
    build=build,
    version=2,
    added={"allowable_force": 2},
    changes=(
        welds.LEG_CHANGE,
        Change("flank_length"),
        # A front weld is as long as the strip is wide.
        Change("front_length", lambda values: ROUND_LENGTHS if values["front_length"] else (), reluctance=2),
        Change("thickness", reluctance=2),
    ),
    ranges={
        "force": "120…300",
        "process": "; ".join(welds.FACTORS),
        "leg": "5…10",
        "front_length": "80…160",
        "flank_length": "80…200",
    },
    example={
        "force": 150,
        "leg": 8,
        "front_length": 100,
        "flank_length": 110,
        "allow_tension": 160,
        "process": "manual-e42",
    },
)
