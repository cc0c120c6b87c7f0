"""Groups of rivets under an eccentric load."""

from collections.abc import Sequence

from reports.drawings.kit import notes
from reports.drawings.kit.canvas import INK, WHITE, Canvas, Pen


def force_arrows(
    canvas: Canvas, centres: Sequence[complex], forces: Sequence[complex], longest: float
) -> list[complex]:
    """Forces have y running up, and are drawn in proportion. Returns the tips."""
    greatest = max(map(abs, forces))
    tips = [centre + force.conjugate() / greatest * longest for centre, force in zip(centres, forces, strict=True)]
    notes.arrows(canvas, zip(centres, tips, strict=True), min(3, longest / 3), Pen.THICK if longest > 6 else Pen.THIN)
    return tips


def mark_centre(canvas: Canvas, point: complex, name: str, clearance: float = 1.2, way: complex = -0.7 + 0.7j) -> None:
    canvas.circles([point], 1, Pen.THICK, WHITE)
    canvas.circles([point], 0.4, None, INK)
    canvas.label_near(point, name, clearance, way)


def radii(canvas: Canvas, centre: complex, rivets: Sequence[complex]) -> None:
    canvas.segments(((centre, rivet) for rivet in rivets if abs(rivet - centre) > 0.5), Pen.THIN)
