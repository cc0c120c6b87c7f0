"""How rivets in line with the force share it while they are elastic."""

from dataclasses import replace
from functools import partial

from django.utils.translation import gettext_lazy

from calculations import slips
from calculations.common import fields, seams
from calculations.common.rivets import PITCH_RULE, millimetres, remark_on_diameter, remark_on_pitch, rivet_area
from calculations.common.statement import show_joint, state_inputs, strength_table
from calculations.common.verdicts import conclude_strength
from calculations.expressions import Quantity, found, largest, smallest
from calculations.inputs import NumberInput
from calculations.problem import Problem, Rule
from calculations.remedies.changes import Change
from calculations.text import Text
from calculations.tolerance import at_most
from calculations.translating import gettext as _
from calculations.units import KILONEWTON, MEGAPASCAL, MICROMETRE_PER_KILONEWTON, PERCENT, RATIO
from calculations.worksheet import Worksheet


def _modulus(key: str, label: Text, symbol: Text) -> NumberInput:
    return NumberInput(
        key=key, label=label, symbol=symbol, unit=MEGAPASCAL, low=1000, high=1_000_000, usual=(40_000, 250_000)
    )


def _strip_cut_through(d: float, width: float) -> str | None:
    if at_most(width, d):
        return _("The holes leave nothing of the sheet: its width must exceed d = %(limit)s.") % {
            "limit": millimetres(d)
        }
    return None


def _rivet_force(index: int, count: int, force: float, *flexibilities: float) -> float:
    from calculations.solvers.row import shares

    return force * shares(count, *flexibilities)[index]


def build(sheet: Worksheet) -> None:
    force, n, d, count = sheet["force"], sheet["n"], sheet["d"], sheet.values["n"]
    state_inputs(
        sheet,
        _(
            "Two strips overlap, and one row of rivets along the force joins them. Strip 1 is pulled at the end of "
            "rivet 1."
        ),
    )
    show_joint(sheet, "seam", _("The flank row"), _("1, 2 — strips; 3 — rivets"))
    remark_on_diameter(sheet, d.value, min(sheet.values["t1"], sheet.values["t2"]), shear_planes=1)
    remark_on_pitch(sheet, sheet.values["pitch"], d.value)
    if not at_most(3 * d.value, sheet.values["width"]):
        text = _(
            "The rivets stand closer than 1.5$d$ to the sides: the strips are %(width)s wide, "
            "and usually need %(least)s."
        )
        sheet.remark(text % {"width": millimetres(sheet.values["width"]), "least": millimetres(3 * d.value)})

    sheet.heading(_("Flexibilities"))
    sheet.topic = "flank"
    sources = (force, *_flexibilities(sheet))

    sheet.heading(_("Forces on the rivets"))
    sheet.say(
        _(
            "Between neighbouring rivets the strips stretch by different amounts, and the rivets' deformations make up "
            "the difference: $c$·($R_{i}$ − $R_{i+1}$) = $c_{1}$·($F$ − $S_{i}$) − $c_{2}$·$S_{i}$, where $S_{i}$ is "
            "the sum of the forces on the first $i$ rivets, and $S_{n}$ = $F$."
        )
    )
    forces = [
        found(f"R_{{{index + 1}}}", KILONEWTON, sources, partial(_rivet_force, index, count), _("Force on a rivet"))
        for index in range(count)
    ]
    sheet.series("rivet_forces", _("Forces on the rivets, in order"), "R_{i}", forces)
    sheet.table(
        lead=_("The solution of these equations is given in table {number}."),
        caption=_("Forces on the rivets"),
        columns=((_("Rivet"), 1), (_("Force $R_{i}$, kN"), 2), (_("Share of the force") + f", {PERCENT.label}", 2)),
        rows=(
            (str(number), each, Quantity("", 100 * each.value / force.value, PERCENT))
            for number, each in enumerate(forces, 1)
        ),
    )
    sheet.figure(
        "forces", lead=_("Figure {number} shows them as a diagram."), caption=_("Forces along the row, kN"), solved=True
    )
    worst = max(range(count), key=lambda index: round(forces[index].value / force.value, 9))
    lead = _("Rivet %(number)s is loaded most:") % {"number": worst + 1}
    most = sheet.find(
        None, _("Greatest force on a rivet"), "R_{max}", KILONEWTON, forces, lambda *each: max(each), lead=lead
    )
    overload = sheet.step("overload", _("Ratio of the greatest force to the mean"), "K", most * n / force, RATIO)

    sheet.heading(_("Strength check"))
    sheet.topic = "shear"
    stress = sheet.step(
        "shear_stress", _("Shear stress in the most loaded rivet"), _("τ_{s}"), most / rivet_area(d), MEGAPASCAL
    )
    sheet.check("rivet_shear", _("the rivets in shear"), stress, sheet["allow_shear"])
    unchecked = _check_strips(sheet, most)
    if sheet.is_trial:
        return
    strength_table(sheet)

    names = {"number": worst + 1, "force": sheet.state(most), "ratio": sheet.show(overload)}
    sheet.conclude(_("Rivet %(number)s takes the most, %(force)s: %(ratio)s times the mean force.") % names)
    conclude_strength(sheet, unchecked=unchecked)


def _check_strips(sheet: Worksheet, most: Quantity) -> list[str]:
    """Returns the names of the checks that have no allowable."""
    d, thicknesses, unchecked = sheet["d"], (sheet["t1"], sheet["t2"]), []
    thinner = smallest(*thicknesses)
    sheet.slip(slips.THICKER_SHEET, thinner, largest(*thicknesses))
    if limit := sheet.get("allow_bearing"):
        sheet.topic = "bearing"
        label = _("Bearing stress under the most loaded rivet")
        stress = sheet.step("bearing_stress", label, _("σ_{b}"), most / (d * thinner), MEGAPASCAL)
        sheet.check("bearing", _("the holes in bearing"), stress, limit)
    else:
        unchecked.append(_("the holes in bearing"))
    if limit := sheet.get("allow_tension"):
        sheet.topic = "tension"
        sheet.say(_("Each strip carries the whole force at its first hole, so the thinner one is checked there."))
        net = sheet["width"] - d
        sheet.slip(slips.HOLES_KEPT, net, sheet["width"])
        label = _("Tensile stress in the net section")
        stress = sheet.step("tension_stress", label, _("σ_{t}"), sheet["force"] / (net * thinner), MEGAPASCAL)
        sheet.check("tension", _("the strips in tension"), stress, limit)
    else:
        unchecked.append(_("the strips in tension"))
    return unchecked


def _flexibilities(sheet: Worksheet) -> list[Quantity]:
    modulus, unit = sheet["e_sheet"], MICROMETRE_PER_KILONEWTON
    swift = 5 / (sheet["d"] * sheet["e_rivet"]) + 0.8 / modulus * (1 / sheet["t1"] + 1 / sheet["t2"])
    steps = [sheet.step(None, _("Flexibility of a rivet, by Swift's formula"), "c", swift, unit)]
    for strip in (1, 2):
        label = _("Flexibility of strip %(number)s over one pitch") % {"number": strip}
        formula = sheet["pitch"] / (modulus * sheet["width"] * sheet[f"t{strip}"])
        steps.append(sheet.step(None, label, f"c_{{{strip}}}", formula, unit))
    return steps


PROBLEM = Problem(
    key="flank-row",
    title=gettext_lazy("Sharing of the force along a flank row of rivets"),
    aim=gettext_lazy("To find how unevenly rivets in line with the force are loaded, and to check the most loaded."),
    position=70,
    topic="flank",
    inputs=(
        replace(fields.FORCE, usual=(10, 900)),
        _modulus("e_sheet", gettext_lazy("Elastic modulus of the strips"), gettext_lazy("E_{sheet}")),
        _modulus("e_rivet", gettext_lazy("Elastic modulus of the rivets"), gettext_lazy("E_{rivet}")),
        fields.ALLOW_SHEAR,
        *(
            replace(item, optional=True, note=gettext_lazy("If left blank, this check is not made"))
            for item in (fields.ALLOW_BEARING, fields.ALLOW_TENSION)
        ),
        *fields.measured(
            replace(fields.RIVET_COUNT, low=2, high=50, usual=(2, 15)),
            fields.DIAMETER,
            fields.PITCH,
            replace(seams.FIRST_THICKNESS, label=gettext_lazy("Thickness of the first strip")),
            replace(seams.SECOND_THICKNESS, label=gettext_lazy("Thickness of the second strip")),
            replace(seams.WIDTH, label=gettext_lazy("Width of the strips"), usual=(30, 290)),
        ),
    ),
    rules=(PITCH_RULE, Rule("width", _strip_cut_through)),
    build=build,
    version=2,
    added=dict.fromkeys(("bearing_stress", "bearing", "tension_stress", "tension"), 2),
    changes=(
        Change("n"),
        Change("d"),
        Change("pitch"),
        Change("t1", reluctance=1.5),
        Change("t2", reluctance=1.5),
        Change("width"),
    ),
    ranges={
        "force": "60…150",
        "n": "4…7",
        "d": "14…20",
        "pitch": "55…80",
        "t1": "8…12",
        "t2": "8…12",
        "width": "70…130",
    },
    example={
        "force": 70,
        "n": 4,
        "d": 16,
        "pitch": 55,
        "t1": 8,
        "t2": 10,
        "width": 80,
        "e_sheet": 200000,
        "e_rivet": 200000,
        "allow_shear": 140,
        "allow_bearing": 320,
        "allow_tension": 160,
    },
)
