"""The equation of a fitted line, as a sentence."""

from decimal import Decimal

from calculations.blocks import Axis, Curve
from calculations.formatting import NBSP, significant
from reports.graphs.ticks import denoised

USUAL_DIGITS, MOST_DIGITS = 4, 14
NOISE = Decimal("1e-9")
"""A term below this share of the readings is left over from floating-point arithmetic."""
UNSEEN = Decimal("0.002")
"""The share of the line's rise by which rounding may move it."""


def equation(curve: Curve, across: Axis) -> str:
    """Blank for a curve with no line. Its spaces do not break."""
    if curve.line is None:
        return ""
    slope, intercept, digits = _coefficients(curve.points, *curve.line)
    terms = []
    if slope:
        factor = significant(abs(slope), digits)
        terms.append(("−" if slope < 0 else "") + ("" if factor == "1" else f"{factor}·") + f"${across.symbol}$")
    if slope and intercept:
        terms += ["−" if intercept < 0 else "+", significant(abs(intercept), digits)]
    return NBSP.join([f"${curve.axis.symbol}$", "=", *(terms or [significant(intercept, digits)])])


def _coefficients(points: tuple[tuple[float, float], ...], slope: float, intercept: float) -> tuple[float, float, int]:
    """Without noise, and with the digits that they need: in a narrow range far from zero, four give another line."""
    xs, ys = [denoised(x) for x, _ in points], [denoised(y) for _, y in points]
    if len(set(xs)) < 2:
        return slope, intercept, USUAL_DIGITS
    rise, spread = abs(Decimal(slope)) * (max(xs) - min(xs)), max(ys) - min(ys)
    if not spread:
        return 0.0, float(ys[0]), USUAL_DIGITS
    if rise < NOISE * spread:
        slope = 0.0
    allowed = UNSEEN * max(rise, spread)
    if abs(Decimal(intercept)) < min(NOISE * max(map(abs, ys)), allowed):
        intercept = 0.0
    for digits in range(USUAL_DIGITS, MOST_DIGITS):
        tilt, shift = (Decimal(f"{value:.{digits}g}") - Decimal(value) for value in (slope, intercept))
        if all(abs(tilt * x + shift) <= allowed for x in (min(xs), max(xs))):
            return slope, intercept, digits
    return slope, intercept, MOST_DIGITS
