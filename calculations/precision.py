"""Chooses how many digits to print, so that a reader who redoes the arithmetic gets what is printed."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from calculations.conversions import Conversion, in_base_units
from calculations.expressions import CalculationError, Expression, Quantity, calculate
from calculations.formatting import NBSP, decimals_of, format_number, rounded, ten_to
from calculations.units import RATIO, Unit

SIGNIFICANT_DIGITS = 3
MAX_EXTRA_DIGITS = 14


@dataclass(frozen=True)
class Substitution:
    numbers: dict[Quantity, str]
    scaled: bool
    """Whether the numbers need their factors (10³ for kN), which makes the raw result one in N and mm."""
    arithmetic: Expression | None = None
    """The formula with its numbers and factors, as it is printed."""
    raw_result: str = ""
    """What that comes to, with its unit, where this is not yet the result's own."""


class Precision:
    slack = 0.9
    """How far a redone substitution may be from the printed result, in units of its last digit. Under one, so that
    the reader's own rounding cannot tip it over."""
    spares_digits = False

    def __init__(self) -> None:
        self._extra: dict[Quantity, int] = {}

    def decimals(self, quantity: Quantity) -> int:
        return _usual_decimals(quantity) + self._extra.get(quantity, 0)

    def number(self, quantity: Quantity, extra: int = 0) -> str:
        return _trimmed(quantity.value, self.decimals(quantity) + extra)

    def in_formula(self, quantity: Quantity, extra: int = 0) -> str:
        return self.number(quantity, extra)

    def printed(self, quantity: Quantity, extra: int = 0) -> float:
        return float(rounded(quantity.value, self.decimals(quantity) + extra))

    def refine(self, quantities: tuple[Quantity, ...], is_clear: Callable[..., bool]) -> None:
        """Adds digits to the quantities until `is_clear` accepts their printed values."""
        for _ in range(MAX_EXTRA_DIGITS):
            if is_clear(*map(self.printed, quantities)):
                return
            for quantity in quantities:
                self._add_digit(quantity)

    def _add_digit(self, quantity: Quantity) -> None:
        self._extra[quantity] = self._extra.get(quantity, 0) + 1

    def substitution(self, formula: Expression, result: Quantity) -> Substitution:
        formula = formula.worked
        conversion = self._conversion(formula, result.unit)
        quantities = dict.fromkeys(formula.quantities())

        def tried(extras: dict[Quantity, int], most: int) -> tuple[dict[Quantity, str], Expression, bool]:
            numbers = {quantity: self.in_formula(quantity, extra) for quantity, extra in extras.items()}
            printed = {each: (numbers[each], self.printed(each, extra)) for each, extra in extras.items()}
            arithmetic = conversion.applied(formula, printed, most)
            return numbers, arithmetic, self._reproduces(arithmetic, result, conversion.shift)

        for most in range(MAX_EXTRA_DIGITS + 1):
            numbers, arithmetic, is_enough = tried(extras := dict.fromkeys(quantities, most), most)
            if is_enough:
                break
        # A value keeps the digits that it was printed with before, unless the result hangs on it.
        for quantity in quantities if most and self.spares_digits and len(quantities) <= 8 else ():
            if (leaner := tried(extras | {quantity: 0}, most))[2]:
                extras[quantity], (numbers, arithmetic, _is_enough) = 0, leaner
        raw = f"{self._shifted(result, conversion.shift)}{NBSP}{conversion.raw_label}" if conversion.shift else ""
        return Substitution(numbers, conversion.is_needed, arithmetic, raw)

    def _conversion(self, formula: Expression, unit: Unit) -> Conversion:
        return in_base_units(formula, unit)

    def _shifted(self, result: Quantity, power: int) -> str:
        return f"{self.number(result)}·{ten_to(power)}"

    def _reproduces(self, arithmetic: Expression, result: Quantity, shift: int) -> bool:
        try:
            redone = calculate(arithmetic, RATIO) / 10.0**shift
        except CalculationError:
            return False
        return abs(redone - self.printed(result)) <= self.slack * 10.0 ** -self.decimals(result)


def _usual_decimals(quantity: Quantity) -> int:
    if quantity.exact:
        return max(0, decimals_of(quantity.value))
    if abs(quantity.value) < 1e-12:
        return quantity.unit.decimals
    return max(quantity.unit.decimals, SIGNIFICANT_DIGITS - 1 - math.floor(math.log10(abs(quantity.value))))


def _trimmed(value: float, decimals: int) -> str:
    return format_number(value, _needed_decimals(value, decimals))


@lru_cache(maxsize=1024)
def _needed_decimals(value: float, decimals: int) -> int:
    """Trailing zeros stay only where they show that the value was rounded: 64, but 160.0 for 160.04."""
    shown = rounded(value, decimals)
    if math.isclose(shown, value, rel_tol=1e-13, abs_tol=1e-12):
        return len(f"{shown:f}".partition(".")[2].rstrip("0"))
    return decimals
