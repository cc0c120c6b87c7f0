"""The allowable load of a cantilever on four rivets in the limit state, by virtual work."""

import math

from django.utils.translation import gettext_lazy

from calculations.blocks import Display
from calculations.common import fields
from calculations.common.groups import remark_on_spacing
from calculations.common.rivets import millimetres, rivet_capacity
from calculations.common.statement import results_table, show_joint, state_inputs
from calculations.common.verdicts import conclude_unchecked
from calculations.expressions import Expression, Quantity, root
from calculations.inputs import NumberInput
from calculations.problem import Problem, Rule
from calculations.tolerance import at_most
from calculations.translating import gettext as _
from calculations.units import COUNT, KILONEWTON, MILLIMETRE, RATIO
from calculations.worksheet import Worksheet


def _holes_run_together(a: float, d: float) -> str | None:
    if at_most(a * math.sqrt(2), d):
        return _("The holes would run together: this distance must exceed %(limit)s.") % {
            "limit": millimetres(round(d / math.sqrt(2), 2))
        }
    return None


def build(sheet: Worksheet) -> None:
    a, b = sheet["a"], sheet["b"]
    state_inputs(
        sheet,
        _(
            "A cantilever is held by four rivets in single shear, each at a distance $a$ from the centre of the group. "
            "A vertical force acts at a distance $b$ beyond the right rivet."
        ),
    )
    show_joint(sheet, "joint", _("The cantilever and its rivets"))
    remark_on_spacing(sheet, a.value * math.sqrt(2))

    sheet.heading(_("Rigid-plastic calculation"))
    capacity = rivet_capacity(sheet, "rivet_capacity")
    sheet.topic = "eccentric"
    sheet.say(
        _(
            "The cantilever is taken as rigid and the rivets as rigid-plastic: each one that slips carries the force "
            "$Q$. As $Q$ comes from the allowable stress, the load that we find is an allowable one too."
        )
    )
    mechanism = _choose_mechanism(sheet)
    short = mechanism.value == 1
    limit, left = (_about_the_left_rivet if short else _about_an_inner_point)(sheet, capacity)
    offset = sheet["centre_offset"]
    sheet.figure(
        "collapse",
        lead=_("Figure {number} shows the forces on the rivets in the limit state."),
        caption=_("Forces on the rivets in the limit state"),
        legend=_("$O$ — centre of rotation"),
        solved=True,
    )

    sheet.heading(_("Comparison with the elastic calculation"))
    sheet.say(_("In the elastic stage the right rivet is loaded most, and is the first to reach $Q$."))
    label = _("Allowable load by the elastic calculation")
    elastic = sheet.step("elastic_load", label, _("[F_{el}]"), 4 * a * capacity / (2 * a + b), KILONEWTON)
    reserve = sheet.step(None, _("Ratio of the two allowable loads"), "K", limit / elastic, RATIO)
    results_table(sheet, (capacity, mechanism, offset, left, limit, elastic))

    names = {
        "limit": sheet.state(limit),
        "elastic": sheet.state(elastic),
        "reserve": sheet.show(reserve),
        "offset": sheet.state(offset),
    }
    how = (
        _("The cantilever then turns about the left rivet, and the other three carry their allowable force.")
        if short
        else _(
            "All four rivets then carry their allowable force, and the centre of rotation lies %(offset)s to the left "
            "of the group's centre."
        )
        % names
    )
    sheet.conclude(_("At the limit state of the rivets in shear, the allowable load is %(limit)s.") % names + " " + how)
    sheet.conclude(
        _("The elastic calculation allows %(elastic)s; the limit state allows %(reserve)s times as much.") % names
    )
    conclude_unchecked(sheet, [_("the holes in bearing"), _("the cantilever in bending")])


def _choose_mechanism(sheet: Worksheet) -> Quantity:
    label = _("Arm at which the centre of rotation leaves the left rivet")
    short = sheet.compare(sheet["b"], sheet.step(None, label, "b_{0}", sheet["a"] * root(2), MILLIMETRE))
    lead = (
        _("Since $b$ ≤ $b_{0}$, the cantilever turns about the left rivet and the other three slip: mechanism")
        if short
        else _(
            "Since $b$ > $b_{0}$, all four rivets slip, and the cantilever turns about a point between the left rivet "
            "and the centre: mechanism"
        )
    )
    label = _("Mechanism (1: three rivets slip; 2: all four)")
    return sheet.find("mechanism", label, "i", COUNT, (), lambda: 1 if short else 2, lead=lead, exact=True)


def _equate_work(sheet: Worksheet, arms: str, load_arm: Expression, rivet_arms: Expression) -> None:
    turn = Quantity("δθ", 0)
    opening = _("Turn the cantilever through a small angle $δθ$ about the centre of rotation $O$.")
    principle = _("By the principle of virtual work, the load does as much work as the rivets:")
    sheet.say(f"{opening} {arms} {principle}")
    of_load, of_rivets = Quantity("F", 0) * load_arm * turn, sheet["rivet_capacity"] * rivet_arms * turn
    sheet.blocks.append(Display((of_load, " = ", of_rivets)))


def _centre_offset(sheet: Worksheet, formula: Expression) -> Quantity:
    label = _("Distance from the group's centre to the centre of rotation")
    return sheet.step("centre_offset", label, "e", formula, MILLIMETRE)


def _limit_load(sheet: Worksheet, formula: Expression) -> Quantity:
    return sheet.step("limit_load", _("Allowable load at the limit state"), _("[F_{lim}]"), formula, KILONEWTON)


def _left_rivet_force(sheet: Worksheet, formula: Expression) -> Quantity:
    return sheet.step("left_rivet_force", _("Force on the left rivet"), "R_{1}", formula, KILONEWTON)


def _about_the_left_rivet(sheet: Worksheet, capacity: Quantity) -> tuple[Quantity, Quantity]:
    a, b = sheet["a"], sheet["b"]
    _centre_offset(sheet, a)
    arms = _("The load's arm is 2$a$ + $b$; the right rivet is 2$a$ from $O$, the upper and lower ones $a$√2 each.")
    _equate_work(sheet, arms, 2 * a + b, 2 * a + 2 * a * root(2))
    limit = _limit_load(sheet, 2 * (1 + root(2)) * a * capacity / (2 * a + b))
    sheet.say(_("The left rivet takes what is needed to balance the vertical forces."))
    return limit, _left_rivet_force(sheet, (1 + root(2)) * b * capacity / (2 * a + b))


def _about_an_inner_point(sheet: Worksheet, capacity: Quantity) -> tuple[Quantity, Quantity]:
    a, b, unknown = sheet["a"], sheet["b"], Quantity("e", 0)
    arms = _(
        "If $O$ lies a distance $e$ to the left of the group's centre, the load's arm is $a$ + $b$ + $e$; the left and "
        "right rivets are $a$ − $e$ and $a$ + $e$ from $O$, and the upper and lower ones √($a$²+$e$²)."
    )
    _equate_work(sheet, arms, a + b + unknown, 2 * a + 2 * root(a**2 + unknown**2))
    sheet.say(_("The true centre is the one that gives the least load, so we set d$F$/d$e$ to zero and find $e$."))
    e = _centre_offset(sheet, 2 * a**2 * (a + b) / (2 * a * b + b**2))
    limit = _limit_load(sheet, 2 * capacity * (a + root(a**2 + e**2)) / (a + b + e))
    sheet.say(
        _(
            "As a check, balance the vertical forces. Those of the left and right rivets cancel, so the upper and "
            "lower ones must carry the load."
        )
    )
    label = _("Sum of the vertical parts of their forces")
    sheet.step(None, label, "ΣR_{y}", 2 * capacity * e / root(a**2 + e**2), KILONEWTON)
    return limit, _left_rivet_force(sheet, capacity)


PROBLEM = Problem(
    key="cantilever-limit",
    title=gettext_lazy("Limit analysis of a cantilever on four rivets"),
    aim=gettext_lazy("To find the allowable eccentric load on four rivets, at the limit state and elastically."),
    position=80,
    version=2,
    topic="eccentric",
    inputs=(
        fields.ALLOW_SHEAR,
        *fields.measured(
            fields.length("a", gettext_lazy("Distance from the centre to each rivet"), "a", usual=(35, 300)),
            NumberInput(
                key="b",
                label=gettext_lazy("Distance from the right rivet to the force"),
                symbol="b",
                unit=MILLIMETRE,
                low=0,
                high=100_000,
                usual=(30, 1500),
            ),
            fields.DIAMETER,
        ),
    ),
    rules=(Rule("a", _holes_run_together),),
    build=build,
    ranges={"a": "60…120", "b": "50…300", "d": "14…24"},
    example={"a": 80, "b": 200, "d": 18, "allow_shear": 140},
)
