"""Where a seam's allowable stresses come from when they are not all given."""

from dataclasses import replace

from django.utils.translation import gettext_lazy

from calculations.common import fields, materials
from calculations.common.seams import Allowables
from calculations.expressions import Quantity
from calculations.inputs import NumberInput
from calculations.problem import Rule
from calculations.translating import gettext as _
from calculations.units import MEGAPASCAL
from calculations.worksheet import Worksheet

SHEAR_SHARE, BEARING_SHARE = 0.5, 2
"""Of the allowable in tension."""

RIVET_INPUTS = (
    replace(fields.ALLOW_SHEAR, optional=True),
    replace(fields.ALLOW_BEARING, optional=True),
    replace(
        fields.ALLOW_TENSION,
        optional=True,
        note=gettext_lazy("Needed only if the allowable in shear or in bearing is not given"),
    ),
)
_OF_STEEL = (fields.ALLOW_TENSION, fields.ALLOW_SHEAR, fields.ALLOW_BEARING, fields.ALLOW_PLATE_SHEAR)
STEEL_INPUTS = tuple(
    replace(item, optional=True, note=gettext_lazy("If left blank, it is taken from the table for this steel"))
    for item in _OF_STEEL
)


def _missing(allowable: float | None, allow_tension: float | None) -> str | None:
    return None if allowable or allow_tension else _("Fill in this value, or give the allowable tensile stress.")


RIVET_RULES = (
    Rule("allow_shear", lambda allow_shear, allow_tension: _missing(allow_shear, allow_tension)),
    Rule("allow_bearing", lambda allow_bearing, allow_tension: _missing(allow_bearing, allow_tension)),
)


def of_rivets(sheet: Worksheet) -> tuple[Quantity, Quantity]:
    """In shear and in bearing: as given, or else from the allowable in tension."""

    def allowable(item: NumberInput, share: float, lead: str) -> Quantity:
        if given := sheet.get(item.key):
            return given
        sheet.say(lead)
        return sheet.step(None, str(item.label), item.symbol, share * sheet["allow_tension"], MEGAPASCAL)

    shear = _("The allowable in shear is not given. It is usually 0.5…0.6 of that in tension; we take the low end.")
    bearing = _("The allowable in bearing is not given. It is usually 2…2.5 of that in tension; we take the low end.")
    return allowable(fields.ALLOW_SHEAR, SHEAR_SHARE, shear), allowable(fields.ALLOW_BEARING, BEARING_SHARE, bearing)


def of_steel(sheet: Worksheet) -> Allowables:
    """As given, or else from the table; all are lowered for a varying load."""
    steel, holes, reduction = (sheet.values[key] for key in ("steel", "holes_made", "reduction"))
    table = (
        materials.SHEET_TENSION[steel],
        materials.RIVET_SHEAR[holes],
        materials.BEARING[steel, holes],
        materials.SHEET_SHEAR[steel],
    )
    static = {
        item: Quantity(
            f"{item.symbol}_{{0}}" if reduction else item.symbol,
            sheet.values[item.key] or value,
            MEGAPASCAL,
            item.label,
            exact=True,
        )
        for item, value in zip(_OF_STEEL, table, strict=True)
    }
    sheet.topic = "design"
    if given := [each for item, each in static.items() if sheet.values[item.key]]:
        sheet.listing(_("The allowable stresses given for a static load:"), given)
    if tabulated := [each for item, each in static.items() if not sheet.values[item.key]]:
        lead = _("For a static load, the reference table of allowable stresses for riveted seams of St2 and St3 gives:")
        sheet.listing(lead, tabulated)
    if not reduction:
        return Allowables(*static.values())
    if reduction < 10:
        sheet.remark(_("For a varying load the allowables are usually lowered by 10…25 per cent."))
    sheet.say(_("The load varies, so each allowable is lowered."))
    return Allowables(
        *(
            sheet.step(None, str(item.label), item.symbol, each * (1 - sheet["reduction"] / 100), MEGAPASCAL)
            for item, each in static.items()
        )
    )
