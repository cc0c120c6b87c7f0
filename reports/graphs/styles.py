"""What tells curves apart in black and white."""

from collections.abc import Sequence
from typing import NamedTuple

from reports.drawings.kit.canvas import INK, WHITE, Canvas, Stroke, xy

MARKER_RADIUS = 1.1
OUTLINE = Stroke(0.25)
FITTED_WIDTH, JOINING_WIDTH = 0.4, 0.22


class Marker(NamedTuple):
    corners: tuple[complex, ...]
    """Round its centre, for a radius of 1. A circle has none."""
    is_solid: bool

    def draw(self, canvas: Canvas, centres: Sequence[complex], radius: float = MARKER_RADIUS) -> None:
        if not centres:
            return
        # A solid marker is the smaller, so that it shows inside a hollow one on the same spot.
        fill, radius = (INK, 0.72 * radius) if self.is_solid else (WHITE, 1.1 * radius)
        if not self.corners:
            canvas.circles(centres, radius, OUTLINE, fill)
            return
        shapes = [[centre + radius * corner for corner in self.corners] for centre in centres]
        commands = "".join("M" + "L".join(map(xy, shape)) + "Z" for shape in shapes)
        canvas.path(commands, (corner for shape in shapes for corner in shape), OUTLINE, fill)


_SQUARE = (-0.9 - 0.9j, 0.9 - 0.9j, 0.9 + 0.9j, -0.9 + 0.9j)
_TRIANGLE = (-1.4j, 1.2 + 0.7j, -1.2 + 0.7j)
_DIAMOND = (-1.35j, 1.1, 1.35j, -1.1)
MARKERS = (
    Marker((), is_solid=True),
    Marker(_SQUARE, is_solid=False),
    Marker(_TRIANGLE, is_solid=True),
    Marker(_DIAMOND, is_solid=False),
    Marker(_SQUARE, is_solid=True),
    Marker((), is_solid=False),
    Marker(_DIAMOND, is_solid=True),
    Marker(_TRIANGLE, is_solid=False),
)
DASHES = ("", "2.5 1.2", "4 1 .5 1", ".5 .9", "6 1.5", "3 .8 .5 .8 .5 .8", "1.2 2.2", "4 .9 1.6 .9")


def marker_of(index: int) -> Marker:
    return MARKERS[index % len(MARKERS)]


def stroke_of(index: int, width: float, colour: str = "") -> Stroke:
    """Once the markers repeat, each meets another pattern of dashes."""
    return Stroke(width, DASHES[(index + index // len(MARKERS)) % len(DASHES)], colour)
