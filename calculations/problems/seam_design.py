"""Designs a seam for a given force: a trial layout from the rules of proportion, refined until every check holds."""

import math
from dataclasses import replace
from functools import partial

from django.utils.translation import gettext_lazy

from calculations.common import allowables, materials, seam_choices, seams
from calculations.common.rivets import count_by_conditions, count_lead, remark_on_diameter, seam_factor, series_lead
from calculations.common.sizes import RIVET_DIAMETERS, SHEET_THICKNESSES, next_size
from calculations.common.statement import results_table, show_joint, strength_table
from calculations.common.verdicts import conclude_strength
from calculations.expressions import Expression, Quantity, calculate, largest, smallest
from calculations.inputs import ChoiceInput, NumberInput
from calculations.markup import lower_first
from calculations.problem import Problem, Rule
from calculations.tolerance import at_most, round_up
from calculations.translating import gettext as _
from calculations.units import COUNT, MEGAPASCAL, MILLIMETRE, PERCENT, RATIO, SQUARE_MILLIMETRE
from calculations.worksheet import Worksheet

TRIAL_FACTORS = {"lap": (0.67, 0.75), "one-cover": (0.67, 0.75), "two-covers": (0.71, 0.84)}
"""For one row and for two."""
DIAMETER_RATIOS = {"lap": 2, "one-cover": 2, "two-covers": 1.5}
LAYOUTS = {"in-line": gettext_lazy("in line"), "staggered": gettext_lazy("staggered")}
EDGE_RATIOS = {"punched": 2, "drilled": 1.65}
MOST_RIVETS = 400


def _diameter(wanted: float) -> float:
    return next_size(RIVET_DIAMETERS, min(wanted, RIVET_DIAMETERS[-1]))


def _round_size(size: float) -> float:
    return round_up(size, 5 if size > 20 else 1)


def _rounding_lead(size: float) -> str:
    return _("We adopt") if math.isclose(_round_size(size), size) else _("Rounding up, we adopt")


def is_staggered(sheet: Worksheet) -> bool:
    return bool(sheet.values["layout"] == "staggered" and sheet.values["rows"] > 1)


def _too_many_rivets(
    joint: str,
    force: float,
    t1: float,
    steel: str,
    holes_made: str,
    reduction: float,
    allow_shear: float | None,
    allow_bearing: float | None,
) -> str | None:
    d, planes = _diameter(DIAMETER_RATIOS[joint] * t1), 2 if joint == "two-covers" else 1
    in_shear = planes * math.pi * d**2 / 4 * (allow_shear or materials.RIVET_SHEAR[holes_made])
    in_bearing = d * t1 * (allow_bearing or materials.BEARING[steel, holes_made])
    most = MOST_RIVETS * min(in_shear, in_bearing) * (1 - reduction / 100) / 1000
    if at_most(force, most):
        return None
    message = _(
        "The standard rivets that suit this sheet cannot carry it: %(count)s of them take %(most)s. Take a thicker "
        "sheet."
    )
    return message % {"count": MOST_RIVETS, "most": seams.FORCE.show(math.floor(most))}


def build(sheet: Worksheet) -> None:
    kind, rows = sheet.values["joint"], sheet.values["rows"]
    seams.state_seam(sheet, without=[item.key for item in allowables.STEEL_INPUTS] + ["layout"] * (rows == 1))
    allowed = allowables.of_steel(sheet)
    if rows == 1 and sheet.values["layout"] == "staggered":
        sheet.remark(_("A staggered layout needs two rows, so the one row that is given is laid out straight."))

    sheet.heading(_("Trial sizes"))
    trial = Quantity(
        "φ_{0}",
        TRIAL_FACTORS[kind][rows - 1],
        RATIO,
        _("Trial strength factor for this kind of seam"),
        exact=True,
    )
    area = sheet.step(
        None, _("Gross area of the sheet"), "A", sheet["force"] / (trial * allowed.tension), SQUARE_MILLIMETRE
    )
    _choose_parts(sheet)
    planes, thickness = seams.shear_planes(sheet), seams.bearing_thickness(sheet)
    _count_rivets(sheet, planes, thickness, allowed)
    _choose_pitch(sheet, trial)
    width = _trial_width(sheet, area)
    usual_edge, edge = _trial_edge(sheet)
    _other_sizes(sheet)
    seam_choices.allow_spacing(sheet)

    sheet.heading(_("Refining the sizes"))
    sheet.say(
        _(
            "The rivets hold in shear and bearing, since they were counted by those conditions. The sheet remains to "
            "be tried."
        )
    )
    by_tension = _refine_width(sheet, width, thickness, allowed.tension)
    seam_choices.allow_width(sheet, by_tension, staggered=is_staggered(sheet))
    seam_choices.allow_edge(sheet, usual_edge, _refine_edge(sheet, edge, thickness, allowed.plate_shear))

    sheet.heading(_("Strength check"))
    seams.check_seam(sheet, planes, thickness, allowed, public=False)
    factor = seam_factor(sheet, sheet["pitch"], sheet["d"], key=None)
    strength_table(sheet)

    sheet.heading(_("The designed seam"))
    sizes = [size for key in ("d", "n", "holes", "t2", "width", "pitch", "row_gap", "edge") if (size := sheet.get(key))]
    results_table(sheet, (*sizes, sheet["shank_allowance"]), _("Sizes of the seam"))
    show_joint(sheet, "seam", _("The designed seam"), seams.legend(kind), solved=True)
    stated = "; ".join(f"{lower_first(size.label)} {sheet.state(size)}" for size in sizes)
    sheet.conclude(_("The seam is designed with these sizes: %(sizes)s.") % {"sizes": stated})
    if is_staggered(sheet):
        sheet.conclude(_("The rivets are staggered in two rows."))
    conclude_strength(sheet)
    sheet.conclude(_("The seam strength factor is %(factor)s.") % {"factor": sheet.state(factor)})


def _choose_parts(sheet: Worksheet) -> None:
    kind, first = sheet.values["joint"], sheet["t1"]
    wanted = sheet.step(
        None, _("Rivet diameter by the rule of proportion"), "d′", DIAMETER_RATIOS[kind] * first, MILLIMETRE
    )
    d = sheet.adopt("d", _("Rivet diameter"), "d", wanted, _diameter, lead=series_lead(RIVET_DIAMETERS, wanted.value))
    remark_on_diameter(sheet, d.value, first.value, shear_planes=2 if kind == "two-covers" else 1)
    if kind == "two-covers":
        least = sheet.step(None, _("Least thickness of a cover plate"), "δ′_{2}", seams.COVER_SHARE * first, MILLIMETRE)
        lead = series_lead(SHEET_THICKNESSES, least.value)
    elif kind == "one-cover":
        least, lead = first, _("The one cover plate carries the whole force, so it is no thinner than the sheet:")
    else:
        least, lead = first, _("Both sheets carry the same force, so we adopt")
    rule = float if kind == "lap" else partial(next_size, SHEET_THICKNESSES)
    sheet.adopt("t2", seams.thickness_labels(kind)[1], "δ_{2}", least, rule, lead=lead)
    seam_choices.allow_parts(sheet, wanted)


def _count_rivets(sheet: Worksheet, planes: Quantity, thickness: Quantity, allowed: seams.Allowables) -> None:
    rows, staggered = sheet["rows"], is_staggered(sheet)
    *_both, needed = count_by_conditions(sheet, planes, thickness, allowed.shear, allowed.bearing, public=False)
    sheet.topic = "design"
    if staggered:
        sheet.say(
            _(
                "The second row stands in the gaps of the first and has one rivet fewer, which keeps the seam "
                "symmetric about the line of force."
            )
        )
    label = (
        _("Calculated number of rivets in the longer row") if staggered else _("Calculated number of rivets in a row")
    )
    in_row = sheet.step(None, label, "k′", ((needed + 1) if staggered else needed) / rows, COUNT)
    least = 2 if staggered or rows.value == 1 else 1
    holes = sheet.adopt(
        "holes",
        _("Holes in one cross-section"),
        "k",
        in_row,
        lambda count: max(least, int(round_up(count))),
        lead=count_lead(in_row.value, least),
    )
    count = rows * holes - 1 if staggered else rows * holes
    sheet.step("n", seams.count_label(sheet.values["joint"]), "n", count, COUNT)
    seam_choices.allow_counts(sheet, needed)


def _pitch(wanted: float, d: float) -> float:
    return min(_round_size(wanted), 6 * d)


def _choose_pitch(sheet: Worksheet, trial: Quantity) -> None:
    d = sheet["d"]
    wanted = sheet.step(
        None, _("Pitch for the trial factor, at most 6$d$"), "t′", smallest(d / (1 - trial), 6 * d), MILLIMETRE
    )
    value = _pitch(wanted.value, d.value)
    sheet.precision.refine((wanted,), lambda printed: math.isclose(_pitch(printed, d.value), value))
    lead = _("We adopt") if math.isclose(value, wanted.value) else _("Rounding up, but not past 6$d$, we adopt")
    sheet.find("pitch", _("Rivet pitch"), "t", MILLIMETRE, (wanted, d), _pitch, lead=lead, exact=True)


def _rounded(sheet: Worksheet, key: str | None, label: str, symbol: str, least: Quantity) -> Quantity:
    return sheet.adopt(key, label, symbol, least, _round_size, lead=_rounding_lead(least.value))


def _trial_width(sheet: Worksheet, area: Quantity) -> Quantity:
    needed = largest(area / sheet["t1"], (sheet["holes"] - 1) * sheet["pitch"] + 3 * sheet["d"])
    label = _("Width for the gross area, and for the row with 1.5$d$ to each side")
    return _rounded(sheet, None, _("Trial width"), "b_{0}", sheet.step(None, label, "b′", needed, MILLIMETRE))


def _trial_edge(sheet: Worksheet) -> tuple[Quantity, Quantity]:
    """By the rule of proportion, and rounded."""
    formula = EDGE_RATIOS[sheet.values["holes_made"]] * sheet["d"]
    least = sheet.step(None, _("Least edge distance for such holes"), "e′", formula, MILLIMETRE)
    return least, _rounded(sheet, None, _("Trial edge distance"), "e_{0}", least)


def _other_sizes(sheet: Worksheet) -> None:
    """Those that no check depends on."""
    d = sheet["d"]
    if sheet.values["rows"] > 1:
        formula = largest(seams.ROW_GAP_SHARE * sheet["pitch"], 2 * d)
        gap = sheet.step(None, _("Least distance between the rows"), "t′_{1}", formula, MILLIMETRE)
        _rounded(sheet, "row_gap", _("Distance between the rows"), "t_{1}", gap)
    if is_staggered(sheet):
        sheet.say(
            _(
                "With the rows this far apart, a zigzag section through both is larger than the straight one through "
                "the longer row, so the straight one is checked."
            )
        )
    sheet.step("shank_allowance", _("Length of shank to form the head"), "l_{0}", 1.5 * d, MILLIMETRE)
    seam_choices.allow_shank(sheet)


def _refine_width(sheet: Worksheet, trial: Quantity, thickness: Quantity, limit: Quantity) -> Expression:
    formula = seams.tension_formula(sheet, trial, thickness)
    stress = sheet.step(None, _("Tensile stress at the trial width"), "σ_{0}", formula, MEGAPASCAL)
    needed = sheet["force"] / (thickness * limit) + sheet["holes"] * sheet["d"]
    if not _tried(sheet, stress, limit, _("the net section is too small, so the sheet must be wider")):
        sheet.step(None, _("Width by the tension condition"), "b″", needed, MILLIMETRE)
    _adopt_larger(sheet, seams.WIDTH, trial, needed)
    return needed


def _refine_edge(sheet: Worksheet, trial: Quantity, thickness: Quantity, limit: Quantity) -> Expression:
    formula = seams.edge_shear_formula(sheet, trial, thickness)
    stress = sheet.step(None, _("Shear stress in the edge at the trial distance"), "τ_{0}", formula, MEGAPASCAL)
    needed = sheet["force"] / (2 * sheet["n"] * thickness * limit) + sheet["d"] / 2
    if not _tried(sheet, stress, limit, _("the rivets would tear the edge out, so they must stand farther from it")):
        sheet.step(None, _("Edge distance by the shear condition"), "e″", needed, MILLIMETRE)
    _adopt_larger(sheet, seams.EDGE, trial, needed)
    return needed


def _tried(sheet: Worksheet, stress: Quantity, limit: Quantity, otherwise: str) -> bool:
    holds = sheet.compare(stress, limit)
    outcome = _("the trial size will do") if holds else otherwise
    sheet.say(f"{sheet.state(stress)} {'≤' if holds else '>'} {sheet.state(limit)}: {outcome}.")
    return holds


def _adopt_larger(sheet: Worksheet, size: NumberInput, trial: Quantity, needed: Expression) -> None:
    """Both stay in the formula, since with a student's own earlier answers the other may govern."""
    formula = largest(trial, needed)
    least = Quantity("", calculate(formula, MILLIMETRE), MILLIMETRE, formula=formula)
    sheet.adopt(size.key, str(size.label), size.symbol, least, _round_size, lead=_("We adopt"))


PROBLEM = Problem(
    key="seam-design",
    title=gettext_lazy("Design of a riveted seam"),
    aim=gettext_lazy("To choose the rivets and the sizes of a seam for a given force, and to prove its strength."),
    position=50,
    topic="design",
    designs=True,
    version=2,
    inputs=(
        seams.joint("lap", "one-cover", "two-covers"),
        NumberInput(key="rows", label=gettext_lazy("Rows of rivets"), symbol="z", unit=COUNT, low=1, high=2),
        ChoiceInput(key="layout", label=gettext_lazy("Layout of the rivets"), choices=LAYOUTS, default="in-line"),
        seams.FORCE,
        ChoiceInput(key="steel", label=gettext_lazy("Material"), choices=materials.STEELS),
        ChoiceInput(key="holes_made", label=gettext_lazy("Holes"), choices=materials.HOLE_MAKING),
        NumberInput(
            key="reduction",
            label=gettext_lazy("Reduction of the allowables for a varying load"),
            symbol="Δ",
            unit=PERCENT,
            low=0,
            high=25,
            default=0,
        ),
        *allowables.STEEL_INPUTS,
        replace(seams.FIRST_THICKNESS, low=1, high=40, measured=True),
    ),
    rules=(Rule("force", _too_many_rivets),),
    build=build,
    ranges={
        "joint": "lap; one-cover; two-covers",
        "layout": "in-line; staggered",
        "rows": "1; 2",
        "force": "150…450",
        "steel": "st2; st3",
        "holes_made": "punched; drilled",
        "reduction": "0; 10; 20",
        "t1": "6…12",
    },
    example={"joint": "lap", "rows": 2, "force": 160, "t1": 8, "steel": "st3", "holes_made": "drilled"},
)
