"""The remedy as a sentence of the conclusion."""

from typing import Any

from django.utils.translation import gettext as _

from calculations.formatting import NBSP
from calculations.markup import lower_first
from calculations.remedies.changes import Change
from calculations.worksheet import Worksheet


def remedy_sentence(sheet: Worksheet) -> str:
    remedy = sheet.remedy
    if remedy is None:
        return _(
            "No change to standard sizes was found that meets all the conditions without a new remark: "
            "this load needs a joint of another design."
        )
    changes = [_described(sheet, each, remedy[each.key]) for each in sheet.problem.changes if each.key in remedy]
    wording = (
        _("Calculating again shows that every condition checked holds with these changes, made together: %(changes)s.")
        if len(changes) > 1
        else _("Calculating again shows that every condition checked holds with one change: %(changes)s.")
    )
    return f"{wording % {'changes': '; '.join(changes)}} {_remarks_left(sheet, remedy)}".strip()


def _remarks_left(sheet: Worksheet, remedy: dict[str, Any]) -> str:
    """A remedy is for strength, so the joint may be unfit to build even after it."""
    if not sheet.remarks:
        return ""
    left = sheet.problem.try_out({**sheet.values, **remedy}).remarks
    if not left:
        return _("The remarks below then no longer apply.")
    if len(left) == len(sheet.remarks):
        return _("This mends only the strength: the remarks below still stand after it.")
    lead = _("This does not answer all the remarks below. The following still stands after it.")
    return " ".join((lead, *left))


def _described(sheet: Worksheet, change: Change, value: Any) -> str:
    field = sheet.problem.input(change.key)
    label, show = change.label or (sheet.get(change.key) or field).label, change.show or field.show
    symbol = f"${field.symbol}${NBSP}={NBSP}" if field.symbol else ""
    names = {"new": f"{lower_first(label)} {symbol}{show(value)}", "old": show(sheet.values[change.key])}
    return _("%(new)s instead of %(old)s") % names
