"""The main lab: a truss bar of two channels, riveted through the webs to a gusset between them."""

import math
from dataclasses import replace

from django.utils.translation import gettext_lazy

from calculations import slips
from calculations.blocks import Cell, Span
from calculations.common import fields
from calculations.common.rivets import adopt_rivet_count, governing, rivet_area, seam_factor
from calculations.common.truss import RULES, describe_joint, remark_on_joint
from calculations.common.verdicts import allowable_force, conclude_allowable_force, conclude_as_built, conclude_strength
from calculations.expressions import Expression, Quantity, largest, smallest
from calculations.problem import Problem
from calculations.remedies.changes import Change
from calculations.section_inputs import ChannelInput
from calculations.sections import Channel, channels
from calculations.tolerance import at_most
from calculations.translating import gettext as _
from calculations.units import COUNT, KILONEWTON, MEGAPASCAL, MILLIMETRE, SQUARE_CENTIMETRE, SQUARE_MILLIMETRE
from calculations.worksheet import Worksheet

_AreaStep = tuple[str, str, str, Expression]

_MEASURED = (
    fields.DIAMETER,
    fields.RIVET_COUNT,
    fields.PITCH,
    fields.thickness("gusset_thickness", gettext_lazy("Gusset thickness"), "δ", usual=(4, 40)),
    fields.length("gusset_width", gettext_lazy("Gusset width"), "b", usual=(120, 1000)),
)
INPUTS = (
    fields.FORCE,
    ChannelInput(key="channel", label=gettext_lazy("Channel to GOST 8240-97")),
    fields.ALLOW_TENSION,
    fields.ALLOW_SHEAR,
    fields.ALLOW_BEARING,
    replace(fields.HOLES, default=3),
    *fields.measured(*_MEASURED),
)


def build(sheet: Worksheet) -> None:
    channel: Channel = sheet.values["channel"]
    area = Quantity("A", channel.area, SQUARE_CENTIMETRE, _("Cross-section area of one channel"), exact=True)
    web = Quantity("s", channel.s, MILLIMETRE, _("Web thickness of the channel"), exact=True)
    planes = Quantity("m", 2, COUNT, _("Number of shear planes of one rivet"), exact=True)
    sheet.slip(slips.SHEAR_PLANE, planes, 1)
    sheet.slip(slips.FLANGE, web, channel.t)

    if sheet.is_trial:
        remark_on_joint(sheet)
        _check_strength(sheet, area, web, planes)
        return

    sheet.heading(_("Given data"))
    force, section, *others = sheet.problem.given
    sheet.listing(
        _("The truss bar is two channels, back to back, riveted through their webs to a gusset between them. Given:"),
        (force, section, area, web, *others),
    )
    describe_joint(sheet)
    remark_on_joint(sheet)
    shear_governs = _count_rivets(sheet, web, planes)
    _sum_up(sheet, _check_strength(sheet, area, web, planes))
    _conclude(sheet, shear_governs)


def _count_rivets(sheet: Worksheet, web: Quantity, planes: Quantity) -> bool:
    """Returns whether shear governs."""
    d = sheet["d"]
    sheet.heading(_("Calculation of the rivets"))
    sheet.say(_("Friction between the parts is ignored, and the rivets share the force equally."))
    shear = sheet.step(
        "rivet_shear_capacity",
        _("Allowable force on one rivet in shear"),
        _("[F_{s}]"),
        planes * rivet_area(d) * sheet["allow_shear"],
        KILONEWTON,
    )
    sheet.topic = "bearing"
    gusset, webs = sheet["gusset_thickness"], 2 * web
    thinner = smallest(gusset, webs)
    bearing = sheet.step(
        "rivet_bearing_capacity",
        _("Allowable force on one rivet in bearing"),
        _("[F_{b}]"),
        d * thinner * sheet["allow_bearing"],
        KILONEWTON,
    )
    sheet.slip(slips.HANDOUT_GUSSET_BEARS, thinner, gusset)
    sheet.slip(slips.THICKER_SHEET, thinner, largest(gusset, webs))
    sheet.slip(slips.ONE_CHANNEL, webs, web)
    bearing_part = (
        _("The gusset is no thicker than the two webs together, so bearing is calculated for the gusset.")
        if at_most(sheet.values["gusset_thickness"], 2 * web.value)
        else _("The two webs together are thinner than the gusset, so bearing is calculated for the webs.")
    )
    if shear.value < bearing.value:
        choice = _("The force in shear is the smaller, so shear governs the number of rivets.")
    else:
        choice = _("The force in bearing is the smaller, so bearing governs the number of rivets.")
    sheet.precision.refine(
        (shear, bearing), lambda one, other: one != other or math.isclose(shear.value, bearing.value)
    )
    sheet.say(f"{bearing_part} {choice}")
    sheet.topic = "seams"
    weaker = smallest(shear, bearing)
    sheet.slip(slips.LARGER_CAPACITY, weaker, largest(shear, bearing))
    calculated = sheet.step(None, _("Calculated number of rivets"), _("n_{calc}"), sheet["force"] / weaker, COUNT)
    required = adopt_rivet_count(sheet, calculated)
    sheet.table(
        lead=_("The results for the rivets are gathered in table {number}."),
        caption=_("Calculation of the rivets"),
        columns=(
            (_("Allowable force in shear $[F_{s}]$, kN"), 1),
            (_("Allowable force in bearing $[F_{b}]$, kN"), 1),
            (_("Required number of rivets $n_{req}$"), 1),
        ),
        rows=((shear, bearing, required),),
    )
    return shear.value < bearing.value


def _check_strength(sheet: Worksheet, area: Quantity, web: Quantity, planes: Quantity) -> list[tuple[Cell, ...]]:
    """Returns the area, the stress and the check of each case."""
    d, n, holes, thickness = (sheet[key] for key in ("d", "n", "holes", "gusset_thickness"))
    sheared, pressed = planes * n * rivet_area(d), 2 * n * d * web
    bar_holes, gusset_holes = 2 * holes * d * web, holes * d
    bar = 2 * area - bar_holes
    sheet.slip(slips.HANDOUT_SHEAR_AREA, sheared, n * rivet_area(d))
    sheet.slip(slips.HANDOUT_ONE_WEB, pressed, n * d * web)
    sheet.slip(slips.ONE_CHANNEL, bar, area - holes * d * web, area - bar_holes, 2 * area - holes * d * web)
    for deducted, all_holes in ((bar_holes, 2 * n * d * web), (gusset_holes, n * d)):
        sheet.slip(slips.HOLES_KEPT, deducted, 0)
        sheet.slip(slips.ALL_HOLES, deducted, all_holes)
    gusset = (sheet["gusset_width"] - gusset_holes) * thickness
    figures: list[tuple[Cell, ...]] = []

    def check(key: str, name: str, load: str, area_step: _AreaStep, stress_step: tuple[str, str, str]) -> None:
        sheet.topic = load
        loaded_area = sheet.step(*area_step, SQUARE_MILLIMETRE)
        stress = sheet.step(*stress_step, sheet["force"] / loaded_area, MEGAPASCAL)
        figures.append((loaded_area, stress, sheet.check(key, name, stress, sheet[f"allow_{load}"])))

    sheet.heading(_("Strength check"))
    sheet.heading(_("Rivets"), level=2)
    sheet.say(
        _("The rivets work in shear: each is cut in two planes, where the faces of the gusset meet the channels' webs.")
    )
    check(
        "rivet_shear",
        _("the rivets in shear"),
        "shear",
        ("shear_area", _("Shear area of the rivets"), _("A_{s}"), sheared),
        ("shear_stress", _("Shear stress in the rivets"), _("τ_{s}")),
    )
    sheet.heading(_("Bar"), level=2)
    sheet.say(
        _(
            "The bar is in tension across its section weakened by a row of holes, and in bearing where "
            "the rivets press on the walls of the holes in both webs."
        )
    )
    check(
        "bar_tension",
        _("the bar in tension"),
        "tension",
        ("bar_net_area", _("Net area of the bar"), _("A_{net1}"), bar),
        ("bar_tension_stress", _("Tensile stress in the bar"), _("σ_{t1}")),
    )
    check(
        "bar_bearing",
        _("the bar in bearing"),
        "bearing",
        ("bar_bearing_area", _("Bearing area of the two webs"), _("A_{b1}"), pressed),
        ("bar_bearing_stress", _("Bearing stress in the bar"), _("σ_{b1}")),
    )
    sheet.say(
        _(
            "The areas $A_{s}$ and $A_{b1}$ are twice those in printed handouts, which count one shear plane and one "
            "web: here each rivet is cut in two planes and presses on the webs of both channels."
        )
    )
    sheet.heading(_("Gusset"), level=2)
    sheet.say(
        _(
            "The gusset is in tension across its section weakened by a row of holes, and in bearing on the walls of "
            "the holes, on the side towards the bar."
        )
    )
    check(
        "gusset_tension",
        _("the gusset in tension"),
        "tension",
        ("gusset_net_area", _("Net area of the gusset"), _("A_{net2}"), gusset),
        ("gusset_tension_stress", _("Tensile stress in the gusset"), _("σ_{t2}")),
    )
    check(
        "gusset_bearing",
        _("the gusset in bearing"),
        "bearing",
        ("gusset_bearing_area", _("Bearing area of the gusset"), _("A_{b2}"), n * d * thickness),
        ("gusset_bearing_stress", _("Bearing stress in the gusset"), _("σ_{b2}")),
    )
    return figures


def _sum_up(sheet: Worksheet, figures: list[tuple[Cell, ...]]) -> None:
    sheet.heading(_("The joint as a whole"), level=2)
    factor = seam_factor(sheet, sheet["pitch"], sheet["d"])
    allowable_force(sheet)
    names: tuple[tuple[Cell, ...], ...] = (
        (_("Rivets"), _("Shear")),
        (Span(_("Bar"), rows=2), _("Tension")),
        (_("Bearing"),),
        (Span(_("Gusset"), rows=2), _("Tension")),
        (_("Bearing"),),
    )
    sheet.table(
        lead=_("The strength check is summed up in table {number}."),
        caption=_("Strength check"),
        columns=(
            (_("Part"), 16),
            (_("Kind of deformation"), 19),
            (_("Area, mm²"), 16),
            (_("Stress, MPa"), 19),
            (_("Strength condition"), 30),
        ),
        rows=(
            *((*name, *row) for name, row in zip(names, figures, strict=True)),
            (Span(_("Seam strength factor $φ$"), columns=4), factor),
        ),
    )


def _conclude(sheet: Worksheet, shear_governs: bool) -> None:
    required, present = sheet["rivets_required"], sheet["n"]
    one_holds = all(at_most(sheet["force"].value, sheet[f"rivet_{by}_capacity"].value) for by in ("shear", "bearing"))
    reason = _("by the rule of design, though one would be strong enough") if one_holds else governing(shear_governs)
    needed = _("The required number of rivets is %(required)s, %(governing)s.") % {
        "required": sheet.show(required),
        "governing": reason,
    }
    enough = (
        _("The joint has %(n)s, which is enough.")
        if present.value >= required.value
        else _("The joint has %(n)s, which is not enough.")
    )
    sheet.conclude(f"{needed} {enough % {'n': sheet.show(present)}}")
    conclude_strength(sheet)
    conclude_allowable_force(sheet)
    conclude_as_built(
        sheet, _("The seam strength factor is %(factor)s.") % {"factor": sheet.state(sheet["seam_factor"])}
    )


PROBLEM = Problem(
    key="truss-gusset",
    title=gettext_lazy("Strength of the riveted joint of a truss bar and a gusset"),
    aim=gettext_lazy("To judge the strength of the riveted joint of a truss bar and a gusset."),
    objectives=(
        gettext_lazy("study how the riveted joint works"),
        gettext_lazy("find how each of its parts deforms"),
        gettext_lazy("find the required number of rivets"),
        gettext_lazy("check the strength of the rivets and of the parts that they join"),
        gettext_lazy("find the seam strength factor φ"),
    ),
    position=10,
    topic="shear",
    inputs=INPUTS,
    rules=RULES,
    build=build,
    version=2,
    added={"allowable_force": 2},
    changes=(
        Change(
            "channel",
            sizes=lambda values: channels(values["channel"].series),
            reluctance=1.5,
            measure=lambda channel: channel.area,
            label=gettext_lazy("Channel"),
        ),
        Change("n"),
        Change("d", reluctance=1.5),
        Change("holes", reluctance=2),
        Change("pitch"),
        Change("gusset_thickness"),
        Change("gusset_width"),
    ),
    ranges={
        "force": "350…600",
        "channel": "16У…27У",
        "d": "14…22",
        "n": "6; 9; 12; 15",
        "pitch": "50…90",
        "gusset_thickness": "8…14",
        "gusset_width": "300…500",
    },
    example={
        "force": 420,
        "channel": "20У",
        "allow_tension": 160,
        "allow_shear": 140,
        "allow_bearing": 320,
        "d": 18,
        "n": 9,
        "pitch": 70,
        "gusset_thickness": 12,
        "gusset_width": 340,
    },
)
