"""The parts that open and close most worksheets: what is given, and tables of results."""

from collections.abc import Iterable

from calculations.expressions import Quantity
from calculations.inputs import Input
from calculations.translating import gettext as _
from calculations.worksheet import Worksheet


def state_inputs(sheet: Worksheet, situation: str, *constants: Quantity, without: Iterable[str] = ()) -> None:
    given, measured = (
        [item for item in items if item.key not in without] for items in (sheet.problem.given, sheet.problem.measured)
    )
    sheet.heading(_("Given data"))
    sheet.listing(situation + " " + _("Given:"), (*given, *constants))
    if measured:
        sheet.listing(_("Measured:"), measured)


def show_joint(sheet: Worksheet, key: str, caption: str, legend: str = "", *, solved: bool = False) -> None:
    sheet.figure(
        key, lead=_("Figure {number} shows the joint to scale."), caption=caption, legend=legend, solved=solved
    )


def named(quantity: Quantity | Input) -> str:
    """Such as "Rivet diameter d, mm"."""
    symbol = f" ${quantity.symbol}$" if quantity.symbol else ""
    return f"{quantity.label}{symbol}" + (f", {quantity.unit.label}" if quantity.unit.label else "")


def results_table(sheet: Worksheet, results: Iterable[Quantity], caption: str = "") -> None:
    sheet.table(
        lead=_("The results are gathered in table {number}."),
        caption=caption or _("Results of the calculation"),
        columns=((_("Quantity"), 4), (_("Value"), 1)),
        rows=((named(result), result) for result in results),
    )


def is_allowable(limit: Quantity) -> bool:
    """Allowables are written in square brackets. A breaking force is not one."""
    return str(limit.symbol).startswith("[")


def strength_table(sheet: Worksheet) -> None:
    limits = _("Allowable") if all(is_allowable(check.limit) for check in sheet.check_blocks) else _("Limiting value")
    sheet.table(
        lead=_("The strength check is summed up in table {number}."),
        caption=_("Strength check"),
        columns=((_("Quantity"), 46), (_("Value"), 14), (limits, 18), (_("Strength condition"), 22)),
        rows=((named(check.value), check.value, check.limit, check) for check in sheet.check_blocks),
    )
