"""A glued lap joint."""

from dataclasses import replace

from django.utils.translation import gettext_lazy

from calculations import slips
from calculations.common import fields
from calculations.common.statement import results_table, show_joint, state_inputs
from calculations.common.verdicts import allowable_force, at_least, conclude_allowable_force, conclude_strength
from calculations.inputs import NumberInput
from calculations.problem import Problem
from calculations.remedies.changes import Change
from calculations.translating import gettext as _
from calculations.units import COUNT, MEGAPASCAL, MILLIMETRE
from calculations.worksheet import Worksheet

USUAL_STRENGTH = (15, 20)


def build(sheet: Worksheet) -> None:
    force, layers, width, allowed = (sheet[key] for key in ("force", "layers", "width", "allow_shear"))
    state_inputs(sheet, _("Strips are glued with an overlap and pulled apart along it."))
    show_joint(sheet, "joint", _("The glued joint"), _("1 — strips; 2 — glue. Thicknesses are not to scale"))
    if not USUAL_STRENGTH[0] <= allowed.value <= USUAL_STRENGTH[1]:
        text = _("The glue's allowable stress, %(allowed)s, is outside the 15…20 MPa usual for gluing metals.")
        sheet.remark(text % {"allowed": sheet.show(allowed)})

    sheet.heading(_("Strength check"))
    sheet.topic = "glue"
    sheet.say(_("The stress is taken as even over the glued area."))
    sheet.slip(slips.SHEAR_PLANE, layers, 1)
    stress = sheet.step(
        "stress", _("Shear stress in the glue"), "τ", force / (layers * width * sheet["overlap"]), MEGAPASCAL
    )
    sheet.check("glue", _("the glue"), stress, allowed)
    needed = sheet.step(
        "overlap_required", _("Required overlap"), _("l_{req}"), force / (layers * width * allowed), MILLIMETRE
    )
    results_table(sheet, (stress, needed, allowable_force(sheet)))

    text = _("At the given width the force calls for an overlap of at least %(length)s.")
    sheet.conclude(text % {"length": at_least(sheet, needed, sheet["overlap"])})
    conclude_strength(sheet, unchecked=[_("the glued strips in tension")])
    conclude_allowable_force(sheet)


PROBLEM = Problem(
    key="glue-lap",
    title=gettext_lazy("Strength of a glued lap joint"),
    aim=gettext_lazy("To check a glued joint in shear and find the overlap that the force calls for."),
    position=130,
    topic="glue",
    inputs=(
        replace(fields.FORCE, usual=(2, 190)),
        NumberInput(
            key="layers", label=gettext_lazy("Number of glue layers"), symbol="m", unit=COUNT, low=1, high=10, default=1
        ),
        replace(fields.ALLOW_SHEAR, low=0.1, high=200, usual=(5, 40), default=USUAL_STRENGTH[0]),
        *fields.measured(
            fields.length("width", gettext_lazy("Width of the strips"), "b", usual=(15, 140)),
            fields.length("overlap", gettext_lazy("Length of the overlap"), "l", usual=(12, 110)),
        ),
    ),
    build=build,
    version=2,
    added={"allowable_force": 2},
    changes=(Change("overlap"), Change("width", reluctance=1.5)),
    ranges={"force": "6…30", "layers": "1; 2", "allow_shear": "15; 18; 20", "width": "20…40", "overlap": "15…40"},
    example={"force": 12, "width": 30, "overlap": 35},
)
