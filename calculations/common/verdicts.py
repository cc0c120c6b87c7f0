"""Sentences of a conclusion that follow from a worksheet's checks."""

import math
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from django.utils.translation import pgettext

from calculations.blocks import Check
from calculations.common.least_margin import LeastMargin
from calculations.common.statement import is_allowable
from calculations.expressions import Quantity
from calculations.formatting import NBSP, format_number, order_of
from calculations.markup import lower_first
from calculations.remedies.wording import remedy_sentence
from calculations.tolerance import at_most, round_up
from calculations.translating import gettext as _
from calculations.units import PERCENT
from calculations.worksheet import Worksheet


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


def conclude_strength(
    sheet: Worksheet, remedy: Callable[[Check], str] | None = None, *, unchecked: Sequence[str] = ()
) -> None:
    """What holds, each overload, and the one remedy. `unchecked` names the parts left out, as checks are named.

    `remedy` gives a sentence for each failed check, in a problem that declares no `changes`.
    """
    if sheet.is_trial:
        return
    checks = sheet.check_blocks
    failed = [check for check in checks if not check.holds]
    if failed:
        worst = _("The overload is greatest for %(name)s.") % {"name": _governing(sheet).name} if failed[1:] else ""
        sheet.conclude(" ".join((_("The joint is not strong enough."), worst)).strip())
    else:
        sheet.conclude(f"{_what_holds(checks, is_whole=not unchecked)} {_least_margin(sheet)}")
    for check in failed:
        advice = remedy(check) if remedy and not sheet.problem.changes else ""
        sheet.conclude(f"{_overload(sheet, check)} {advice}".strip())
    if failed and sheet.problem.changes:
        stand_in = _("The full report says which sizes to change.")
        sheet.conclude_later(partial(remedy_sentence, sheet), stand_in=stand_in)
    conclude_unchecked(sheet, unchecked)


def conclude_unchecked(sheet: Worksheet, parts: Sequence[str]) -> None:
    if parts:
        sheet.unchecked += parts
        listed = _listed(parts, pgettext("after a negation", "%(others)s or %(last)s"))
        sheet.conclude(_("This calculation does not check %(parts)s.") % {"parts": listed})


def _listed(names: Sequence[str], wording: str) -> str:
    *others, last = names
    return wording % {"others": ", ".join(others), "last": last} if others else last


def _what_holds(checks: Sequence[Check], *, is_whole: bool) -> str:
    names = {"names": _listed([check.name for check in checks], _("%(others)s and %(last)s"))}
    if len(checks) > 1:
        whole = _("All strength conditions hold: the joint is strong enough.")
        return whole if is_whole else _("The strength conditions hold for %(names)s.") % names
    whole = _("The strength condition holds: the joint is strong enough.")
    return whole if is_whole else _("The strength condition holds for %(names)s.") % names


def _figures(sheet: Worksheet, check: Check) -> dict[str, str]:
    return {"name": check.name, "value": sheet.state(check.value), "limit": sheet.state(check.limit)}


def _printed_percent(sheet: Worksheet, check: Check) -> float:
    """From the figures as they are printed, so that a reader who divides them gets the same."""
    return 100 * sheet.precision.printed(check.value) / sheet.precision.printed(check.limit)


def _percent(value: float) -> str:
    """To a tenth, or finer where that would read as nothing."""
    return PERCENT.after(format_number(value, max(1, -order_of(value))))


def _least_margin(sheet: Worksheet) -> str:
    worst = _governing(sheet)
    wording = (
        _("The margin is least for %(name)s: %(value)s against %(limit)s, or %(share)s of the allowable.")
        if len(sheet.check_blocks) > 1
        else _("Here %(value)s against %(limit)s, or %(share)s of the allowable.")
    )
    if not is_allowable(worst.limit):
        wording = _("The margin is least for %(name)s: %(value)s against %(limit)s, or %(share)s of the limit.")
    return wording % {**_figures(sheet, worst), "share": _percent(_printed_percent(sheet, worst))}


def _overload(sheet: Worksheet, check: Check) -> str:
    wording = _("The condition for %(name)s fails: %(value)s against %(limit)s, an overload of %(overload)s.")
    return wording % {**_figures(sheet, check), "overload": _percent(round(_printed_percent(sheet, check) - 100, 11))}


def _governing(sheet: Worksheet) -> Check:
    return max(sheet.check_blocks, key=lambda check: check.utilisation)


def allowable_force(sheet: Worksheet) -> Quantity:
    """The step that gives `allowable_force`. It follows the checks, whose values must be proportional to the force."""
    force, checks = sheet["force"], sheet.check_blocks
    if len(checks) > 1:
        sheet.say(
            _(
                "The stresses grow in proportion to the force, so the condition with the least margin sets the "
                "allowable force."
            )
        )
    formula = force * LeastMargin.of(checks)
    allowed = sheet.step("allowable_force", _("Allowable force on the joint"), "[F]", formula, force.unit)
    sheet.compare(force, allowed)
    return allowed


def conclude_allowable_force(sheet: Worksheet) -> None:
    """It follows `conclude_strength`, which tells it whether any part was left unchecked."""
    wording = (
        _("By the conditions checked, the allowable force is %(force)s; it is set by the strength of %(name)s.")
        if sheet.unchecked
        else _("The allowable force on the joint is %(force)s; it is set by the strength of %(name)s.")
    )
    text = wording % {"force": sheet.state(sheet["allowable_force"]), "name": _governing(sheet).name}
    conclude_as_built(sheet, text)


def conclude_as_built(sheet: Worksheet, text: str) -> None:
    """For a figure that follows the remedy, where it could be taken for the mended joint's."""
    sheet.conclude(text if sheet.holds else _("With the sizes unchanged, %(text)s") % {"text": lower_first(text)})


def at_least(sheet: Worksheet, required: Quantity, present: Quantity | None = None) -> str:
    """A required size with its unit, to follow the words "at least": it is rounded up, so that it is enough.

    It gains digits until it stands on the right side of the size that the joint has.
    """

    def rounded_up() -> float:
        return round_up(required.value, 10.0 ** -sheet.precision.decimals(required))

    if present is not None:
        is_enough = sheet.compare(required, present)
        sheet.precision.refine((required,), lambda _printed: at_most(rounded_up(), present.value) == is_enough)
    return required.unit.after(format_number(rounded_up()))
