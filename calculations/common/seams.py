"""What the problems on riveted seams share: the four kinds of seam, and the four strength conditions."""

from dataclasses import dataclass, replace

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculations import slips
from calculations.common import fields
from calculations.common.rivets import millimetres, remark_on_diameter, rivet_area
from calculations.expressions import Expression, Quantity, largest, smallest
from calculations.inputs import ChoiceInput, NumberInput
from calculations.problem import Rule
from calculations.tolerance import at_most
from calculations.units import COUNT, MEGAPASCAL, MILLIMETRE
from calculations.worksheet import Worksheet

KINDS = {
    "lap": gettext_lazy("lap seam"),
    "one-cover": gettext_lazy("butt seam with one cover plate"),
    "two-covers": gettext_lazy("butt seam with two cover plates"),
    "multi": gettext_lazy("pack of sheets, in multiple shear"),
}
BUTTS = ("one-cover", "two-covers")
COVER_SHARE = 0.8


def joint(*kinds: str) -> ChoiceInput:
    return ChoiceInput(
        key="joint", label=gettext_lazy("Kind of seam"), choices={kind: KINDS[kind] for kind in kinds or KINDS}
    )


FORCE = replace(fields.FORCE, usual=(20, 1900))
FIRST_THICKNESS = fields.thickness("t1", gettext_lazy("Thickness of the sheet"), "δ_{1}")
SECOND_THICKNESS = fields.thickness("t2", gettext_lazy("Thickness of the second sheet or cover"), "δ_{2}")
SHEETS = NumberInput(
    key="sheets",
    label=gettext_lazy("Inner sheets in a pack"),
    symbol="p",
    unit=COUNT,
    low=1,
    high=10,
    default=2,
    only_when=("joint", "multi"),
)
COUNT_PER_SIDE = replace(fields.RIVET_COUNT, label=gettext_lazy("Number of rivets (in a butt seam, on one side)"))
WIDTH = fields.length("width", gettext_lazy("Width of the sheet"), "b", usual=(40, 1500), high=100_000)
EDGE = fields.length("edge", gettext_lazy("Distance from the rivet's axis to the edge"), "e", usual=(12, 110))


def _hole_breaks_edge(d: float, edge: float) -> str | None:
    if at_most(edge, d / 2):
        return _("The hole would break through the edge: the distance must exceed d/2 = %(limit)s.") % {
            "limit": millimetres(d / 2)
        }
    return None


EDGE_RULE = Rule("edge", _hole_breaks_edge)


def planes_and_thickness(joint: str, t1: float, t2: float, sheets: int | None) -> tuple[int, float]:
    """For rules, which run before there is a worksheet."""
    if joint == "multi" and sheets:
        return 2 * sheets, min(sheets * t1, (sheets + 1) * t2)
    return (2, min(t1, 2 * t2)) if joint == "two-covers" else (1, min(t1, t2))


def situation(kind: str) -> str:
    return {
        "lap": _("Two sheets, $δ_{1}$ and $δ_{2}$ thick, overlap and are riveted together."),
        "one-cover": _("Two sheets $δ_{1}$ thick meet end to end under one cover plate $δ_{2}$ thick."),
        "two-covers": _("Two sheets $δ_{1}$ thick meet end to end between two cover plates, each $δ_{2}$ thick."),
        "multi": _("A pack is riveted of $p$ sheets $δ_{1}$ thick, laid between $p$ + 1 sheets $δ_{2}$ thick."),
    }[kind]


def legend(kind: str) -> str:
    return _("1 — sheets; 2 — cover plate; 3 — rivets") if kind in BUTTS else _("1, 2 — sheets; 3 — rivets")


def shear_planes(sheet: Worksheet, *, public: bool = False) -> Quantity:
    kind, key, label = (
        sheet.values["joint"],
        "shear_planes" if public else None,
        _("Number of shear planes of one rivet"),
    )
    sheet.topic = "shear"
    if kind == "multi":
        planes = sheet.step(key, label, "m", 2 * sheet["sheets"], COUNT)
    else:
        count = 2 if kind == "two-covers" else 1
        lead = (
            _("Each rivet is cut on both faces of the sheet, so")
            if count == 2
            else _("Each rivet is cut in one plane, so")
        )
        planes = sheet.find(key, label, "m", COUNT, (), lambda: count, lead=lead, exact=True)
    if planes.value > 1:
        sheet.slip(slips.SHEAR_PLANE, planes, *{1, planes.value / 2, planes.value - 1})
    return planes


def bearing_thickness(sheet: Worksheet, *, public: bool = False) -> Quantity:
    kind, first, second = sheet.values["joint"], sheet["t1"], sheet["t2"]
    sides: tuple[Expression, Expression] = (first, 2 * second if kind == "two-covers" else second)
    if kind == "multi":
        sides = (sheet["sheets"] * first, (sheet["sheets"] + 1) * second)
    sheet.topic = "bearing"
    label = _("Least total thickness of the parts pulled one way")
    thickness = sheet.step("bearing_thickness" if public else None, label, "s", smallest(*sides), MILLIMETRE)
    sheet.slip(slips.THICKER_SHEET, thickness, largest(*sides))
    return thickness


def remark_on_seam(sheet: Worksheet, d: float) -> None:
    kind, first, second = (sheet.values[key] for key in ("joint", "t1", "t2"))
    double = kind in ("two-covers", "multi")
    remark_on_diameter(sheet, d, first if double else min(first, second), shear_planes=2 if double else 1)
    if kind == "two-covers" and not at_most(COVER_SHARE * first, second):
        text = _("Each cover plate is usually at least 0.8 of the sheet's thickness, here %(least)s.")
        sheet.remark(text % {"least": millimetres(COVER_SHARE * first)})


def remark_on_edge(sheet: Worksheet, edge: float, d: float) -> None:
    if not at_most(1.65 * d, edge):
        text = _(
            "The rivets stand close to the edge: it is usual to keep 1.65$d$ = %(least)s, or 2$d$ for punched holes."
        )
        sheet.remark(text % {"least": millimetres(1.65 * d)})


@dataclass(frozen=True)
class Allowables:
    tension: Quantity
    shear: Quantity
    bearing: Quantity
    plate_shear: Quantity


def tension_formula(sheet: Worksheet, width: Quantity, thickness: Quantity) -> Expression:
    deducted = sheet["holes"] * sheet["d"]
    sheet.slip(slips.HOLES_KEPT, deducted, 0)
    sheet.slip(slips.ALL_HOLES, deducted, sheet["n"] * sheet["d"])
    return sheet["force"] / ((width - deducted) * thickness)


def edge_shear_formula(sheet: Worksheet, edge: Quantity, thickness: Quantity) -> Expression:
    return sheet["force"] / (2 * sheet["n"] * (edge - sheet["d"] / 2) * thickness)


def check_seam(sheet: Worksheet, planes: Quantity, thickness: Quantity, allowed: Allowables, *, public: bool) -> None:
    force, d, n = sheet["force"], sheet["d"], sheet["n"]
    cases = (
        ("shear", "rivet_shear", _("the rivets in shear"), allowed.shear),
        ("bearing", "bearing", _("the holes in bearing"), allowed.bearing),
        ("tension", "tension", _("the sheet in tension"), allowed.tension),
        ("tension", "edge_shear", _("the sheet's edge in shear"), allowed.plate_shear),
    )
    steps = (
        ("shear_stress", _("Shear stress in the rivets"), _("τ_{s}"), force / (planes * n * rivet_area(d))),
        ("bearing_stress", _("Bearing stress in the holes"), _("σ_{b}"), force / (n * d * thickness)),
        (
            "tension_stress",
            _("Tensile stress in the net section"),
            _("σ_{t}"),
            tension_formula(sheet, sheet["width"], thickness),
        ),
        (
            "edge_shear_stress",
            _("Shear stress in the sheet's edge"),
            _("τ_{e}"),
            edge_shear_formula(sheet, sheet["edge"], thickness),
        ),
    )
    for (topic, check, name, limit), (key, label, symbol, formula) in zip(cases, steps, strict=True):
        sheet.topic = topic
        sheet.check(check, name, sheet.step(key if public else None, label, symbol, formula, MEGAPASCAL), limit)
