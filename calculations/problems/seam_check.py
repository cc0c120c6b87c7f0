"""Whether a given seam is strong enough."""

from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculations.common import fields, seams
from calculations.common.rivets import PITCH_RULE, millimetres, remark_on_pitch, seam_factor
from calculations.common.statement import show_joint, state_inputs, strength_table
from calculations.common.verdicts import conclude_strength, raising
from calculations.problem import Problem, Rule
from calculations.tolerance import at_most
from calculations.worksheet import Worksheet

REMEDIES = {"rivet_shear": ("n",), "bearing": ("n",), "tension": ("width",), "edge_shear": ("edge", "n")}


def _sheet_cut_through(holes: int, d: float, width: float) -> str | None:
    if at_most(width, holes * d):
        return _("The holes leave nothing of the sheet: its width must exceed k·d = %(limit)s.") % {
            "limit": millimetres(holes * d)
        }
    return None


def build(sheet: Worksheet) -> None:
    kind, d, n, holes, pitch, width = (sheet.values[key] for key in ("joint", "d", "n", "holes", "pitch", "width"))
    state_inputs(sheet, seams.situation(kind))
    show_joint(sheet, "seam", _("The riveted seam"), seams.legend(kind))
    seams.remark_on_seam(sheet, d)
    remark_on_pitch(sheet, pitch, d)
    seams.remark_on_edge(sheet, sheet.values["edge"], d)
    if not at_most((holes - 1) * pitch + 3 * d, width):
        text = _("A row of $k$ rivets at this pitch usually needs a sheet %(width)s wide, with 1.5$d$ to each side.")
        sheet.remark(text % {"width": millimetres((holes - 1) * pitch + 3 * d)})
    if n < holes:
        sheet.remark(_("There are fewer rivets than the $k$ holes deducted, so the net areas err on the safe side."))

    sheet.heading(_("Strength check"))
    sheet.say(_("Friction between the parts is ignored, and the rivets share the force equally."))
    allowed = seams.Allowables(*(sheet[f"allow_{name}"] for name in ("tension", "shear", "bearing", "plate_shear")))
    seams.check_seam(sheet, seams.shear_planes(sheet), seams.bearing_thickness(sheet), allowed, public=True)
    factor = seam_factor(sheet, sheet["pitch"], sheet["d"])
    strength_table(sheet)

    conclude_strength(sheet, raising(sheet, REMEDIES))
    sheet.conclude(_("The seam strength factor is %(factor)s.") % {"factor": sheet.state(factor)})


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
