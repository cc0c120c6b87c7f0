"""Sentences of a conclusion that follow from a worksheet's checks."""

import math
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence

from django.utils.translation import gettext as _

from calculations.blocks import Check
from calculations.expressions import Quantity
from calculations.formatting import NBSP, format_number
from calculations.tolerance import at_most
from calculations.units import PERCENT
from calculations.worksheet import Worksheet


def _percent(share: float, check: Check) -> str:
    """To a tenth, or finer where a failed check would otherwise read as 100.0 % with an overload of 0.0 %."""
    decimals = 1 if check.holds else max(1, -math.floor(math.log10(100 * (check.utilisation - 1))))
    return PERCENT.after(format_number(100 * share, decimals))


def holds_with(check: Check, changes: Mapping[Quantity, float]) -> bool:
    return at_most(check.value.recalculated(changes), check.limit.recalculated(changes))


def least_whole(check: Check, quantity: Quantity) -> int:
    """The least whole value of `quantity` that mends a failed check. Raising it must relieve the check."""
    low = math.floor(quantity.value) + 1
    high = low
    while not holds_with(check, {quantity: high}):
        low, high = high + 1, high * 2
    return low + bisect_left(range(low, high), True, key=lambda value: holds_with(check, {quantity: value}))


def raising(sheet: Worksheet, keys: Mapping[str, Sequence[str]]) -> Callable[[Check], str]:
    """A remedy: for each check, the least whole value of each listed input that would mend it alone."""

    def remedy(check: Check) -> str:
        quantities = (sheet[key] for key in keys[check.key])
        options = (
            f"${each.symbol}${NBSP}={NBSP}{each.unit.after(str(least_whole(check, each)))}" for each in quantities
        )
        return _("It is enough to take %(options)s.") % {"options": _(" or ").join(options)}

    return remedy


def conclude_strength(sheet: Worksheet, remedy: Callable[[Check], str]) -> None:
    """Whether the joint holds, what is loaded most, and for each failed check its overload and `remedy`."""
    checks = sheet.check_blocks
    if not sheet.holds:
        verdict = _("The joint is not strong enough.")
    elif len(checks) > 1:
        verdict = _("All strength conditions hold: the joint is strong enough.")
    else:
        verdict = _("The strength condition holds: the joint is strong enough.")
    worst = max(checks, key=lambda check: check.utilisation)
    wording = (
        _("The most loaded case is %(name)s: %(value)s against %(limit)s, or %(share)s of the allowable.")
        if len(checks) > 1
        else _("Here %(value)s against %(limit)s, or %(share)s of the allowable.")
    )
    loaded = wording % {
        "name": worst.name,
        "value": sheet.state(worst.value),
        "limit": sheet.state(worst.limit),
        "share": _percent(worst.utilisation, worst),
    }
    sheet.conclude(f"{verdict} {loaded}")
    for check in checks:
        if not check.holds:
            failure = _("The condition for %(name)s fails: the overload is %(overload)s.") % {
                "name": check.name,
                "overload": _percent(check.utilisation - 1, check),
            }
            sheet.conclude(f"{failure} {remedy(check)}")
