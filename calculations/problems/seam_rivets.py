"""How many rivets a seam needs."""

from django.utils.translation import gettext_lazy

from calculations import slips
from calculations.common import allowables, fields, seams
from calculations.common.rivets import adopt_rivet_count, count_by_conditions, governing
from calculations.common.statement import results_table, show_joint
from calculations.problem import Problem
from calculations.tolerance import round_up
from calculations.translating import gettext as _
from calculations.units import COUNT
from calculations.worksheet import Worksheet


def build(sheet: Worksheet) -> None:
    kind = sheet.values["joint"]
    seams.state_seam(sheet)
    seams.remark_on_seam(sheet, sheet.values["d"])

    sheet.heading(_("Calculation of the rivets"))
    sheet.say(_("Friction between the parts is ignored, and the rivets share the force equally."))
    shear, bearing = allowables.of_rivets(sheet)
    planes = seams.shear_planes(sheet, public=True)
    thickness = seams.bearing_thickness(sheet, public=True)
    by_shear, by_bearing, calculated = count_by_conditions(sheet, planes, thickness, shear, bearing, public=True)
    required = adopt_rivet_count(sheet, calculated)
    label, symbol = _("Number of rivets in the whole joint"), _("n_{total}")
    if kind in seams.BUTTS:
        sheet.say(_("Each side of the butt carries the whole force, so the count is doubled."))
        total = sheet.step("rivets_total", label, symbol, 2 * required, COUNT)
        sheet.slip(slips.ONE_SIDE, total, required)
    else:
        lead = _("There is no butt, so the whole joint has")
        total = sheet.find(
            "rivets_total", label, symbol, COUNT, (required,), lambda count: count, lead=lead, exact=True
        )
    results_table(sheet, (planes, thickness, by_shear, by_bearing, required, total))

    sheet.heading(_("The seam and its rivet"))
    sheet.say(seams.drawn_in_proportion())
    show_joint(sheet, "seam", _("The riveted seam"), seams.legend(kind), solved=True)
    sheet.figure(
        "rivet",
        lead=_("Figure {number} shows the rivet and how it is loaded."),
        caption=_("The rivet and its loading scheme"),
        legend=_("1 — shank; 2 — factory head; 3 — formed head; 4 — shear plane; 5 — bearing area"),
        solved=True,
    )

    names = {"required": sheet.show(required), "governing": governing(by_shear.value >= by_bearing.value)}
    if round_up(calculated.value) < required.value:
        wording = _("One rivet would be strong enough, but %(required)s are required, so that the parts cannot turn.")
    else:
        wording = _("The required number of rivets is %(required)s, %(governing)s.")
    sheet.conclude(wording % names)
    if kind in seams.BUTTS:
        sheet.conclude(
            _("That is on each side of the butt; the whole joint has %(total)s.") % {"total": sheet.show(total)}
        )
    seams.conclude_sheet_unchecked(sheet)


PROBLEM = Problem(
    key="seam-rivets",
    title=gettext_lazy("Number of rivets in a seam"),
    aim=gettext_lazy("To find how many rivets a seam needs, by the conditions of shear and bearing."),
    position=20,
    topic="seams",
    inputs=(
        seams.joint(),
        seams.FORCE,
        seams.SHEETS,
        *allowables.RIVET_INPUTS,
        *fields.measured(fields.DIAMETER, seams.FIRST_THICKNESS, seams.SECOND_THICKNESS),
    ),
    rules=allowables.RIVET_RULES,
    version=2,
    build=build,
    ranges={"joint": "lap; one-cover; two-covers; multi", "force": "150…450", "d": "14…22", "t1": "8…14", "t2": "8…12"},
    example={"joint": "lap", "force": 140, "d": 16, "t1": 8, "t2": 10, "allow_shear": 140, "allow_bearing": 320},
)
