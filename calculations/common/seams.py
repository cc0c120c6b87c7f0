"""What the problems on riveted seams share: the four kinds of seam, and the four strength conditions."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from django.utils.translation import gettext_lazy

from calculations import slips
from calculations.common import fields
from calculations.common.rivets import LEAST_RIVETS, millimetres, remark_on_diameter, rivet_area
from calculations.common.statement import state_inputs
from calculations.common.verdicts import conclude_unchecked
from calculations.expressions import Expression, Quantity, largest, smallest
from calculations.inputs import ChoiceInput, NumberInput
from calculations.problem import Rule
from calculations.tolerance import at_most
from calculations.translating import gettext as _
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
ROW_GAP_SHARE = 0.6
"""Of the pitch."""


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


def row_fits(holes: int, pitch: float, d: float, width: float) -> bool:
    return not at_most(width, (holes - 1) * pitch + d)


def situation(kind: str) -> str:
    return {
        "lap": _("Two sheets, $δ_{1}$ and $δ_{2}$ thick, overlap and are riveted together."),
        "one-cover": _("Two sheets $δ_{1}$ thick meet end to end under one cover plate $δ_{2}$ thick."),
        "two-covers": _("Two sheets $δ_{1}$ thick meet end to end between two cover plates, each $δ_{2}$ thick."),
        "multi": _("A pack is riveted of $p$ sheets $δ_{1}$ thick, laid between $p$ + 1 sheets $δ_{2}$ thick."),
    }[kind]


def legend(kind: str) -> str:
    return {
        "one-cover": _("1 — sheets; 2 — cover plate; 3 — rivets"),
        "two-covers": _("1 — sheets; 2 — cover plates; 3 — rivets"),
    }.get(kind, _("1, 2 — sheets; 3 — rivets"))


def drawn_in_proportion() -> str:
    return _("The layout is not given, so the seam is drawn with a pitch of 3$d$ and an edge distance of 2$d$.")


def thickness_labels(kind: str) -> tuple[str, str]:
    sheet = str(FIRST_THICKNESS.label)
    return {
        "lap": (_("Thickness of the first sheet"), _("Thickness of the second sheet")),
        "one-cover": (sheet, _("Thickness of the cover plate")),
        "two-covers": (sheet, _("Thickness of each cover plate")),
        "multi": (_("Thickness of each inner sheet"), _("Thickness of each enclosing sheet")),
    }[kind]


def state_seam(sheet: Worksheet, without: Iterable[str] = ()) -> None:
    """The form's labels fit every kind of seam. The report names the parts that this one has."""
    kind = sheet.values["joint"]
    labels = dict(zip(("t1", "t2"), thickness_labels(kind), strict=True)) | {"n": count_label(kind)}
    for key, label in labels.items():
        if sheet.get(key):
            sheet.relabel(key, label)
    state_inputs(sheet, situation(kind), without=tuple(without))


def count_label(kind: str) -> str:
    return _("Number of rivets on each side of the butt") if kind in BUTTS else str(fields.RIVET_COUNT.label)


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


def sheet_and_planes(sheet: Worksheet) -> tuple[float, int]:
    """The thickness that a rivet's diameter is judged by, and whether it is in single or double shear."""
    kind, first, second = (sheet.values[key] for key in ("joint", "t1", "t2"))
    return (first, 2) if kind in ("two-covers", "multi") else (min(first, second), 1)


def remark_on_seam(sheet: Worksheet, d: float) -> None:
    kind, first, second = (sheet.values[key] for key in ("joint", "t1", "t2"))
    is_thin_cover = kind == "one-cover" and not at_most(first, second)
    remark_on_diameter(sheet, d, *sheet_and_planes(sheet), of_cover=is_thin_cover)
    names = {"sheet": millimetres(first), "cover": millimetres(second), "least": millimetres(COVER_SHARE * first)}
    if is_thin_cover:
        text = _("The cover plate, %(cover)s, is thinner than the sheet, %(sheet)s, though it carries the whole force.")
        sheet.remark(text % names)
    if kind == "two-covers" and not at_most(COVER_SHARE * first, second):
        text = _("Each cover plate is %(cover)s thick, under the usual 0.8 of the sheet's thickness (%(least)s).")
        sheet.remark(text % names)


def remark_on_count(sheet: Worksheet) -> None:
    if sheet.values["n"] < LEAST_RIVETS:
        sheet.remark(_("With a single rivet the parts can turn."))


def conclude_sheet_unchecked(sheet: Worksheet) -> None:
    """For a problem that sizes the rivets and knows nothing of their layout."""
    conclude_unchecked(sheet, [_("the sheet in tension"), _("the sheet's edge in shear")])


def remark_on_edge(sheet: Worksheet, edge: float, d: float) -> None:
    if not at_most(1.65 * d, edge):
        text = _(
            "The rivets stand close to the edge, at %(edge)s: it is usual to keep 1.65$d$ = %(least)s, or 2$d$ for "
            "punched holes."
        )
        sheet.remark(text % {"edge": millimetres(edge), "least": millimetres(1.65 * d)})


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


def _weaker_part(sheet: Worksheet, thickness: Quantity) -> tuple[str, str, str]:
    """The names of the checks in tension and at the edge, and of the edge's stress, for the part that governs."""
    kind = sheet.values["joint"]
    if kind not in BUTTS or at_most(sheet.values["t1"], thickness.value):
        return _("the sheet in tension"), _("the sheet's edge in shear"), _("Shear stress in the sheet's edge")
    label = _("Shear stress in the cover plate's edge")
    if kind == "one-cover":
        return _("the cover plate in tension"), _("the cover plate's edge in shear"), label
    return _("the cover plates in tension"), _("the cover plates' edges in shear"), label


def check_seam(sheet: Worksheet, planes: Quantity, thickness: Quantity, allowed: Allowables, *, public: bool) -> None:
    force, d, n = sheet["force"], sheet["d"], sheet["n"]
    in_tension, at_edge, edge_label = _weaker_part(sheet, thickness)
    cases = (
        ("shear", "rivet_shear", _("the rivets in shear"), allowed.shear),
        ("bearing", "bearing", _("the holes in bearing"), allowed.bearing),
        ("tension", "tension", in_tension, allowed.tension),
        ("tension", "edge_shear", at_edge, allowed.plate_shear),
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
            edge_label,
            _("τ_{e}"),
            edge_shear_formula(sheet, sheet["edge"], thickness),
        ),
    )
    for (topic, check, name, limit), (key, label, symbol, formula) in zip(cases, steps, strict=True):
        sheet.topic = topic
        sheet.check(check, name, sheet.step(key if public else None, label, symbol, formula, MEGAPASCAL), limit)
