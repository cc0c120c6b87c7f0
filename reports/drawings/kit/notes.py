"""What is written on a drawing: dimensions, leaders, forces and cutting planes."""

from collections.abc import Iterable

from django.utils.translation import pgettext

from calculations.expressions import Quantity
from reports.drawings.kit.canvas import INK, Canvas, Labels, Pen, filled
from reports.drawings.kit.lettering import SIZE, lettered
from reports.drawings.kit.scales import scale_name

ARROW = 2.6
OVERSHOOT = 1.5
LIFT = 1.1
"""From a line up to the text that stands on it."""


def heading_of(start: complex, end: complex) -> complex:
    return (end - start) / abs(end - start) if end != start else 1


def arrowheads(canvas: Canvas, tips: Iterable[tuple[complex, complex]], length: float = ARROW) -> None:
    """Each is a tip and the direction in which it points."""
    heads = [(tip, tip - way * complex(1, 0.19) * length, tip - way * complex(1, -0.19) * length) for tip, way in tips]
    points = [point for head in heads for point in head]
    canvas.path(filled("M%.2f %.2fL%.2f %.2fL%.2f %.2fZ" * len(heads), points), points, None, INK)


def dimension_across(canvas: Canvas, size: Quantity, one: complex, other: complex, y: float, side: int = 1) -> None:
    """A horizontal size, on a line at `y`. A label too long for it goes to the right, or with side −1 to the left."""
    left, right = sorted((one, other), key=lambda point: point.real)
    _dimension(canvas, size, (left, right), (complex(left.real, y), complex(right.real, y)), 1, side, 0.5)


def dimension_up(
    canvas: Canvas, size: Quantity, one: complex, other: complex, x: float, side: int = 1, along: float = 0.5
) -> None:
    """A vertical size, on a line at `x`. A label too long for it goes above, or with side −1 below."""
    top, bottom = sorted((one, other), key=lambda point: point.imag)
    _dimension(canvas, size, (bottom, top), (complex(x, bottom.imag), complex(x, top.imag)), -1j, side, along)


def _dimension(
    canvas: Canvas,
    size: Quantity,
    points: tuple[complex, complex],
    ends: tuple[complex, complex],
    way: complex,
    side: int,
    along: float,
) -> None:
    if canvas.labels is Labels.NONE or (canvas.labels is Labels.SYMBOLS and not size.symbol):
        return
    label = canvas.name(size)
    (start, end), width = ends, lettered(label).width
    length = abs(end - start)
    cramped = length < 2 * ARROW + 1
    tail = ARROW + OVERSHOOT if cramped else 0
    first, last = start - way * tail, end + way * tail
    lift = way * -1j * (LIFT + 0.6 * ("_{" in label))
    middle = start + way * min(max(along * length, width / 2 + 1), length - width / 2 - 1)

    def is_free(centre: complex) -> bool:
        return canvas.is_free(canvas.box_of(centre + lift, label, 0.5, way != 1))

    if width + 1.5 > length or not is_free(middle):
        middle = (end if side > 0 else start) + way * side * (max(tail - 1, 1.5) + width / 2)
        while not is_free(middle):
            middle += way * side
        first, last = (first, middle + way * width / 2) if side > 0 else (middle - way * width / 2, last)
    extensions = [
        (point, tip + heading_of(point, tip) * OVERSHOOT)
        for point, tip in zip(points, ends, strict=True)
        if abs(tip - point) > 0.01
    ]
    outward = -1 if cramped else 1
    with canvas.naming(size):
        canvas.segments([*extensions, (first, last)])
        arrowheads(canvas, [(start, -way * outward), (end, way * outward)])
        if label:
            canvas.text(middle + lift, label, upright=way != 1)


def leader(canvas: Canvas, point: complex, elbow: complex, label: str, side: int = 1) -> None:
    """From a dot on the part to a label on a shelf. The elbow moves on until the label is clear of the others."""
    if not canvas.labels.are_written:
        return
    shelf = side * (lettered(label).width + 2)
    lift = -1j * (LIFT + 0.6 * ("_{" in label))
    while not canvas.is_free(canvas.box_of(elbow + shelf / 2 + lift, label, 0.5)):
        elbow += 1j if elbow.imag > point.imag else -1j
    canvas.circles([point], 0.45, None, INK)
    canvas.line(point, elbow, elbow + shelf, pen=Pen.THIN)
    canvas.text(elbow + shelf / 2 + lift, label)


def callout(canvas: Canvas, quantity: Quantity, point: complex, elbow: complex, side: int = 1) -> None:
    with canvas.naming(quantity):
        leader(canvas, point, elbow, canvas.name(quantity), side)


def counted_leader(canvas: Canvas, count: Quantity, number: str, point: complex, elbow: complex) -> None:
    """A part's number, with how many there are of it."""
    with canvas.naming(count):
        leader(canvas, point, elbow, f"{number} ({canvas.name(count)})")


def arrows(canvas: Canvas, vectors: Iterable[tuple[complex, complex]], head: float = 3.6, pen: Pen = Pen.HEAVY) -> None:
    """Each is a tail and a tip."""
    drawn = [(tail, tip, heading_of(tail, tip)) for tail, tip in vectors if abs(tip - tail) > 0.3]
    canvas.segments([(tail, tip - way * min(head * 0.8, abs(tip - tail))) for tail, tip, way in drawn], pen)
    if drawn:
        arrowheads(canvas, [(tip, way) for _tail, tip, way in drawn], head)


def force(canvas: Canvas, load: Quantity, tail: complex, way: complex, length: float = 9) -> None:
    """An arrow with the force's symbol above its middle, or to the right of an upright one."""
    if not canvas.labels.are_written:
        return
    with canvas.naming(load):
        arrows(canvas, [(tail, tail + way * length)])
        canvas.label_near(tail + way * length / 2, f"${load.symbol}$", 1.4, 1 if way.imag else -1j)


def cutting_plane(canvas: Canvas, one: complex, other: complex, looking: complex) -> None:
    """The two strokes of plane A, running outwards from the given points."""
    if canvas.labels is Labels.NONE:
        return
    for end, outward in ((one, heading_of(other, one)), (other, heading_of(one, other))):
        canvas.line(end, end + outward * 5, pen=Pen.HEAVY)
        foot = end + outward * 3.5
        arrows(canvas, [(foot - looking * 5.5, foot)], ARROW, Pen.THIN)
        canvas.text(foot - looking * 3.5 + outward * 2.9 + 0.33j * SIZE, pgettext("cutting plane", "A"))


def section_title(canvas: Canvas, at: complex, scale: float) -> None:
    letter = pgettext("cutting plane", "A")
    own_scale = scale != canvas.scale and canvas.labels is Labels.VALUES
    canvas.text(at, f"{letter}–{letter}" + (f" ({scale_name(scale)})" if own_scale else ""))


def own_scale(canvas: Canvas, at: complex, scale: float) -> None:
    """Over a view that has no letters."""
    if canvas.labels is Labels.VALUES:
        canvas.label_near(at, f"({scale_name(scale)})", 0, -1j)
