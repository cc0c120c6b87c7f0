"""The rigid-plastic calculation of a group of rivets."""

import math
from collections.abc import Sequence

from calculations.expressions import Expression, Quantity, magnitude, root
from calculations.translating import gettext as _
from calculations.units import KILONEWTON_METRE, MILLIMETRE, RATIO
from calculations.worksheet import Worksheet


def moment_about(sheet: Worksheet, x: Quantity, y: Quantity, symbol: str, label: str) -> Quantity:
    formula = sheet["moment"] + sheet["force_y"] * (sheet["load_x"] - x) - sheet["force_x"] * (sheet["load_y"] - y)
    return sheet.step(None, label, symbol, formula, KILONEWTON_METRE)


def limit_factor(
    sheet: Worksheet, centroid: complex, moment: Quantity, count: Quantity, in_shear: Quantity, allowed: Quantity
) -> Quantity:
    """`in_shear` is one rivet's allowable force in shear; `allowed` takes bearing into account as well."""
    from calculations.solvers.collapse import collapse

    arms = sheet.geometry["arms"]
    state = collapse(arms, complex(sheet.values["force_x"], sheet.values["force_y"]), 1000 * moment.value)
    sheet.geometry["collapse"] = state
    formula: Expression
    if state.centre is None:
        sheet.say(
            _(
                "The load passes through the centroid, so the plate slides without turning and all the rivets carry "
                "the same force."
            )
        )
        formula = count * in_shear / root(sheet["force_x"] ** 2 + sheet["force_y"] ** 2)
    else:
        sheet.say(
            _(
                "In the limit state the plate turns about a point $O$, and all the rivets that slip carry the same "
                "force. By virtual work, $O$ is the point that gives the least load; it is found numerically."
            )
        )
        if state.on_rivet is not None:
            sheet.say(_("It falls on rivet %(number)s, which does not slip.") % {"number": state.on_rivet + 1})
            sheet.geometry["numbered"] = sorted({*sheet.geometry["numbered"], state.on_rivet})
        distances, turning = _about_the_centre(sheet, centroid, state.centre, arms)
        formula = in_shear * distances / magnitude(turning)
    by_shear = sheet.step("plastic_factor", _("Limit load factor by shear alone"), _("λ_{lim.s}"), formula, RATIO)
    label = _("Limit load factor by shear and bearing")
    factor = sheet.step("limit_factor", label, _("λ_{lim}"), by_shear * allowed / in_shear, RATIO)
    sheet.figure(
        "collapse",
        lead=_("Figure {number} shows the forces on the rivets in the limit state."),
        caption=_("Forces on the rivets in the limit state"),
        legend="" if state.centre is None else _("$O$ — centre of rotation"),
        solved=True,
    )
    return factor


def _about_the_centre(
    sheet: Worksheet, centroid: complex, centre: complex, arms: Sequence[complex]
) -> tuple[Quantity, Quantity]:
    """The sum of the rivets' distances from the centre of rotation, and the load's moment about it."""
    point, total = centroid + centre, math.fsum(abs(arm - centre) for arm in arms)
    x = Quantity("x_{O}", round(point.real, 6) + 0.0, MILLIMETRE, _("Coordinate $x$ of the centre of rotation"))
    y = Quantity("y_{O}", round(point.imag, 6) + 0.0, MILLIMETRE, _("Coordinate $y$ of the centre of rotation"))
    distances = Quantity("Σρ", total, MILLIMETRE, _("Sum of the rivets' distances from the centre of rotation"))
    sheet.listing(_("The search gives:"), (x, y, distances))
    return distances, moment_about(sheet, x, y, "M_{O}", _("Moment about the centre of rotation"))
