"""The cantilever on its four rivets, and their forces in the limit state."""

import math

from calculations.expressions import Quantity
from calculations.worksheet import Worksheet
from reports.drawings.kit import groups, notes, parts
from reports.drawings.kit.canvas import WHITE, Canvas, Pen
from reports.drawings.kit.scales import View, fit


def _drawn_arm(sheet: Worksheet) -> float:
    """A long arm is shortened by a break, or the rivets would shrink to dots."""
    return float(min(sheet.values["b"], 5 * (sheet.values["a"] + 2 * sheet.values["d"])))


def _cantilever(canvas: Canvas, sheet: Worksheet, load: Quantity) -> tuple[View, list[complex]]:
    """Returns the view, and the rivets from the left one clockwise."""
    a, b, d = sheet.values["a"], _drawn_arm(sheet), sheet.values["d"]
    reach, tip = a + 2 * d, a + b + 2 * d
    canvas.scale = fit(reach + tip, 2 * reach, 128, 72)
    at = View(0j, canvas.scale)
    narrow = reach if b < a + 4 * d else reach / 3
    upper = [(-reach, reach), (reach, reach), (max(reach, tip - 4 * d), narrow), (tip, narrow)]
    canvas.polygon(*(at(x, y) for x, y in upper), *(at(x, -y) for x, y in reversed(upper)), fill=WHITE)
    if b < sheet.values["b"]:
        middle = (upper[1][0] + upper[2][0]) / 2
        parts.break_out(canvas, at(middle, reach * 2 / 3), at(middle, -reach * 2 / 3))
    rivets = [complex(-a), complex(0, a), complex(a), complex(0, -a)]
    parts.rivets_in_plan(canvas, (at.of(each) for each in rivets), d * at.scale)
    parts.axis(canvas, at(-reach) - 2, at(tip) + 2)
    parts.axis(canvas, at(0, reach) - 2j, at(0, -reach) + 2j)
    canvas.line(at(a + b, narrow), at(a + b, -narrow), pen=Pen.THIN)
    notes.force(canvas, load, at(a + b, narrow) - 14j, 1j, 14)
    return at, rivets


def draw_joint(canvas: Canvas, sheet: Worksheet) -> None:
    at, _rivets = _cantilever(canvas, sheet, Quantity("F", 0))
    a, b = sheet.values["a"], _drawn_arm(sheet)
    box = canvas.bounds
    notes.dimension_across(canvas, sheet["a"], at(-a), at(0, -a), box.bottom + 6, -1)
    notes.dimension_across(canvas, sheet["b"], at(a), at(a + b), box.bottom + 6)
    notes.dimension_across(canvas, sheet["a"], at(0, -a), at(a), box.bottom + 6, -1)
    notes.dimension_up(canvas, sheet["a"], at(0, a), at(-a), box.left - 3)
    notes.callout(canvas, sheet["d"], at(0, a), complex(5, box.top - 2))


def draw_collapse(canvas: Canvas, sheet: Worksheet) -> None:
    at, rivets = _cantilever(canvas, sheet, sheet["limit_load"])
    centre, limit = -sheet["centre_offset"].value, sheet["limit_load"]
    forces = [-1j * notes.heading_of(centre, rivet) * sheet["rivet_capacity"].value for rivet in rivets[1:]]
    forces.insert(0, -1j * limit.value - sum(forces))
    centres = [at.of(rivet) for rivet in rivets]
    groups.radii(canvas, at(centre), centres[1::2])
    tips = groups.force_arrows(canvas, centres, forces, min(15, max(8, sheet.values["a"] * at.scale * 0.8)))
    for name, tail, tip in zip(("$R_{1}$", "$Q$", "$Q$", "$Q$"), centres, tips, strict=True):
        way = notes.heading_of(tail, tip)
        if abs((tip - tail).real) > 1:
            way = math.copysign(1, way.real)
        # The extension line of e rises beside the left rivet's arrow.
        canvas.label_near(tip, name, 0.8, -1 if tail == centres[0] else way)
    groups.mark_centre(
        canvas, at(centre), "$O$", 1.5 + sheet.values["d"] * at.scale / 2 * (sheet["mechanism"].value == 1), -0.7 + 0.7j
    )
    above = at(0, sheet.values["a"] + 2 * sheet.values["d"]).imag - 5
    notes.dimension_across(canvas, sheet["centre_offset"], at(centre), at(0), above, -1)


FIGURES = {"joint": draw_joint, "collapse": draw_collapse}
