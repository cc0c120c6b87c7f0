"""A group of rivets: its load, its elastic forces, and its forces in the limit state."""

import cmath
import math
from collections.abc import Sequence
from itertools import combinations

from calculations.expressions import Quantity
from calculations.problems.rivet_group import MOST_TABULATED
from calculations.units import MILLIMETRE
from calculations.worksheet import Worksheet
from reports.drawings.kit import groups, notes, parts
from reports.drawings.kit.canvas import Canvas, Labels, Pen
from reports.drawings.kit.scales import View, fit

MOST_NUMBERED = MOST_TABULATED
"""For other programs: the largest group in which every rivet is numbered."""
LONGEST_ARM = 2.5
"""In sizes of the group. A plate that reaches farther to its load is drawn broken."""
ROOM_FOR_A_NUMBER = 4
"""On the paper, between rivets. Closer ones get their numbers on leaders."""


def _rivets(sheet: Worksheet) -> list[complex]:
    return [complex(*rivet) for rivet in sheet.values["rivets"]]


def _extent(points: Sequence[complex]) -> tuple[complex, complex]:
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def _view(canvas: Canvas, points: Sequence[complex], margin: float, room: complex) -> View:
    low, high = _extent(points)
    canvas.scale = fit((high - low).real + 2 * margin, (high - low).imag + 2 * margin, room.real, room.imag)
    return View(-low.conjugate() * canvas.scale, canvas.scale)


def _closest(centres: Sequence[complex]) -> float:
    return min(abs(one - other) for one, other in combinations(centres, 2))


def _number(canvas: Canvas, centres: Sequence[complex], radius: float, ways: Sequence[complex]) -> None:
    """Every rivet that the report names gets its number."""
    has_room = _closest(centres) >= ROOM_FOR_A_NUMBER
    for index in canvas.sheet.geometry["numbered"]:
        centre, number = centres[index], str(index + 1)
        if not (has_room and canvas.label_near(centre, number, radius + 0.6, ways[index], size=3.6)):
            side = 1 if index % 2 else -1
            notes.leader(canvas, centre, centre + 7 * side - 5j, number, side)


def _drawn_point(rivets: Sequence[complex], point: complex, d: float) -> complex:
    low, high = _extent(rivets)
    reach = LONGEST_ARM * (max((high - low).real, (high - low).imag) + 4 * d)
    return complex(
        min(max(point.real, low.real - reach), high.real + reach),
        min(max(point.imag, low.imag - reach), high.imag + reach),
    )


def draw_joint(canvas: Canvas, sheet: Worksheet) -> None:
    rivets, d = _rivets(sheet), sheet.values["d"]
    pushed = bool(sheet.values["force_x"] or sheet.values["force_y"])
    true_point = complex(sheet.values["load_x"], sheet.values["load_y"]) if pushed else rivets[0]
    point = _drawn_point(rivets, true_point, d)
    at = _view(canvas, [*rivets, point], 2 * d, 112 + 88j)
    low, high = (
        at.of(corner + side * complex(2 * d, 2 * d))
        for corner, side in zip(_extent([*rivets, point]), (-1, 1), strict=True)
    )
    parts.plate(canvas, low, high)
    gap = at.of(0.6 * point + 0.4 * min(rivets, key=lambda rivet: abs(rivet - point)))
    if point.real != true_point.real:
        parts.break_out(canvas, complex(gap.real, high.imag), complex(gap.real, low.imag))
    if point.imag != true_point.imag:
        parts.break_out(canvas, complex(low.real, gap.imag), complex(high.real, gap.imag))
    centres = [at.of(rivet) for rivet in rivets]
    parts.rivets_in_plan(canvas, centres, d * at.scale)
    for key, way in (("force_x", 1), ("force_y", -1j)):
        if sheet.values[key]:
            heading = way * math.copysign(1, sheet.values[key])
            with canvas.naming(sheet[key]):
                notes.arrows(canvas, [(at.of(point), at.of(point) + 16 * heading)])
                canvas.label_near(at.of(point) + 15 * heading, f"${sheet[key].symbol}$", 1.6, -1j if way == 1 else -1)
    if sheet.values["moment"]:
        _moment(canvas, sheet["moment"], complex(canvas.bounds.right + 7, high.imag + 4))
    _sizes(canvas, rivets, (point, true_point), at, low)
    topmost = min(centres, key=lambda centre: (centre.imag, centre.real))
    notes.callout(canvas, sheet["d"], topmost, complex(topmost.real + 3, high.imag - 3))
    inset = min(2, d * at.scale / 2)
    notes.callout(canvas, sheet["t1"], high + complex(-inset, inset), high + 2 - 6j)
    if canvas.labels is Labels.VALUES:
        _number(canvas, centres, d * at.scale / 2, [-0.7 - 0.7j] * len(centres))


def _sizes(canvas: Canvas, rivets: Sequence[complex], load: tuple[complex, complex], at: View, corner: complex) -> None:
    """The spans of the group, and how far from it the force acts. `load` is its point as drawn, and as it is."""
    leftmost, rightmost = (
        pick(rivets, key=lambda each: (each.real, -side * each.imag)) for pick, side in ((min, -1), (max, 1))
    )
    lowest, highest = (
        pick(rivets, key=lambda each: (each.imag, -side * each.real)) for pick, side in ((min, -1), (max, 1))
    )
    point, true_point = load
    across = [(leftmost, rightmost, (rightmost - leftmost).real, -1)]
    if not leftmost.real <= point.real <= rightmost.real:
        nearest, side = (rightmost, 1) if point.real > rightmost.real else (leftmost, -1)
        across.append((nearest, point, (true_point - nearest).real, side))
    level = canvas.bounds.bottom + 7
    for one, other, span, side in across:
        if size := _size(span):
            notes.dimension_across(canvas, size, at.of(one), at.of(other), level, side)
    if size := _size((highest - lowest).imag):
        notes.dimension_up(canvas, size, at.of(lowest), at.of(highest), corner.real - 4)
    is_needed = canvas.sheet.values["force_x"] and true_point.imag != highest.imag
    if is_needed and (size := _size((true_point - lowest).imag)):
        notes.dimension_up(canvas, size, at.of(lowest), at.of(point), canvas.bounds.right + 7)


def _size(span: float) -> Quantity | None:
    size = round(abs(span), 6)
    return Quantity("", size, MILLIMETRE, exact=True) if size else None


def _moment(canvas: Canvas, moment: Quantity, centre: complex) -> None:
    arc = [centre + cmath.rect(5, -math.copysign(1, moment.value) * (step - 6) * math.pi / 12) for step in range(13)]
    with canvas.naming(moment):
        canvas.line(*arc[:-1], pen=Pen.HEAVY)
        notes.arrowheads(canvas, [(arc[-1], notes.heading_of(arc[-3], arc[-1]))], 3.6)
        canvas.label_near(centre + 5, f"${moment.symbol}$", 1, 1)


def _forces(
    canvas: Canvas, sheet: Worksheet, forces: Sequence[complex], centre: complex | None, name: str
) -> list[complex]:
    """Returns the tips of the arrows."""
    arms: list[complex] = sheet.geometry["arms"]
    d, size = sheet.values["d"], max(map(abs, arms))
    # A far centre would shrink the group to nothing, so only the way to it is shown.
    far = centre is not None and abs(centre) > 5 * size
    shown = centre * 1.8 * size / abs(centre) if centre and far else centre
    at = _view(canvas, [*arms, *([] if shown is None else [shown])], d, complex(110, 80 if len(arms) <= 12 else 110))
    centres = [at.of(arm) for arm in arms]
    if shown is not None and not far and len(arms) <= 12:
        groups.radii(canvas, at.of(shown), centres)
    parts.rivets_in_plan(canvas, centres, d * at.scale)
    tips = groups.force_arrows(canvas, centres, forces, min(16, max(3, 0.7 * _closest(centres))))
    if shown is not None and far:
        notes.arrows(canvas, [(at(0), at.of(shown))], notes.ARROW, Pen.CHAIN)
        canvas.label_near(at.of(shown), name, 1, notes.heading_of(at(0), at.of(shown)))
    elif shown is not None:
        on_rivet = min(abs(arm - shown) for arm in arms) < d
        groups.mark_centre(canvas, at.of(shown), name, 2 + on_rivet * d * at.scale / 2, 0.7 + 0.7j)
    away = [
        notes.heading_of(tip, centre) * cmath.rect(1, math.pi / 4) for centre, tip in zip(centres, tips, strict=True)
    ]
    _number(canvas, centres, d * at.scale / 2, away)
    return tips


def _name_greatest(canvas: Canvas, forces: Sequence[complex], tips: Sequence[complex], name: str) -> None:
    force, tip = max(zip(forces, tips, strict=True), key=lambda each: round(abs(each[0]), 9))
    canvas.label_near(tip, name, 1, force.conjugate() / abs(force))


def draw_elastic(canvas: Canvas, sheet: Worksheet) -> None:
    forces = sheet.geometry["elastic"]
    _name_greatest(canvas, forces, _forces(canvas, sheet, forces, 0j, "$C$"), "$R_{max}$")


def draw_collapse(canvas: Canvas, sheet: Worksheet) -> None:
    failure = sheet.geometry["collapse"]
    _name_greatest(canvas, failure.forces, _forces(canvas, sheet, failure.forces, failure.centre, "$O$"), "$[Q]$")


FIGURES = {"joint": draw_joint, "elastic": draw_elastic, "collapse": draw_collapse}
