"""Welds as GOST 2.312-72 marks them: a leader with a half arrow, and the designation on its shelf."""

from django.utils.translation import gettext as _

from calculations.expressions import Quantity
from calculations.markup import sentence_runs
from reports.drawings.kit.canvas import INK, Canvas, Labels, Pen
from reports.drawings.kit.lettering import width_of
from reports.drawings.kit.notes import LIFT, heading_of

LETTERS, SIGN = 3.8, 2.7
"""Heights on the paper: of the designation's type, and of its signs."""
LAP = "Н1"
_BUTTS = {"manual": (("С17", 3, 60), ("С2", 1, 4)), "automatic": (("С18", 8, 30), ("С4", 2, 10))}
"""One-sided butt welds, with bevelled edges and with square ones, and the thicknesses that each is made in."""


def _family(process: str) -> str:
    return process.partition("-")[0]


def butt_kind(process: str, thickness: float) -> str:
    """Blank where none of these welds suits the thickness."""
    return next((kind for kind, least, most in _BUTTS[_family(process)] if least <= thickness <= most), "")


def is_bevelled(process: str, thickness: float) -> bool:
    return thickness >= _BUTTS[_family(process)][0][1]


def designation(process: str | None, kind: str) -> str:
    """Such as GOST 5264-80-Н1. With no process there is no standard to name."""
    if not (process and kind):
        return ""
    number = "8713-79" if _family(process) == "automatic" else "5264-80"
    return _("GOST %(number)s-%(kind)s") % {"number": number, "kind": kind}


def _width(text: str) -> float:
    return width_of(sentence_runs(text), LETTERS)


def _point_at(canvas: Canvas, seam: complex, elbow: complex, shelf: float) -> None:
    way = heading_of(elbow, seam)
    canvas.line(seam, elbow, elbow + shelf, pen=Pen.THIN)
    canvas.polygon(seam, seam - way * 3, seam - way * complex(3, 0.9), pen=None, fill=INK)


def _clear_elbow(canvas: Canvas, seam: complex, elbow: complex, length: float) -> complex:
    blank = "0" * round(length / _width("0") + 1)
    while not canvas.is_free(canvas.box_of(elbow - LIFT * 1j, blank, 0, size=LETTERS)):
        elbow += 1j if elbow.imag > seam.imag else -1j
    return elbow


def weld_symbol(
    canvas: Canvas,
    seam: complex,
    elbow: complex,
    leg: Quantity | None,
    side: int = 1,
    *,
    standard: str = "",
    alike: int = 1,
    open_line: bool = False,
) -> None:
    """With side −1 the shelf ends at the elbow. `alike` welds share No. 1; an `open_line` weld turns corners."""
    if not (leg or standard):
        _point_at(canvas, seam, elbow, 0)
        return
    lead = standard + "-" * bool(standard and leg)
    size = ""
    if leg:
        size = canvas.sheet.precision.number(leg) if canvas.labels is Labels.VALUES else f"${leg.symbol}$"
        size += "-" * open_line
    length = 2 + _width(lead) + (SIGN + 1 + _width(size) if leg else 0) + (SIGN + 0.5) * open_line
    elbow = _clear_elbow(canvas, seam, elbow - length * (side < 0), length)
    foot = elbow + 1 - LIFT * 1j
    with canvas.naming(leg or Quantity("", 0)):
        _point_at(canvas, seam, elbow, length)
        if lead:
            canvas.text(foot, lead, anchor=0, size=LETTERS)
            foot += _width(lead) + 0.5
        if leg:
            canvas.polygon(foot, foot + SIGN, foot - SIGN * 1j, pen=Pen.THIN)
            canvas.text(foot + SIGN + 0.5, size, anchor=0, size=LETTERS)
            foot += SIGN + 1 + _width(size)
        if open_line:
            canvas.line(foot, foot + SIGN, foot + SIGN - SIGN * 1j, foot - SIGN * 1j, pen=Pen.THIN)
        if alike > 1:
            canvas.label_near(elbow + heading_of(elbow, seam) * 1.5, f"{alike}№1", 1.6, -1, LETTERS)


def same_weld(canvas: Canvas, seam: complex, elbow: complex) -> None:
    """One more of the welds that are designated as No. 1."""
    length = _width("№1") + 2
    elbow = _clear_elbow(canvas, seam, elbow, length)
    _point_at(canvas, seam, elbow, length)
    canvas.text(elbow + 1 - LIFT * 1j, "№1", anchor=0, size=LETTERS)
