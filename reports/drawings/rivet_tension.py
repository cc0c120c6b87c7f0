"""A hanger riveted under a plate: a section through a row of rivets, and a plan. Only d and n are given."""

import math

from calculations.worksheet import Worksheet
from reports.drawings.kit import notes, parts
from reports.drawings.kit.canvas import Canvas, Pen
from reports.drawings.kit.scales import View, fit

PITCH, EDGE, WALL, DROP = 3, 1.5, 0.6, 2.2
"""In rivet diameters."""
STUB = 9


def draw_joint(canvas: Canvas, sheet: Worksheet) -> None:
    d, count = sheet.values["d"], sheet.values["n"]
    per_row = math.ceil(math.sqrt(count))
    rivets = [(across, -along) for along, across in parts.fill_rows(count, per_row, PITCH * d, PITCH * d)]
    inner = ((per_row - 1) * PITCH / 2 + EDGE) * d
    outer, wall, depth = inner + WALL * d, WALL * d, EDGE * d - rivets[-1][1]
    canvas.scale = fit(2 * outer, depth + EDGE * d, 80, 48)

    at = View(0j, canvas.scale)
    parts.plate(canvas, at(-outer, wall) - STUB, at(outer) + STUB, "lr", 1)
    half = [(outer, 0), (outer, -DROP * d), (inner, -DROP * d), (inner, -wall)]
    parts.cut_face(canvas, [*(at(x, y) for x, y in half), *(at(-x, y) for x, y in reversed(half))], -1)
    for x, _y in rivets[:per_row]:
        parts.rivet_in_section(canvas, at(x, wall), at(x, -wall), d * at.scale)
    above = canvas.bounds.top
    notes.force(canvas, sheet["force"], at(0, -DROP * d) + 1j, 1j)
    notes.leader(canvas, at(-outer, wall / 2) - STUB / 2, complex(at(-outer).real - STUB, above - 1), "1", -1)
    notes.leader(canvas, at(wall / 2 - outer, -0.8 * DROP * d), at(-outer, -DROP * d) - 6 + 4j, "2", -1)
    shank = at(rivets[per_row - 1][0])
    notes.callout(canvas, sheet["d"], shank + d * at.scale / 4, complex(at(outer).real + 2, above - 1))
    notes.section_title(canvas, complex(0, canvas.bounds.top - 2), at.scale)

    at = View(complex(0, canvas.bounds.bottom + 8 + EDGE * d * at.scale), at.scale)
    top, bottom = at(0, EDGE * d) - 4j, at(0, -depth) + 4j
    reach = outer * at.scale + STUB
    parts.plate(canvas, top - reach, bottom + reach, "lrtb")
    canvas.polygon(*parts.corners(at(-outer, EDGE * d), at(outer, -depth)), pen=Pen.HIDDEN)
    canvas.segments(((at(x, EDGE * d), at(x, -depth)) for x in (-inner, inner)), Pen.HIDDEN)
    parts.rivets_in_plan(canvas, (at(x, y) for x, y in rivets), d * at.scale)
    notes.cutting_plane(canvas, at(0) - reach - 2, at(0) + reach + 2, -1j)
    notes.counted_leader(canvas, sheet["n"], "3", at(*rivets[-1]), complex(at(outer).real + 2, bottom.imag + 7))


FIGURES = {"joint": draw_joint}
