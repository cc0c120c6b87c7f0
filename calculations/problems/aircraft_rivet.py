"""One row of rivets across a single-shear seam of an aircraft's skin."""

from collections.abc import Mapping
from dataclasses import replace

from django.utils.translation import gettext_lazy

from calculations import slips
from calculations.common import fields, seams
from calculations.common.materials import AIRCRAFT_DIAMETERS, AIRCRAFT_MATERIALS, BREAKING_FORCES
from calculations.common.rivets import PITCH_RULE, millimetres, remark_on_diameter, remark_on_pitch
from calculations.common.statement import show_joint, state_inputs, strength_table
from calculations.common.verdicts import allowable_force, conclude_allowable_force, conclude_strength
from calculations.formatting import format_number
from calculations.inputs import ChoiceInput, NumberInput
from calculations.problem import Problem, Rule
from calculations.remedies.changes import Change
from calculations.tolerance import at_most
from calculations.translating import gettext as _
from calculations.units import KILONEWTON, MEGAPASCAL
from calculations.worksheet import Worksheet

REMEDIES = {"rivet_shear": ("n",), "bearing": ("n",), "tension": ("pitch", "n"), "edge_shear": ("edge", "n")}
"""For other programs, to pass to `verdicts.raising`. The report's own remedy comes from `changes`."""


def _not_made(material: str, d: float) -> str | None:
    if d in BREAKING_FORCES[material]:
        return None
    sizes = "; ".join(map(format_number, BREAKING_FORCES[material]))
    return _("Rivets of this material are not made in this size. The sizes are: %(sizes)s mm.") % {"sizes": sizes}


def build(sheet: Worksheet) -> None:
    d, thickness, made = sheet["d"], sheet["t1"], BREAKING_FORCES[sheet.values["material"]]
    state_inputs(sheet, _("Two sheets of the skin overlap, and one row of rivets in single shear joins them."))
    show_joint(sheet, "seam", _("The seam of the skin"), seams.legend("lap"))
    remark_on_diameter(sheet, d.value, thickness.value, shear_planes=1)
    remark_on_pitch(sheet, sheet.values["pitch"], d.value)
    seams.remark_on_edge(sheet, sheet.values["edge"], d.value)
    seams.remark_on_count(sheet)

    sheet.heading(_("Strength of the rivets"))
    sheet.topic = "aircraft"
    share = sheet.step("rivet_force", _("Force on one rivet"), "F_{1}", sheet["force"] / sheet["n"], KILONEWTON)
    sheet.say(_("A rivet is checked by its breaking force, so the load on it is multiplied by the safety factor."))
    design = sheet.step(None, _("Design force on one rivet"), _("F_{d}"), sheet["safety"] * share, KILONEWTON)
    capacity = sheet.find(
        "rivet_capacity",
        _("Breaking force of one rivet"),
        _("F_{u}"),
        KILONEWTON,
        (),
        lambda: made[d.value],
        lead=_("For this material and diameter, the reference table of breaking forces in single shear gives"),
        exact=True,
    )
    sheet.check("rivet_shear", _("the rivets in shear"), design, capacity)
    sheet.say(_least_rivet(made, design.value))

    sheet.heading(_("Strength of the sheet"))
    _check_sheet(sheet)
    if sheet.is_trial:
        return
    strength_table(sheet)
    sheet.say(_("For the rivets the limit is their breaking force, as the design force includes the safety factor."))
    sheet.heading(_("Allowable force"))
    allowable_force(sheet)

    conclude_strength(sheet)
    conclude_allowable_force(sheet)
    # Beside the remedy of a failing seam, it would read as a second one.
    if sheet.holds:
        sheet.conclude(_least_rivet(made, design.value))


def _least_rivet(made: Mapping[float, float], force: float) -> str:
    least = next((size for size, breaking in made.items() if at_most(force, breaking)), None)
    if least is None:
        return _("With this number of rivets, none made of this material holds in shear.")
    text = _("With this number of rivets, the least diameter that holds in shear, for this material, is %(d)s.")
    return text % {"d": millimetres(least)}


def _check_sheet(sheet: Worksheet) -> None:
    d, thickness, share = sheet["d"], sheet["t1"], sheet["rivet_force"]
    sheet.say(
        _(
            "The sheet's allowable is usually 0.8…1 of its yield stress in bearing, and 0.5…0.6 in shear. We take the "
            "low ends."
        )
    )
    sheet.topic = "bearing"
    limit = sheet.step(None, _("Allowable bearing stress"), _("[σ_{b}]"), 0.8 * sheet["sheet_yield"], MEGAPASCAL)
    stress = sheet.step(
        "bearing_stress", _("Bearing stress in the holes"), _("σ_{b}"), share / (d * thickness), MEGAPASCAL
    )
    sheet.check("bearing", _("the holes in bearing"), stress, limit)

    sheet.topic = "tension"
    between = sheet["pitch"] - d
    sheet.slip(slips.HOLES_KEPT, between, sheet["pitch"])
    stress = sheet.step(
        "tension_stress", _("Tensile stress in the net section"), _("σ_{t}"), share / (thickness * between), MEGAPASCAL
    )
    sheet.check("tension", _("the sheet in tension"), stress, sheet["allow_tension"])

    allowed = fields.ALLOW_PLATE_SHEAR
    limit = sheet.step(None, str(allowed.label), allowed.symbol, 0.5 * sheet["sheet_yield"], MEGAPASCAL)
    formula = share / (2 * thickness * (sheet["edge"] - d / 2))
    stress = sheet.step("edge_shear_stress", _("Shear stress in the sheet's edge"), _("τ_{e}"), formula, MEGAPASCAL)
    sheet.check("edge_shear", _("the sheet's edge in shear"), stress, limit)


PROBLEM = Problem(
    key="aircraft-rivet",
    title=gettext_lazy("Strength of a riveted seam of an aircraft's skin"),
    aim=gettext_lazy("To check a seam of the skin by the rivets' breaking force and the sheet's yield stress."),
    position=60,
    topic="aircraft",
    inputs=(
        replace(fields.FORCE, usual=(2, 190)),
        ChoiceInput(key="material", label=gettext_lazy("Material of the rivets"), choices=AIRCRAFT_MATERIALS),
        replace(fields.DIAMETER, usual=(2, 10), sizes=AIRCRAFT_DIAMETERS),
        fields.stress(
            "sheet_yield", gettext_lazy("Yield stress of the sheet"), gettext_lazy("σ_{y}"), usual=(100, 900)
        ),
        fields.ALLOW_TENSION,
        NumberInput(key="safety", label=gettext_lazy("Safety factor"), symbol="f", low=1, high=10, default=1.5),
        *fields.measured(
            fields.RIVET_COUNT,
            replace(seams.FIRST_THICKNESS, usual=(0.6, 5.9)),
            replace(fields.PITCH, usual=(8, 70)),
            replace(seams.EDGE, usual=(3, 28)),
        ),
    ),
    rules=(Rule("d", _not_made), PITCH_RULE, seams.EDGE_RULE),
    build=build,
    version=2,
    added={"allowable_force": 2},
    changes=(
        Change("n"),
        Change("d", sizes=lambda values: tuple(BREAKING_FORCES[values["material"]])),
        Change("t1", reluctance=2),
        Change("pitch"),
        Change("edge", label=gettext_lazy("Edge distance")),
    ),
    ranges={
        "force": "8…24",
        "material": "v65; d18; d19p",
        "d": "3…5",
        "n": "6…12",
        "t1": "1.5…2.5",
        "pitch": "15…24",
        "edge": "7…10",
    },
    example={
        "force": 10,
        "material": "d19p",
        "d": 4,
        "n": 6,
        "t1": 2,
        "pitch": 18,
        "edge": 9,
        "sheet_yield": 290,
        "allow_tension": 180,
    },
)
