"""The limit load of a cantilever held by four rivets, by virtual work."""

import math

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculations.common import fields
from calculations.common.rivets import millimetres, rivet_capacity
from calculations.common.statement import results_table, show_joint, state_inputs
from calculations.expressions import Expression, Quantity, root
from calculations.inputs import NumberInput
from calculations.problem import Problem, Rule
from calculations.tolerance import at_most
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
    if not at_most(3 * sheet.values["d"], a.value * math.sqrt(2)):
        sheet.remark(_("Some rivets stand closer than the usual 3$d$."))

    sheet.heading(_("Limit load"))
    capacity = rivet_capacity(sheet, "rivet_capacity")
    sheet.topic = "eccentric"
    sheet.say(
        _(
            "The cantilever is taken as rigid and the rivets as rigid-plastic: each one that slips carries the force "
            "$Q$."
        )
    )
    border = sheet.step(None, _("Arm at which the mechanism changes"), "b_{0}", a * root(2), MILLIMETRE)
    short = sheet.compare(b, border)
    lead = (
        _("Since $b$ ≤ $b_{0}$, the cantilever turns about the left rivet and the other three are sheared: mechanism")
        if short
        else _(
            "Since $b$ > $b_{0}$, all four rivets are sheared, and the cantilever turns about a point between the "
            "left rivet and the centre: mechanism"
        )
    )
    label = _("Mechanism (1: three rivets shear; 2: all four)")
    mechanism = sheet.find("mechanism", label, "i", COUNT, (), lambda: 1 if short else 2, lead=lead, exact=True)
    offset, limit, left = _by_virtual_work(sheet, capacity, short)

    sheet.heading(_("Comparison with the elastic calculation"))
    label = _("Greatest load in the elastic stage")
    elastic = sheet.step("elastic_load", label, _("F_{el}"), 4 * a * capacity / (2 * a + b), KILONEWTON)
    reserve = sheet.step(None, _("Plastic reserve"), "K", limit / elastic, RATIO)
    results_table(sheet, (capacity, mechanism, offset, left, limit, elastic))
    sheet.figure(
        "collapse",
        lead=_("Figure {number} shows the forces on the rivets at collapse."),
        caption=_("Forces on the rivets at collapse"),
        legend=_("$O$ — centre of rotation"),
        solved=True,
    )

    names = {
        "limit": sheet.state(limit),
        "elastic": sheet.state(elastic),
        "reserve": sheet.show(reserve),
        "offset": sheet.state(offset),
    }
    how = (
        _("The cantilever turns about the left rivet, which stays whole.")
        if short
        else _("All four rivets are sheared; the centre of rotation lies %(offset)s to the left of the group's centre.")
        % names
    )
    sheet.conclude(_("The limit load is %(limit)s.") % names + " " + how)
    sheet.conclude(
        _("The elastic calculation gives %(elastic)s, so the limit load is %(reserve)s times as large.") % names
    )


def _by_virtual_work(sheet: Worksheet, capacity: Quantity, short: bool) -> tuple[Quantity, Quantity, Quantity]:
    a, b = sheet["a"], sheet["b"]
    label = _("Distance from the group's centre to the centre of rotation")
    offset = sheet.step(
        "centre_offset", label, "e", a if short else 2 * a**2 * (a + b) / (2 * a * b + b**2), MILLIMETRE
    )
    left: Expression
    if short:
        sheet.say(_("In a small turn the work of the load equals that of the three sheared rivets."))
        load, left = 2 * (1 + root(2)) * a * capacity / (2 * a + b), (1 + root(2)) * b * capacity / (2 * a + b)
    else:
        sheet.say(_("The forces of the left and right rivets cancel, and the upper and lower ones balance the load."))
        sine = sheet.step(
            None,
            _("Sine of the angle between their forces and the horizontal"),
            "sin α",
            offset / root(offset**2 + a**2),
            RATIO,
        )
        load, left = 2 * capacity * sine, capacity
    return (
        offset,
        sheet.step("limit_load", _("Limit load"), _("F_{lim}"), load, KILONEWTON),
        sheet.step("left_rivet_force", _("Force on the left rivet"), "R_{1}", left, KILONEWTON),
    )


PROBLEM = Problem(
    key="cantilever-limit",
    title=gettext_lazy("Limit load of a cantilever on four rivets"),
    aim=gettext_lazy("To find the load at which four rivets under an eccentric force give way, and how they do."),
    position=80,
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
