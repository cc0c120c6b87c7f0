"""A group of rivets: its load, its elastic forces, and its forces at collapse."""

import cmath
import math
from collections.abc import Sequence

from calculations.expressions import Quantity
from calculations.units import MILLIMETRE
from calculations.worksheet import Worksheet
from reports.drawings.kit import groups, notes, parts
from reports.drawings.kit.canvas import Canvas, Labels, Pen
from reports.drawings.kit.scales import View, fit

MOST_NUMBERED = 30


def _rivets(sheet: Worksheet) -> list[complex]:
    return [complex(*rivet) for rivet in sheet.values["rivets"]]


def _extent(points: Sequence[complex]) -> tuple[complex, complex]:
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def _view(canvas: Canvas, points: Sequence[complex], margin: float, room: complex) -> View:
    low, high = _extent(points)
    canvas.scale = fit((high - low).real + 2 * margin, (high - low).imag + 2 * margin, room.real, room.imag)
    return View(-low.conjugate() * canvas.scale, canvas.scale)


def _number(canvas: Canvas, centres: Sequence[complex], radius: float, ways: Sequence[complex]) -> None:
    if len(centres) <= MOST_NUMBERED and radius > 0.7:
        for number, (centre, way) in enumerate(zip(centres, ways, strict=True), 1):
            canvas.label_near(centre, str(number), radius + 0.8, way, size=3.6)


def draw_joint(canvas: Canvas, sheet: Worksheet) -> None:
    rivets, d = _rivets(sheet), sheet.values["d"]
    pushed = bool(sheet.values["force_x"] or sheet.values["force_y"])
    point = complex(sheet.values["load_x"], sheet.values["load_y"]) if pushed else rivets[0]
    at = _view(canvas, [*rivets, point], 2 * d, 112 + 95j)
    low, high = (
        at.of(corner + side * complex(2 * d, 2 * d))
        for corner, side in zip(_extent([*rivets, point]), (-1, 1), strict=True)
    )
    parts.plate(canvas, low, high)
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
    _sizes(canvas, rivets, point, at, low)
    topmost = min(centres, key=lambda centre: (centre.imag, centre.real))
    notes.callout(canvas, sheet["d"], topmost, complex(topmost.real + 3, high.imag - 3))
    inset = min(2, d * at.scale / 2)
    notes.callout(canvas, sheet["t1"], high + complex(-inset, inset), high + 2 - 6j)
    if canvas.labels is Labels.VALUES:
        _number(canvas, centres, d * at.scale / 2, [-0.7 - 0.7j] * len(centres))


def _sizes(canvas: Canvas, rivets: Sequence[complex], point: complex, at: View, corner: complex) -> None:
    """The spans of the group, and how far beyond it the force acts."""
    leftmost, rightmost = (
        pick(rivets, key=lambda each: (each.real, -side * each.imag)) for pick, side in ((min, -1), (max, 1))
    )
    lowest, highest = (
        pick(rivets, key=lambda each: (each.imag, -side * each.real)) for pick, side in ((min, -1), (max, 1))
    )
    spans = [(leftmost, rightmost, -1)]
    if not leftmost.real <= point.real <= rightmost.real:
        spans.append((rightmost, point, 1) if point.real > rightmost.real else (point, leftmost, -1))
    level = canvas.bounds.bottom + 7
    for one, other, side in spans:
        if size := round((other - one).real, 6):
            notes.dimension_across(
                canvas, Quantity("", size, MILLIMETRE, exact=True), at.of(one), at.of(other), level, side
            )
    if size := round((highest - lowest).imag, 6):
        notes.dimension_up(
            canvas, Quantity("", size, MILLIMETRE, exact=True), at.of(lowest), at.of(highest), corner.real - 4
        )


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
    at = _view(canvas, [*arms, *([] if shown is None else [shown])], d, 110 + 92j)
    centres = [at.of(arm) for arm in arms]
    if shown is not None and not far and len(arms) <= 12:
        groups.radii(canvas, at.of(shown), centres)
    parts.rivets_in_plan(canvas, centres, d * at.scale)
    closest = min(abs(one - other) for index, one in enumerate(centres) for other in centres[:index])
    tips = groups.force_arrows(canvas, centres, forces, min(16, max(3, 0.7 * closest)))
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
    _name_greatest(canvas, failure.forces, _forces(canvas, sheet, failure.forces, failure.centre, "$O$"), "$Q$")


FIGURES = {"joint": draw_joint, "elastic": draw_elastic, "collapse": draw_collapse}
