"""The truss joint: its plan, and a cross-section through the first row of rivets."""

from dataclasses import dataclass, replace
from typing import Self

from calculations.expressions import Quantity
from calculations.sections import Channel
from calculations.units import MILLIMETRE
from calculations.worksheet import Worksheet
from reports.drawings.kit import notes, parts
from reports.drawings.kit.canvas import GREY, WHITE, Canvas, Pen
from reports.drawings.kit.scales import View, fit

# On the paper: how far the gusset and the bar run on before they are broken off.
GUSSET_STUB, BAR_STUB = 11, 7
PLAN_ROOM = 62, 105
FLANGE_SLOPE = 0.08
"""Of the inner faces in series У; GOST 8240-97 allows 4 to 10 %."""
MOST_WHOLE_ROWS = 5


@dataclass(frozen=True)
class Joint:
    """The layout. The lab does not measure the edge distance or the gauge, so they follow the rules of proportion."""

    channel: Channel
    d: float
    thickness: float
    width: float
    gauge: float
    rivets: list[tuple[float, float]]
    overlap: float
    empty_holes: tuple[float, ...] = ()
    """Across the first row, where the section has more holes than the joint has rivets."""
    broken_at: float | None = None

    @classmethod
    def of(cls, sheet: Worksheet) -> Self:
        channel, d, n, holes, pitch, thickness, width = (
            sheet.values[key] for key in ("channel", "d", "n", "holes", "pitch", "gusset_thickness", "gusset_width")
        )
        between_flanges = channel.h - 2 * channel.t
        room = min(between_flanges if holes * d < between_flanges else channel.h, width)
        gauge, edge = min(max(pitch, 3 * d), room / holes), sheet.geometry["edge"].value
        places = [(x + edge, y) for x, y in parts.fill_rows(max(n, holes), holes, pitch, gauge)]
        if n < holes:
            # The rivets keep to the outer holes, and an odd one to the middle.
            places.sort(key=lambda place: (n % 2 == 0 or place[1] != 0, -abs(place[1])))
        empty = tuple(y for _x, y in places[n:])
        return cls(channel, d, thickness, width, gauge, sorted(places[:n]), places[-1][0] + edge, empty)

    @property
    def first_row(self) -> list[float]:
        return [y for x, y in self.rivets if x == self.rivets[0][0]]

    @property
    def toe_thickness(self) -> float:
        """The standard gives a flange's thickness halfway along its overhang."""
        slope = FLANGE_SLOPE if self.channel.series == "У" else 0
        return self.channel.t - slope * (self.channel.b - self.channel.s) / 2

    def scale_in(self, length: float, height: float) -> float:
        return fit(self.overlap, max(self.width, self.channel.h), length, height)

    def shortened(self) -> Self:
        """Two rows at each end, with a break between them, if the whole would need a smaller scale."""
        rows = sorted({x for x, _y in self.rivets})
        if len(rows) <= MOST_WHOLE_ROWS:
            return self
        gap = 1.5 * (rows[1] - rows[0])
        cut = rows[-2] - rows[1] - gap
        rivets = [(x if x <= rows[1] else x - cut, y) for x, y in self.rivets if not rows[1] < x < rows[-2]]
        short = replace(self, rivets=rivets, overlap=self.overlap - cut, broken_at=rows[1] + gap / 2)
        return short if short.scale_in(*PLAN_ROOM) > self.scale_in(*PLAN_ROOM) else self


def draw_joint(canvas: Canvas, sheet: Worksheet) -> None:
    _both_views(canvas, sheet, Joint.of(sheet).shortened())


def draw_specimen(canvas: Canvas, sheet: Worksheet) -> None:
    """Never broken: its rivets are to be counted."""
    _both_views(canvas, sheet, Joint.of(sheet))


def _both_views(canvas: Canvas, sheet: Worksheet, joint: Joint) -> None:
    canvas.scale = joint.scale_in(*PLAN_ROOM)
    _plan(canvas, sheet, joint, View(0j, canvas.scale))
    right = canvas.bounds.right
    across = 2 * max(joint.channel.b, joint.channel.s + joint.d) + joint.thickness
    room = min(64, 144 - (right - canvas.bounds.left))
    scale = fit(across, joint.channel.h, room, 76)
    _section(canvas, sheet, joint, View(right + 3 + across * scale / 2, scale))


def _plan(canvas: Canvas, sheet: Worksheet, joint: Joint, at: View) -> None:
    half_bar, half_gusset = joint.channel.h / 2, joint.width / 2
    parts.plate(canvas, at(0, half_gusset) - GUSSET_STUB, at(joint.overlap, -half_gusset), "l")
    bar_end = at(joint.overlap) + BAR_STUB
    parts.plate(canvas, at(0, half_bar), at(joint.overlap, -half_bar) + BAR_STUB, "r")
    for y in (half_bar - joint.toe_thickness, joint.toe_thickness - half_bar):
        canvas.line(at(0, y), at(joint.overlap, y) + BAR_STUB)
    hidden = min(half_bar, half_gusset)
    canvas.line(at(joint.overlap, hidden), at(joint.overlap, -hidden), pen=Pen.HIDDEN)
    parts.rivets_in_plan(canvas, (at(x, y) for x, y in joint.rivets), joint.d * at.scale)
    top, bottom = at(0, max(half_bar, half_gusset)).imag, at(0, -max(half_bar, half_gusset)).imag
    first, last = joint.rivets[0], joint.rivets[-1]
    if joint.broken_at is not None:
        parts.break_out(canvas, at(joint.broken_at) + 1j * top, at(joint.broken_at) + 1j * bottom)
    if joint.empty_holes:
        empty = [at(first[0], y) for y in joint.empty_holes]
        canvas.circles(empty, joint.d * at.scale / 2, fill=GREY)
        notes.leader(canvas, empty[-1], complex(at(joint.overlap).real + 5, bottom + 3), "4")
    parts.axis(canvas, at(0) - GUSSET_STUB - 1, bar_end + 1)
    notes.force(canvas, sheet["force"], at(0) - GUSSET_STUB - 1, -1, 8)
    notes.force(canvas, sheet["force"], bar_end + 1, 1, 8)

    notes.cutting_plane(canvas, complex(at(*first).real, top - 1.5), complex(at(*first).real, bottom + 1.5), 1)
    notes.dimension_up(
        canvas, sheet["gusset_width"], at(0, half_gusset) - 3.5, at(0, -half_gusset) - 3.5, -3.5, along=0.76
    )
    lowest = at(last[0], min(y for x, y in joint.rivets if x == last[0]))
    before = at(last[0] - sheet.values["pitch"], first[1])
    # At the last rows, and below the cutting plane where that is near. A short pitch has its figure on the left.
    room = 3 if lowest.real - before.real > 13.5 else 18
    level = bottom + (7 if before.real - at(*first).real > room else 16)
    if canvas.labels.are_written:
        notes.dimension_across(canvas, sheet.geometry["edge"], lowest, at(joint.overlap, -half_gusset), level)
    if last[0] > first[0]:
        notes.dimension_across(canvas, sheet["pitch"], before, lowest, level, -1)
    right = at(joint.overlap).real
    notes.leader(
        canvas, at(0, -half_gusset) - 7 - 1j * min(3, half_gusset * at.scale), complex(-11, bottom + 8), "2", -1
    )
    elbow = complex(max(at(*last).real + 3, at(*first).real + 5), top - 3)
    notes.counted_leader(canvas, sheet["n"], "3", at(*last), elbow)
    notes.leader(
        canvas, at(joint.overlap, half_bar * 0.55) + 3, complex(right + 7, max(at(0, half_bar).imag - 4, top + 3)), "1"
    )


def _section(canvas: Canvas, sheet: Worksheet, joint: Joint, at: View) -> None:
    channel, face = joint.channel, joint.thickness / 2
    half = channel.h / 2
    shown = min(joint.width / 2, half + 7 / at.scale)
    parts.plate(canvas, at(-face, shown), at(face, -shown), "tb" if shown < joint.width / 2 else "", lean=1)
    web, toe, inner = face + channel.s, face + channel.b, half - 2 * channel.t + joint.toe_thickness
    upper = [(face, half), (toe, half), (toe, half - joint.toe_thickness), (web, inner)]
    profile = [*upper, *((x, -y) for x, y in reversed(upper))]
    for side in (1, -1):
        parts.cut_face(canvas, [at(side * x, y) for x, y in profile], lean=-1, spacing=1)
    for y in joint.empty_holes:
        canvas.polygon(*parts.corners(at(-web, y + joint.d / 2), at(web, y - joint.d / 2)), fill=WHITE)
        canvas.segments(((at(x, y + joint.d / 2), at(x, y - joint.d / 2)) for x in (-face, face)), Pen.THICK)
        parts.axis(canvas, at(-web, y) - 2, at(web, y) + 2)
    for y in joint.first_row:
        parts.rivet_in_section(canvas, at(-web, y), at(web, y), joint.d * at.scale, joint.gauge * at.scale)

    top = at(0, max(half, shown)).imag
    notes.dimension_across(canvas, sheet["gusset_thickness"], at(-face, shown), at(face, shown), top - 4)
    middle = joint.first_row[(len(joint.first_row) - 1) // 2]
    beside = at(web + joint.d * parts.HEAD_HEIGHT).real + 8
    # The label stands above the rivet, and must not run into the flange.
    if (inner - middle - joint.d / 2) * at.scale < 19:
        beside = max(beside, at(toe).real + 6)
    notes.dimension_up(canvas, sheet["d"], at(web, middle + joint.d / 2), at(web, middle - joint.d / 2), beside)
    if canvas.labels.are_written:
        height, thickness = (
            Quantity(symbol, size, MILLIMETRE, exact=True) for symbol, size in (("h", channel.h), ("s", channel.s))
        )
        notes.dimension_up(canvas, height, at(toe, half), at(toe, -half), max(beside, at(toe).real) + 8)
        notes.dimension_across(canvas, thickness, at(face, -half), at(web, -inner), 7 - top)
    notes.section_title(canvas, complex(at(0).real, top - 12), at.scale)


def print_plan(canvas: Canvas, sheet: Worksheet) -> None:
    joint = Joint.of(sheet)
    canvas.scale = joint.scale_in(138, 196)
    _plan(canvas, sheet, joint, View(0j, canvas.scale))


def print_rivet(canvas: Canvas, sheet: Worksheet) -> None:
    """One rivet through both webs and the gusset."""
    joint = Joint.of(sheet)
    face, web, half = joint.thickness / 2, joint.thickness / 2 + joint.channel.s, 1.3 * joint.d
    canvas.scale = fit(2 * web + 1.2 * joint.d, 2 * half, 150, 150)
    at = View(0j, canvas.scale)
    for left, right, lean in ((-web, -face, -1), (-face, face, 1), (face, web, -1)):
        parts.plate(canvas, at(left, half), at(right, -half), "tb", lean)
    parts.rivet_in_section(canvas, at(-web), at(web), joint.d * at.scale)


FIGURES = {"joint": draw_joint}
SPECIMEN = draw_specimen
PRINTED = ((print_plan, ("n", "pitch", "gusset_width")), (print_rivet, ("d", "gusset_thickness")))
