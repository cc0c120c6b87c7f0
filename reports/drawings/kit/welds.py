"""Weld symbols: a leader with a half arrow, and the sign of the weld on its shelf."""

from calculations.expressions import Quantity
from calculations.markup import sentence_runs
from reports.drawings.kit.canvas import INK, Canvas, Pen
from reports.drawings.kit.lettering import width_of
from reports.drawings.kit.notes import LIFT, heading_of

SIGN = 3.2


def weld_symbol(canvas: Canvas, seam: complex, elbow: complex, leg: Quantity | None, side: int = 1) -> None:
    """With a leg it is a fillet weld's triangle; without, a butt weld's V."""
    label = canvas.name(leg) if leg else ""
    length = SIGN + 3 + width_of(sentence_runs(label))
    offset = 1 - length * (side < 0) - LIFT * 1j
    while not canvas.is_free(canvas.box_of(elbow + offset, f"___{label}", 0)):
        elbow += 1j if elbow.imag > seam.imag else -1j
    foot, way = elbow + offset, heading_of(elbow, seam)
    with canvas.naming(leg or Quantity("", 0)):
        canvas.line(seam, elbow, elbow + side * length, pen=Pen.THIN)
        canvas.polygon(seam, seam - way * 3, seam - way * complex(3, 0.9 * side), pen=None, fill=INK)
        if leg:
            canvas.polygon(foot, foot + SIGN, foot - SIGN * 1j, pen=Pen.THIN)
            canvas.text(foot + SIGN + 1, label, anchor=0)
        else:
            canvas.line(foot + 0.5 - 2.5j, foot + 2.1 + LIFT * 1j, foot + 3.7 - 2.5j)
