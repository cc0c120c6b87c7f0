"""Whether a given seam is strong enough."""

from dataclasses import replace

from django.utils.translation import gettext_lazy

from calculations.common import fields, seams
from calculations.common.rivets import PITCH_RULE, millimetres, remark_on_pitch, seam_factor
from calculations.common.statement import show_joint, strength_table
from calculations.common.verdicts import allowable_force, conclude_allowable_force, conclude_as_built, conclude_strength
from calculations.problem import Problem, Rule
from calculations.remedies.changes import Change
from calculations.tolerance import at_most
from calculations.translating import gettext as _
from calculations.units import RATIO
from calculations.worksheet import Worksheet

REMEDIES = {"rivet_shear": ("n",), "bearing": ("n",), "tension": ("width",), "edge_shear": ("edge", "n")}
"""For other programs, to pass to `verdicts.raising`. The report's own remedy comes from `changes`."""


def _sheet_cut_through(holes: int, d: float, width: float) -> str | None:
    if at_most(width, holes * d):
        return _("The holes leave nothing of the sheet: its width must exceed k·d = %(limit)s.") % {
            "limit": millimetres(holes * d)
        }
    return None


def _remark_on_row(sheet: Worksheet) -> None:
    d, n, holes, pitch, width = (sheet.values[key] for key in ("d", "n", "holes", "pitch", "width"))
    usual = (holes - 1) * pitch + 3 * d
    names = {key: sheet.state(sheet[key]) for key in ("n", "holes", "pitch", "width")} | {"usual": millimetres(usual)}
    if not seams.row_fits(holes, pitch, d, width):
        text = _(
            "A row of %(holes)s holes at the pitch %(pitch)s does not fit in the width %(width)s: it needs %(usual)s. "
            "The calculation and the drawing keep the holes and the width, so the holes are drawn closer."
        )
        sheet.remark(text % names)
    elif not at_most(usual, width):
        text = _(
            "The rivets stand closer than 1.5$d$ to the sides of the sheet: the width is %(width)s, and the row "
            "usually needs %(usual)s."
        )
        sheet.remark(text % names)
    if n < holes:
        text = _(
            "There are fewer rivets, %(n)s, than holes in one cross-section, %(holes)s. The calculation and the "
            "drawing keep every hole, so some are empty."
        )
        sheet.remark(text % names)


def build(sheet: Worksheet) -> None:
    d = sheet.values["d"]
    seams.state_seam(sheet)
    show_joint(sheet, "seam", _("The riveted seam"), seams.legend(sheet.values["joint"]))
    seams.remark_on_seam(sheet, d)
    remark_on_pitch(sheet, sheet.values["pitch"], d)
    seams.remark_on_edge(sheet, sheet.values["edge"], d)
    seams.remark_on_count(sheet)
    _remark_on_row(sheet)

    sheet.heading(_("Strength check"))
    sheet.say(_("Friction between the parts is ignored, and the rivets share the force equally."))
    allowed = seams.Allowables(*(sheet[f"allow_{name}"] for name in ("tension", "shear", "bearing", "plate_shear")))
    seams.check_seam(sheet, seams.shear_planes(sheet), seams.bearing_thickness(sheet), allowed, public=True)
    if sheet.is_trial:
        return
    factor = seam_factor(sheet, sheet["pitch"], sheet["d"])
    strength_table(sheet)

    sheet.heading(_("Allowable force"))
    formula = allowable_force(sheet) / (sheet["width"] * sheet["t1"] * allowed.tension)
    label = _("Efficiency of the seam (its allowable force over that of the whole sheet)")
    efficiency = sheet.step("efficiency", label, "η", formula, RATIO)

    conclude_strength(sheet)
    conclude_allowable_force(sheet)
    text = _(
        "The seam's efficiency, the share of the whole sheet's allowable force that it carries, is %(efficiency)s. "
        "The seam strength factor, which allows only for the holes, is %(factor)s."
    )
    conclude_as_built(sheet, text % {"efficiency": sheet.state(efficiency), "factor": sheet.state(factor)})


PROBLEM = Problem(
    key="seam-check",
    title=gettext_lazy("Strength check of a riveted seam"),
    aim=gettext_lazy("To check the rivets and the sheets of a seam in shear, bearing and tension."),
    position=40,
    topic="tension",
    inputs=(
        seams.joint("lap", "one-cover", "two-covers"),
        seams.FORCE,
        replace(fields.HOLES, high=500, usual=(1, 12)),
        fields.ALLOW_TENSION,
        fields.ALLOW_SHEAR,
        fields.ALLOW_BEARING,
        fields.ALLOW_PLATE_SHEAR,
        *fields.measured(
            fields.DIAMETER,
            seams.COUNT_PER_SIDE,
            seams.FIRST_THICKNESS,
            seams.SECOND_THICKNESS,
            seams.WIDTH,
            fields.PITCH,
            seams.EDGE,
        ),
    ),
    rules=(PITCH_RULE, seams.EDGE_RULE, Rule("width", _sheet_cut_through)),
    build=build,
    version=2,
    added={"allowable_force": 2, "efficiency": 2},
    changes=(
        Change("n"),
        Change("d", reluctance=1.5),
        Change("t1", reluctance=2),
        Change("t2", reluctance=1.5),
        Change("width"),
        Change("pitch"),
        Change("edge", label=gettext_lazy("Edge distance")),
    ),
    ranges={
        "joint": "lap; one-cover; two-covers",
        "force": "120…300",
        "d": "14…20",
        "n": "6; 9",
        "t1": "8…12",
        "t2": "8…10",
        "width": "180…260",
        "pitch": "55…70",
        "edge": "30…45",
    },
    example={
        "joint": "lap",
        "force": 150,
        "d": 16,
        "n": 6,
        "holes": 3,
        "t1": 8,
        "t2": 10,
        "width": 180,
        "pitch": 60,
        "edge": 35,
        "allow_tension": 160,
        "allow_shear": 140,
        "allow_bearing": 320,
        "allow_plate_shear": 100,
    },
)
