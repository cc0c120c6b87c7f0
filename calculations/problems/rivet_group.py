"""Any group of rivets under a force and a moment in its plane: elastic, and rigid-plastic."""

import math
from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext_lazy

from calculations import slips
from calculations.common import fields, groups, seams
from calculations.common.group_limit import limit_factor, moment_about
from calculations.common.rivets import millimetres, remark_on_diameter, rivet_area, rivet_capacity
from calculations.common.statement import results_table, show_joint, state_inputs, strength_table
from calculations.common.verdicts import conclude_as_built, conclude_strength
from calculations.expressions import PI, Quantity, largest, root, smallest
from calculations.inputs import NumberInput
from calculations.points import FARTHEST, Points, PointsInput
from calculations.problem import Problem, Rule
from calculations.remedies.changes import Change
from calculations.text import Text
from calculations.tolerance import at_most
from calculations.translating import gettext as _
from calculations.units import (
    COUNT,
    KILONEWTON,
    KILONEWTON_METRE,
    MEGAPASCAL,
    MILLIMETRE,
    RATIO,
    SQUARE_MILLIMETRE,
    Unit,
)
from calculations.worksheet import Worksheet

LEAST_LOAD = 0.001
MOST_TABULATED, MOST_LOADED = 20, 8
"""A group that is larger than the first has only its most loaded rivets tabulated and numbered."""
GIVEN_LOAD = Quantity("", 1, exact=True)


def _signed(key: str, label: Text, symbol: Text, unit: Unit, most: float, usual: float) -> NumberInput:
    return NumberInput(
        key=key, label=label, symbol=symbol, unit=unit, low=-most, high=most, usual=(-usual, usual), default=0
    )


def _holes_run_together(rivets: Points, d: float) -> str | None:
    distance, one, other = groups.closest(rivets)
    if at_most(distance, d):
        message = _("The holes of rivets %(one)s and %(other)s would run together: they must be more than %(d)s apart.")
        return message % {"one": one, "other": other, "d": millimetres(d)}
    return None


def _no_load(force_x: float, force_y: float, moment: float) -> str | None:
    return (
        _("There is no load: give a force or a moment.")
        if max(map(abs, (force_x, force_y, moment))) < LEAST_LOAD
        else None
    )


def _tidy(value: float) -> float:
    """Drops the float noise of sums that cancel."""
    return round(value, 9) + 0.0


def build(sheet: Worksheet) -> None:
    rivets: Points = sheet.values["rivets"]
    count = Quantity("n", len(rivets), COUNT, _("Number of rivets"), exact=True)
    situation = _(
        "A rigid plate is held by a group of equal rivets and loaded in its plane. The $x$ axis runs right, the $y$ "
        "axis up."
    )
    state_inputs(sheet, situation, count)
    show_joint(sheet, "joint", _("The group of rivets and its load"))
    remark_on_diameter(sheet, sheet.values["d"], sheet.values["t1"], sheet.values["shear_planes"])
    groups.remark_on_spacing(sheet, groups.closest(tuple(rivets))[0])

    sheet.heading(_("The load at the centroid"))
    sheet.topic = "eccentric"
    x, y = (_centroid(sheet, axis, [rivet[index] for rivet in rivets], count) for index, axis in enumerate("xy"))
    moment = moment_about(sheet, x, y, "M", _("Moment about the centroid"))
    arms = [complex(_tidy(across - x.value), _tidy(up - y.value)) for across, up in rivets]

    sheet.heading(_("Elastic calculation"))
    number, most = _share_elastically(sheet, arms, moment, count)
    sheet.heading(_("Strength check"))
    _check(sheet, most)
    if sheet.is_trial:
        return
    sheet.heading(_("Allowable load by the elastic calculation"))
    in_shear, allowed, elastic = _allowable_load(sheet, most)
    sheet.heading(_("Rigid-plastic calculation"))
    limit = limit_factor(sheet, complex(x.value, y.value), moment, count, in_shear, allowed)
    for factor in (elastic, limit):
        sheet.compare(GIVEN_LOAD, factor)
    results_table(sheet, (most, sheet["d_shear"], sheet["elastic_factor"], elastic, sheet["plastic_factor"], limit))

    sheet.conclude(_("Rivet %(number)s is loaded most: %(force)s.") % {"number": number, "force": sheet.state(most)})
    conclude_strength(sheet, unchecked=[_("the plate between the holes or at its edges")])
    names = {"elastic": sheet.show(elastic), "limit": sheet.show(limit), "force": sheet.state(allowed)}
    governs = (
        _("The force on one rivet is limited by shear, to %(force)s.")
        if at_most(in_shear.value, allowed.value)
        else _("The force on one rivet is limited by bearing, to %(force)s.")
    )
    loads = _(
        "The allowable load is %(elastic)s times the given load by the elastic calculation, and %(limit)s times the "
        "given load at the limit state."
    )
    conclude_as_built(sheet, f"{loads} {governs}" % names)


def _centroid(sheet: Worksheet, axis: str, values: Sequence[float], count: Quantity) -> Quantity:
    total = Quantity(f"Σ{axis}", _tidy(math.fsum(values)), MILLIMETRE, _("Sum of the rivets' coordinates"), exact=True)
    return sheet.step(
        None, _("Coordinate $%(axis)s$ of the centroid") % {"axis": axis}, f"{axis}_{{C}}", total / count, MILLIMETRE
    )


def _share_elastically(
    sheet: Worksheet, arms: Sequence[complex], moment: Quantity, count: Quantity
) -> tuple[int, Quantity]:
    """The number of the most loaded rivet, and its force."""
    sheet.say(
        _(
            "Each rivet takes an equal share of the force, and a share of the moment that grows with its distance $r$ "
            "from the centroid and acts square to it."
        )
    )
    squares = math.fsum(abs(arm) ** 2 for arm in arms)
    lead = _("The squares of these distances add up to")
    polar = sheet.find(
        None, _("Sum of the squared distances"), "Σr²", SQUARE_MILLIMETRE, (), lambda: squares, lead=lead
    )
    load = complex(sheet.values["force_x"], sheet.values["force_y"])
    forces = [load / len(arms) + 1j * arm * 1000 * moment.value / squares for arm in arms]
    sheet.geometry |= {"arms": arms, "elastic": forces}
    if not sheet.is_trial:
        _tabulate(sheet, arms, forces)
    greatest = max(map(abs, forces))
    worst = next(index for index, force in enumerate(forces) if at_most(greatest, abs(force)))
    sheet.say(_("Rivet %(number)s is loaded most.") % {"number": worst + 1})
    x, y = (
        Quantity(axis, value, MILLIMETRE, _("Coordinate of the most loaded rivet, from the centroid"))
        for axis, value in (("x′", arms[worst].real), ("y′", arms[worst].imag))
    )
    label = _("Horizontal part of the force on this rivet")
    across = sheet.step(None, label, "R_{x}", sheet["force_x"] / count - moment * y / polar, KILONEWTON)
    label = _("Vertical part of the force on this rivet")
    up = sheet.step(None, label, "R_{y}", sheet["force_y"] / count + moment * x / polar, KILONEWTON)
    most = sheet.step("max_rivet_force", _("Greatest force on a rivet"), "R_{max}", root(across**2 + up**2), KILONEWTON)
    sheet.figure(
        "elastic",
        lead=_("Figure {number} shows these forces."),
        caption=_("Elastic forces on the rivets"),
        legend=_("$C$ — centroid"),
        solved=True,
    )
    return worst + 1, most


def _tabulate(sheet: Worksheet, arms: Sequence[complex], forces: Sequence[complex]) -> None:
    listed: Sequence[int] = range(len(arms))
    lead = _("Table {number} gives each rivet's place relative to the centroid, and its force.")
    if len(arms) > MOST_TABULATED:
        greatest = max(map(abs, forces))
        listed = sorted(sorted(listed, key=lambda index: -round(abs(forces[index]) / greatest, 9))[:MOST_LOADED])
        lead = _(
            "Table {number} gives the places of the most loaded rivets relative to the centroid, and their forces. "
            "The figures number only the rivets that the calculation names."
        )
    sheet.geometry["numbered"] = listed

    def row(index: int) -> tuple[str | Quantity, ...]:
        arm, force = arms[index], forces[index]
        lengths = (Quantity("", _tidy(value), MILLIMETRE) for value in (arm.real, arm.imag))
        parts = (Quantity("", _tidy(value), KILONEWTON) for value in (force.real, force.imag, abs(force)))
        return str(index + 1), *lengths, *parts

    units = {"x′": MILLIMETRE, "y′": MILLIMETRE, "R_{x}": KILONEWTON, "R_{y}": KILONEWTON, "R": KILONEWTON}
    sheet.table(
        lead=lead,
        caption=_("Forces on the rivets"),
        columns=((_("Rivet"), 1), *((f"${name}$, {unit.label}", 1) for name, unit in units.items())),
        rows=map(row, listed),
    )


def _check(sheet: Worksheet, most: Quantity) -> None:
    d, planes = sheet["d"], sheet["shear_planes"]
    sheet.slip(slips.SHEAR_PLANE, planes, 1)
    sheet.topic = "shear"
    stress = sheet.step(
        "shear_stress",
        _("Shear stress in the most loaded rivet"),
        _("τ_{s}"),
        most / (planes * rivet_area(d)),
        MEGAPASCAL,
    )
    sheet.check("rivet_shear", _("the rivets in shear"), stress, sheet["allow_shear"])
    sheet.topic = "bearing"
    stress = sheet.step(
        "bearing_stress", _("Bearing stress in the holes"), _("σ_{b}"), most / (d * sheet["t1"]), MEGAPASCAL
    )
    sheet.check("bearing", _("the holes in bearing"), stress, sheet["allow_bearing"])
    strength_table(sheet)
    sheet.topic = "shear"
    formula = root(4 * most / (planes * PI * sheet["allow_shear"]))
    sheet.compare(sheet.step("d_shear", _("Diameter by the shear condition"), _("d_{s}"), formula, MILLIMETRE), d)
    sheet.slip(slips.RADIUS, formula, formula / 2)


def _allowable_load(sheet: Worksheet, most: Quantity) -> tuple[Quantity, Quantity, Quantity]:
    """One rivet's allowable force in shear, the smaller of that and its force in bearing, and the elastic factor."""
    in_shear = rivet_capacity(sheet, None, sheet["shear_planes"])
    sheet.topic = "bearing"
    label, formula = _("Allowable force on one rivet in bearing"), sheet["d"] * sheet["t1"] * sheet["allow_bearing"]
    in_bearing = sheet.step(None, label, _("Q_{b}"), formula, KILONEWTON)
    allowed = sheet.step(None, _("Allowable force on one rivet"), "[Q]", smallest(in_shear, in_bearing), KILONEWTON)
    sheet.slip(slips.LARGER_CAPACITY, allowed, largest(in_shear, in_bearing))
    sheet.topic = "eccentric"
    sheet.say(_("A load factor $λ$ is the ratio of the allowable load to the given one."))
    sheet.step("elastic_factor", _("Elastic load factor by shear alone"), _("λ_{el.s}"), in_shear / most, RATIO)
    label = _("Elastic load factor by shear and bearing")
    return in_shear, allowed, sheet.step(None, label, _("λ_{el}"), allowed / most, RATIO)


PROBLEM = Problem(
    key="rivet-group",
    title=gettext_lazy("Group of rivets under an eccentric load"),
    aim=gettext_lazy(
        "To find the most loaded rivet of a group, check it, and compare the elastic and the limit loads."
    ),
    position=90,
    topic="eccentric",
    inputs=(
        PointsInput(key="rivets", label=gettext_lazy("Centres of the rivets"), unit=MILLIMETRE),
        _signed("force_x", gettext_lazy("Horizontal force"), "F_{x}", KILONEWTON, 20_000, 500),
        _signed("force_y", gettext_lazy("Vertical force, upwards"), "F_{y}", KILONEWTON, 20_000, 500),
        _signed("load_x", gettext_lazy("Abscissa of the force's point"), "x_{F}", MILLIMETRE, FARTHEST, 1500),
        _signed("load_y", gettext_lazy("Ordinate of the force's point"), "y_{F}", MILLIMETRE, FARTHEST, 1500),
        _signed("moment", gettext_lazy("Added moment, anticlockwise"), "M_{0}", KILONEWTON_METRE, 20_000, 100),
        NumberInput(
            key="shear_planes",
            label=gettext_lazy("Number of shear planes of one rivet"),
            symbol="m",
            unit=COUNT,
            low=1,
            high=10,
            default=1,
        ),
        fields.ALLOW_SHEAR,
        fields.ALLOW_BEARING,
        *fields.measured(fields.DIAMETER, replace(seams.FIRST_THICKNESS, symbol="δ")),
    ),
    rules=(Rule("rivets", _holes_run_together), Rule("force_y", _no_load)),
    build=build,
    version=2,
    added={"limit_factor": 2},
    changes=(Change("d"), Change("t1"), groups.SPREADING),
    ranges={
        "rivets": "2×2 80×80; 2×3 80×70; 3×2 70×90; 2×4 90×70; 3×3 70×70",
        "force_x": "0; 10; 20",
        "force_y": "-60…-20",
        "load_x": "200…300",
        "load_y": "0; 70; 140",
        "d": "14…22",
        "t1": "8…12",
    },
    example={
        "rivets": "2×3 90×70",
        "force_x": 10,
        "force_y": -35,
        "load_x": 250,
        "load_y": 70,
        "d": 18,
        "t1": 10,
        "allow_shear": 140,
        "allow_bearing": 320,
    },
)
