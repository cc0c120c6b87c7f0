"""Designs a seam for a given force: a trial layout from the rules of proportion, refined until every check holds."""

import math
from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculations.common import fields, materials, seams
from calculations.common.rivets import count_by_conditions, remark_on_diameter, seam_factor, whole_rivets
from calculations.common.sizes import RIVET_DIAMETERS, SHEET_THICKNESSES, next_size
from calculations.common.statement import results_table, show_joint, state_inputs, strength_table
from calculations.common.verdicts import conclude_strength
from calculations.expressions import Expression, Quantity, calculate, largest, smallest
from calculations.inputs import ChoiceInput, NumberInput
from calculations.problem import Problem, Rule
from calculations.tolerance import at_most, round_up
from calculations.units import COUNT, MEGAPASCAL, MILLIMETRE, PERCENT, RATIO, SQUARE_MILLIMETRE
from calculations.worksheet import Worksheet

TRIAL_FACTORS = {("lap", 1): 0.67, ("lap", 2): 0.75, ("two-covers", 1): 0.71, ("two-covers", 2): 0.84}
DIAMETER_RATIOS = {"lap": 2, "two-covers": 1.5}
EDGE_RATIOS = {"punched": 2, "drilled": 1.65}
MOST_RIVETS = 400


def _diameter(wanted: float) -> float:
    return next_size(RIVET_DIAMETERS, min(wanted, RIVET_DIAMETERS[-1]))


def _round_size(size: float) -> float:
    return round_up(size, 5 if size > 20 else 1)


def _too_many_rivets(joint: str, force: float, t1: float, steel: str, holes_made: str, reduction: float) -> str | None:
    d, planes = _diameter(DIAMETER_RATIOS[joint] * t1), 1 if joint == "lap" else 2
    in_shear = planes * math.pi * d**2 / 4 * materials.RIVET_SHEAR[holes_made]
    most = MOST_RIVETS * min(in_shear, d * t1 * materials.BEARING[steel, holes_made]) * (1 - reduction / 100) / 1000
    if at_most(force, most):
        return None
    message = _(
        "The standard rivets that suit this sheet cannot carry it: %(count)s of them take %(most)s. Take a thicker "
        "sheet."
    )
    return message % {"count": MOST_RIVETS, "most": seams.FORCE.show(math.floor(most))}


def build(sheet: Worksheet) -> None:
    kind = sheet.values["joint"]
    state_inputs(sheet, seams.situation(kind))
    allowed = _allowables(sheet)

    sheet.heading(_("Trial sizes"))
    trial = Quantity(
        "φ_{0}",
        TRIAL_FACTORS[kind, sheet.values["rows"]],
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
    width, edge, others = _lay_out(sheet, trial, area)

    sheet.heading(_("Refining the sizes"))
    sheet.say(
        _(
            "The rivets hold in shear and bearing, since they were counted by those conditions. The sheet remains to "
            "be tried."
        )
    )
    _refine_width(sheet, width, thickness, allowed.tension)
    _refine_edge(sheet, edge, thickness, allowed.plate_shear)

    sheet.heading(_("Strength check"))
    seams.check_seam(sheet, planes, thickness, allowed, public=False)
    factor = seam_factor(sheet, sheet["pitch"], sheet["d"], key=None)
    strength_table(sheet)

    sheet.heading(_("The designed seam"))
    sizes = [sheet[key] for key in ("d", "n", "holes", "t2", "width", "pitch", "edge")]
    results_table(sheet, (*sizes, *others), _("Sizes of the seam"))
    show_joint(sheet, "seam", _("The designed seam"), seams.legend(kind), solved=True)
    sheet.conclude(_("The seam is designed with %(sizes)s.") % {"sizes": "; ".join(map(sheet.state, sizes))})
    if kind in seams.BUTTS:
        sheet.conclude(_("The count is for each side of the butt."))
    conclude_strength(sheet, lambda check: "")
    sheet.conclude(_("The seam strength factor is %(factor)s.") % {"factor": sheet.state(factor)})


def _allowables(sheet: Worksheet) -> seams.Allowables:
    steel, holes, reduction = (sheet.values[key] for key in ("steel", "holes_made", "reduction"))
    inputs = (fields.ALLOW_TENSION, fields.ALLOW_SHEAR, fields.ALLOW_BEARING, fields.ALLOW_PLATE_SHEAR)
    values = (
        materials.SHEET_TENSION[steel],
        materials.RIVET_SHEAR[holes],
        materials.BEARING[steel, holes],
        materials.SHEET_SHEAR[steel],
    )
    tabulated = [
        Quantity(f"{item.symbol}_{{0}}" if reduction else item.symbol, value, MEGAPASCAL, item.label, exact=True)
        for item, value in zip(inputs, values, strict=True)
    ]
    sheet.topic = "design"
    sheet.listing(_("For a static load the table gives:"), tabulated)
    if not reduction:
        return seams.Allowables(*tabulated)
    if reduction < 10:
        sheet.remark(_("For a varying load the allowables are usually lowered by 10…25 per cent."))
    sheet.say(_("The load varies, so each allowable is lowered."))
    return seams.Allowables(
        *(
            sheet.step(None, str(item.label), item.symbol, static * (1 - sheet["reduction"] / 100), MEGAPASCAL)
            for item, static in zip(inputs, tabulated, strict=True)
        )
    )


def _choose_parts(sheet: Worksheet) -> None:
    kind, first = sheet.values["joint"], sheet["t1"]
    wanted = sheet.step(
        None, _("Rivet diameter by the rule of proportion"), "d′", DIAMETER_RATIOS[kind] * first, MILLIMETRE
    )
    lead = (
        _("From the usual series we adopt the next size,")
        if at_most(wanted.value, RIVET_DIAMETERS[-1])
        else _("The usual series ends before that, so we adopt its largest size,")
    )
    d = sheet.adopt("d", _("Rivet diameter"), "d", wanted, _diameter, lead=lead)
    remark_on_diameter(sheet, d.value, first.value, shear_planes=1 if kind == "lap" else 2)
    label = str(seams.SECOND_THICKNESS.label)
    if kind == "lap":
        sheet.adopt(
            "t2", label, "δ_{2}", first, lambda size: size, lead=_("Both sheets carry the same force, so we adopt")
        )
    else:
        least = sheet.step(None, _("Least thickness of a cover plate"), "δ′_{2}", seams.COVER_SHARE * first, MILLIMETRE)
        lead = _("From the usual series we adopt the next size,")
        sheet.adopt("t2", label, "δ_{2}", least, lambda size: next_size(SHEET_THICKNESSES, size), lead=lead)


def _count_rivets(sheet: Worksheet, planes: Quantity, thickness: Quantity, allowed: seams.Allowables) -> None:
    rows = sheet["rows"]
    *_both, calculated = count_by_conditions(sheet, planes, thickness, allowed.shear, allowed.bearing, public=False)
    sheet.topic = "design"
    in_row = sheet.step(None, _("Calculated number of rivets in a row"), "k′", calculated / rows, COUNT)
    holes = sheet.adopt(
        "holes",
        _("Holes in one cross-section"),
        "k",
        in_row,
        whole_rivets if rows.value == 1 else lambda count: max(1, round_up(count)),
        lead=_("Rounding up, with at least two rivets in the seam, we adopt"),
    )
    sheet.step("n", str(seams.COUNT_PER_SIDE.label), "n", rows * holes, COUNT)


def _lay_out(sheet: Worksheet, trial: Quantity, area: Quantity) -> tuple[Quantity, Quantity, list[Quantity]]:
    """The trial width and edge distance, and the sizes that no check depends on."""
    d, rounding = sheet["d"], _("Rounding up, we adopt")
    wanted = sheet.step(
        None, _("Pitch for the trial factor, at most 6$d$"), "t′", smallest(d / (1 - trial), 6 * d), MILLIMETRE
    )
    pitch = sheet.adopt(
        "pitch",
        _("Rivet pitch"),
        "t",
        wanted,
        lambda size: min(_round_size(size), max(size, 6 * d.value)),
        lead=_("Rounding up, but not past 6$d$, we adopt"),
    )
    needed = largest(area / sheet["t1"], (sheet["holes"] - 1) * pitch + 3 * d)
    least_width = sheet.step(
        None, _("Width for the gross area, and for the row with 1.5$d$ to each side"), "b′", needed, MILLIMETRE
    )
    width = sheet.adopt(None, _("Trial width"), "b_{0}", least_width, _round_size, lead=rounding)
    least_edge = sheet.step(
        None, _("Least edge distance for such holes"), "e′", EDGE_RATIOS[sheet.values["holes_made"]] * d, MILLIMETRE
    )
    edge = sheet.adopt(None, _("Trial edge distance"), "e_{0}", least_edge, _round_size, lead=rounding)
    others = []
    if sheet.values["rows"] > 1:
        gap = sheet.step(None, _("Least distance between the rows"), "t′_{1}", largest(0.6 * pitch, 2 * d), MILLIMETRE)
        others.append(sheet.adopt("row_gap", _("Distance between the rows"), "t_{1}", gap, _round_size, lead=rounding))
    others.append(sheet.step("shank_allowance", _("Length of shank to form the head"), "l_{0}", 1.5 * d, MILLIMETRE))
    return width, edge, others


def _refine_width(sheet: Worksheet, trial: Quantity, thickness: Quantity, limit: Quantity) -> None:
    formula = seams.tension_formula(sheet, trial, thickness)
    stress = sheet.step(None, _("Tensile stress at the trial width"), "σ_{0}", formula, MEGAPASCAL)
    needed = sheet["force"] / (thickness * limit) + sheet["holes"] * sheet["d"]
    if not _tried(sheet, stress, limit, _("the net section is too small, so the sheet must be wider")):
        sheet.step(None, _("Width by the tension condition"), "b″", needed, MILLIMETRE)
    _adopt_larger(sheet, seams.WIDTH, trial, needed)


def _refine_edge(sheet: Worksheet, trial: Quantity, thickness: Quantity, limit: Quantity) -> None:
    formula = seams.edge_shear_formula(sheet, trial, thickness)
    stress = sheet.step(None, _("Shear stress in the edge at the trial distance"), "τ_{0}", formula, MEGAPASCAL)
    needed = sheet["force"] / (2 * sheet["n"] * thickness * limit) + sheet["d"] / 2
    if not _tried(sheet, stress, limit, _("the rivets would tear the edge out, so they must stand farther from it")):
        sheet.step(None, _("Edge distance by the shear condition"), "e″", needed, MILLIMETRE)
    _adopt_larger(sheet, seams.EDGE, trial, needed)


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
    inputs=(
        seams.joint("lap", "two-covers"),
        NumberInput(key="rows", label=gettext_lazy("Rows of rivets"), symbol="z", unit=COUNT, low=1, high=2),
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
        replace(seams.FIRST_THICKNESS, low=1, high=40, measured=True),
    ),
    rules=(Rule("force", _too_many_rivets),),
    build=build,
    ranges={
        "joint": "lap; two-covers",
        "rows": "1; 2",
        "force": "150…450",
        "steel": "st2; st3",
        "holes_made": "punched; drilled",
        "reduction": "0; 10; 20",
        "t1": "6…12",
    },
    example={"joint": "lap", "rows": 2, "force": 160, "t1": 8, "steel": "st3", "holes_made": "drilled"},
)
