"""Any group of rivets under a force and a moment in its plane: elastic, and rigid-plastic."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculations import slips
from calculations.common import fields, seams
from calculations.common.rivets import millimetres, remark_on_diameter, rivet_area, rivet_capacity
from calculations.common.statement import results_table, show_joint, state_inputs, strength_table
from calculations.common.verdicts import conclude_strength, raising
from calculations.expressions import PI, Quantity, magnitude, root
from calculations.inputs import NumberInput
from calculations.points import FARTHEST, Points, PointsInput
from calculations.problem import Problem, Rule
from calculations.text import Text
from calculations.tolerance import at_most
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


def _signed(key: str, label: Text, symbol: Text, unit: Unit, most: float, usual: float) -> NumberInput:
    return NumberInput(
        key=key, label=label, symbol=symbol, unit=unit, low=-most, high=most, usual=(-usual, usual), default=0
    )


def _closest(rivets: Points) -> tuple[float, int, int]:
    return min(
        (math.dist(rivets[one], rivets[other]), one + 1, other + 1)
        for one, other in combinations(range(len(rivets)), 2)
    )


def _holes_run_together(rivets: Points, d: float) -> str | None:
    distance, one, other = _closest(rivets)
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
    state_inputs(sheet, situation, count, without=("rivets",) if len(rivets) > 12 else ())
    show_joint(sheet, "joint", _("The group of rivets and its load"))
    remark_on_diameter(sheet, sheet.values["d"], sheet.values["t1"], sheet.values["shear_planes"])
    if not at_most(3 * sheet.values["d"], _closest(rivets)[0]):
        sheet.remark(_("Some rivets stand closer than the usual 3$d$."))

    sheet.heading(_("The load at the centroid"))
    sheet.topic = "eccentric"
    x, y = (_centroid(sheet, axis, [rivet[index] for rivet in rivets], count) for index, axis in enumerate("xy"))
    moment = _moment_about(sheet, x, y, "M", _("Moment about the centroid"))
    arms = [complex(_tidy(across - x.value), _tidy(up - y.value)) for across, up in rivets]

    sheet.heading(_("Elastic calculation"))
    number, most = _share_elastically(sheet, arms, moment, count)
    sheet.heading(_("Strength check"))
    capacity = _check(sheet, most)
    sheet.heading(_("Rigid-plastic calculation"))
    _collapse(sheet, complex(x.value, y.value), arms, moment, capacity, count)
    results_table(sheet, (sheet[key] for key in ("max_rivet_force", "d_shear", "elastic_factor", "plastic_factor")))

    sheet.conclude(_("Rivet %(number)s takes the most, %(force)s.") % {"number": number, "force": sheet.state(most)})
    conclude_strength(sheet, raising(sheet, {"rivet_shear": ("d",), "bearing": ("t1",)}))
    names = {key: sheet.show(sheet[key]) for key in ("elastic_factor", "plastic_factor")}
    text = _(
        "The first rivet reaches its allowable force at %(elastic_factor)s of the given load, and the whole group "
        "gives way at %(plastic_factor)s of it."
    )
    sheet.conclude(text % names)


def _centroid(sheet: Worksheet, axis: str, values: Sequence[float], count: Quantity) -> Quantity:
    total = Quantity(f"Σ{axis}", _tidy(math.fsum(values)), MILLIMETRE, _("Sum of the rivets' coordinates"), exact=True)
    return sheet.step(
        None, _("Coordinate $%(axis)s$ of the centroid") % {"axis": axis}, f"{axis}_{{C}}", total / count, MILLIMETRE
    )


def _moment_about(sheet: Worksheet, x: Quantity, y: Quantity, symbol: str, label: str) -> Quantity:
    formula = sheet["moment"] + sheet["force_y"] * (sheet["load_x"] - x) - sheet["force_x"] * (sheet["load_y"] - y)
    return sheet.step(None, label, symbol, formula, KILONEWTON_METRE)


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

    def cell(value: float, unit: Unit) -> Quantity:
        return Quantity("", _tidy(value), unit)

    sheet.table(
        lead=_("Table {number} gives each rivet's place relative to the centroid, and its force."),
        caption=_("Forces on the rivets"),
        columns=((_("Rivet"), 1), *((f"${name}$, {unit.label}", 1) for name, unit in _COLUMNS)),
        rows=(
            (
                str(number),
                *(
                    cell(value, unit)
                    for value, (_name, unit) in zip(
                        (arm.real, arm.imag, force.real, force.imag, abs(force)), _COLUMNS, strict=True
                    )
                ),
            )
            for number, (arm, force) in enumerate(zip(arms, forces, strict=True), 1)
        ),
    )
    greatest = max(map(abs, forces))
    worst = next(index for index, force in enumerate(forces) if at_most(greatest, abs(force)))
    sheet.say(_("Rivet %(number)s is loaded most.") % {"number": worst + 1})
    x, y = (
        Quantity(axis, value, MILLIMETRE, _("Its coordinate, from the centroid"))
        for axis, value in (("x′", arms[worst].real), ("y′", arms[worst].imag))
    )
    across = sheet.step(
        None, _("Horizontal part of its force"), "R_{x}", sheet["force_x"] / count - moment * y / polar, KILONEWTON
    )
    up = sheet.step(
        None, _("Vertical part of its force"), "R_{y}", sheet["force_y"] / count + moment * x / polar, KILONEWTON
    )
    most = sheet.step("max_rivet_force", _("Greatest force on a rivet"), "R_{max}", root(across**2 + up**2), KILONEWTON)
    sheet.figure(
        "elastic",
        lead=_("Figure {number} shows these forces."),
        caption=_("Elastic forces on the rivets"),
        legend=_("$C$ — centroid"),
        solved=True,
    )
    return worst + 1, most


_COLUMNS = (("x′", MILLIMETRE), ("y′", MILLIMETRE), ("R_{x}", KILONEWTON), ("R_{y}", KILONEWTON), ("R", KILONEWTON))


def _check(sheet: Worksheet, most: Quantity) -> Quantity:
    """Returns one rivet's allowable force."""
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
    sheet.step("d_shear", _("Diameter by the shear condition"), _("d_{s}"), formula, MILLIMETRE)
    sheet.slip(slips.RADIUS, formula, formula / 2)
    capacity = rivet_capacity(sheet, None, planes)
    sheet.topic = "eccentric"
    sheet.step(
        "elastic_factor",
        _("Load factor at which the first rivet reaches its allowable force"),
        _("λ_{el}"),
        capacity / most,
        RATIO,
    )
    return capacity


def _collapse(
    sheet: Worksheet, centroid: complex, arms: Sequence[complex], moment: Quantity, capacity: Quantity, count: Quantity
) -> None:
    from calculations.solvers.collapse import collapse

    failure = collapse(arms, complex(sheet.values["force_x"], sheet.values["force_y"]), 1000 * moment.value)
    sheet.geometry["collapse"] = failure
    if failure.centre is None:
        sheet.say(
            _("The load passes through the centroid, so the plate slides without turning and every rivet carries $Q$.")
        )
        formula = count * capacity / root(sheet["force_x"] ** 2 + sheet["force_y"] ** 2)
    else:
        sheet.say(
            _(
                "At collapse the plate turns about a point $O$, and each rivet that slips carries $Q$. By virtual "
                "work, $O$ is the point that gives the least load; it is found numerically."
            )
        )
        if failure.on_rivet is not None:
            sheet.say(_("It falls on rivet %(number)s, which does not slip.") % {"number": failure.on_rivet + 1})
        centre, total = centroid + failure.centre, math.fsum(abs(arm - failure.centre) for arm in arms)
        x = Quantity("x_{O}", round(centre.real, 6) + 0.0, MILLIMETRE, _("Coordinate $x$ of the centre of rotation"))
        y = Quantity("y_{O}", round(centre.imag, 6) + 0.0, MILLIMETRE, _("Coordinate $y$ of the centre of rotation"))
        distances = Quantity("Σρ", total, MILLIMETRE, _("Sum of the rivets' distances from it"))
        sheet.listing(_("The search gives:"), (x, y, distances))
        formula = (
            capacity
            * distances
            / magnitude(_moment_about(sheet, x, y, "M_{O}", _("Moment about the centre of rotation")))
        )
    sheet.step("plastic_factor", _("Load factor at which the group gives way"), _("λ_{lim}"), formula, RATIO)
    sheet.figure(
        "collapse",
        lead=_("Figure {number} shows the forces on the rivets at collapse."),
        caption=_("Forces on the rivets at collapse"),
        legend="" if failure.centre is None else _("$O$ — centre of rotation"),
        solved=True,
    )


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
