"""Chooses how many digits to print, so that a reader who redoes the arithmetic gets what is printed."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from calculations.expressions import CalculationError, Expression, Quantity, calculate
from calculations.formatting import format_number, rounded

SIGNIFICANT_DIGITS = 3
MAX_EXTRA_DIGITS = 14


@dataclass(frozen=True)
class Substitution:
    numbers: dict[Quantity, str]
    scaled: bool
    """Whether the numbers need their factors (10³ for kN), which makes the raw result one in N and mm."""


class Precision:
    def __init__(self) -> None:
        self._extra: dict[Quantity, int] = {}

    def decimals(self, quantity: Quantity) -> int:
        return _usual_decimals(quantity) + self._extra.get(quantity, 0)

    def number(self, quantity: Quantity, extra: int = 0) -> str:
        return _trimmed(quantity.value, self.decimals(quantity) + extra)

    def printed(self, quantity: Quantity, extra: int = 0) -> float:
        return float(rounded(quantity.value, self.decimals(quantity) + extra))

    def refine(self, quantities: tuple[Quantity, ...], is_clear: Callable[..., bool]) -> None:
        """Adds digits to the quantities until `is_clear` accepts their printed values."""
        for _ in range(MAX_EXTRA_DIGITS):
            if is_clear(*map(self.printed, quantities)):
                return
            for quantity in quantities:
                self._extra[quantity] = self._extra.get(quantity, 0) + 1

    def substitution(self, formula: Expression, result: Quantity) -> Substitution:
        extra = next((n for n in range(MAX_EXTRA_DIGITS) if self._reproduces(formula, result, n)), MAX_EXTRA_DIGITS)
        numbers = {quantity: self.number(quantity, extra) for quantity in formula.quantities()}
        return Substitution(numbers, scaled=not _factors_cancel(formula, result))

    def _reproduces(self, formula: Expression, result: Quantity, extra: int) -> bool:
        try:
            redone = calculate(formula, result.unit, lambda quantity: self.printed(quantity, extra))
        except CalculationError:
            return False
        # A little under one unit of the last digit, so that the reader's own rounding cannot tip it over.
        return abs(redone - self.printed(result)) <= 0.9 * 10.0 ** -self.decimals(result)


def _usual_decimals(quantity: Quantity) -> int:
    if quantity.exact:
        return len(format_number(quantity.value).replace(",", ".").partition(".")[2])
    if abs(quantity.value) < 1e-12:
        return quantity.unit.decimals
    return max(quantity.unit.decimals, SIGNIFICANT_DIGITS - 1 - math.floor(math.log10(abs(quantity.value))))


def _trimmed(value: float, decimals: int) -> str:
    """Trailing zeros stay only where they show that the value was rounded: 64, but 160.0 for 160.04."""
    shown = rounded(value, decimals)
    if math.isclose(shown, value, rel_tol=1e-13, abs_tol=1e-12):
        decimals = len(f"{shown:f}".partition(".")[2].rstrip("0"))
    return format_number(value, decimals)


def _factors_cancel(formula: Expression, result: Quantity) -> bool:
    try:
        bare = formula.evaluate(lambda quantity: quantity.value)
    except (ArithmeticError, ValueError):
        return False
    return math.isclose(bare, result.value, rel_tol=1e-9, abs_tol=1e-12)
