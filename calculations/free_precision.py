"""Digits for values of any size in any unit: a handout's units say nothing of how finely to print them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from calculations.conversions import Conversion, with_fewest_factors
from calculations.expressions import Expression, Quantity
from calculations.formatting import (
    NBSP,
    PLAIN_BELOW,
    PLAIN_FROM,
    decimals_of,
    format_number,
    order_of,
    rounded,
    ten_to,
    with_power,
)
from calculations.precision import Precision
from calculations.units import Unit

DIGITS = 4


@dataclass
class _ColumnStyle:
    decimals: int
    power: int
    is_exact: bool


def _is_exact_at(value: float, decimals: int) -> bool:
    return decimals_of(value, 12) <= decimals or not value


def _usual_decimals(value: float, exact: bool, digits: int) -> int:
    decimals = decimals_of(value) if exact else digits - 1 - order_of(value)
    return max(decimals, 0) if order_of(value) < PLAIN_BELOW else decimals


def _without_false_zero(value: float, decimals: int) -> int:
    """113693 rounded to tens would be written out as 113690."""
    return 0 if decimals == -1 and order_of(value) < 9 else decimals


def as_printed(value: float, decimals: int) -> str:
    """Trailing zeros stay only where they show that the value was rounded. 123456 gains nothing from a power."""
    if _is_exact_at(value, decimals):
        decimals = decimals_of(value, 12)
    return with_power(value, decimals, 0 if decimals >= -1 and PLAIN_BELOW <= order_of(value) < 9 else None)


def interval(value: float, error: float, unit: Unit) -> str:
    """Such as (2.079 ± 0.069)·10⁶ MPa: the error has two digits, and the value ends where they do."""
    decimals, order = 1 - order_of(error), order_of(max(abs(value), error))
    power = 0 if PLAIN_FROM <= order < PLAIN_BELOW and decimals >= 0 else max(order, -300)
    both = f"{NBSP}±{NBSP}".join(format_number(each / 10.0**power, decimals + power) for each in (value, error))
    return unit.after(f"({both})·{ten_to(power)}" if power else f"({both})" if str(unit.label) else both)


class FreePrecision(Precision):
    slack = 0.5 + 1e-6
    spares_digits = True

    def __init__(self, kilogram_force: float) -> None:
        super().__init__()
        self._kilogram_force = kilogram_force
        self._columns: dict[Quantity, _ColumnStyle] = {}
        self.digits: dict[Quantity, int] = {}
        """For values that deserve fewer than the usual ones, as a deviation does."""

    def align(self, cells: Sequence[Quantity]) -> None:
        """Gives the cells of a column one number of decimals and one power of ten."""
        sizes = [abs(cell.value) for cell in cells if cell.value] or [0.0]
        order = order_of(max(sizes))
        needed = max(decimals_of(size, 12) for size in sizes)
        digits = max((self.digits.get(cell, DIGITS) for cell in cells), default=DIGITS)
        # The least value keeps two digits, within reason.
        wanted = min(max(digits - 1 - order, 1 - order_of(min(sizes))), digits + 1 - order)
        decimals = min(needed, 9 - order if all(cell.exact for cell in cells) else wanted)
        power = 0 if PLAIN_FROM <= order < PLAIN_BELOW or (0 < order < 9 and decimals >= -1) else order
        decimals = decimals if power else max(decimals, 0)
        self._columns |= dict.fromkeys(cells, _ColumnStyle(decimals, power, needed <= decimals))

    def decimals(self, quantity: Quantity) -> int:
        if column := self._columns.get(quantity):
            return column.decimals
        usual = _usual_decimals(quantity.value, quantity.exact, self.digits.get(quantity, DIGITS))
        return _without_false_zero(quantity.value, usual + self._extra.get(quantity, 0))

    def number(self, quantity: Quantity, extra: int = 0) -> str:
        decimals, column = self.decimals(quantity), self._columns.get(quantity)
        if column and (not extra or _is_exact_at(quantity.value, decimals)):
            return with_power(quantity.value, decimals, column.power)
        return as_printed(quantity.value, _without_false_zero(quantity.value, decimals + extra))

    def in_formula(self, quantity: Quantity, extra: int = 0) -> str:
        """A cell sheds its column's power of ten: 0.048·10⁻⁶ is 4.8·10⁻⁸."""
        column = self._columns.get(quantity)
        if (
            column
            and column.power
            and not extra
            and rounded(quantity.value, column.decimals).adjusted() != column.power
        ):
            return with_power(quantity.value, column.decimals, rounded(quantity.value, column.decimals).adjusted())
        return self.number(quantity, extra)

    def printed(self, quantity: Quantity, extra: int = 0) -> float:
        decimals = self.decimals(quantity) + extra
        if extra or quantity not in self._columns:
            decimals = _without_false_zero(quantity.value, decimals)
        value = float(rounded(quantity.value, decimals))
        return value if math.isfinite(value) else quantity.value

    def _add_digit(self, quantity: Quantity) -> None:
        if column := self._columns.get(quantity):
            column.decimals += not column.is_exact
        else:
            super()._add_digit(quantity)

    def _conversion(self, formula: Expression, unit: Unit) -> Conversion:
        return with_fewest_factors(formula, unit, self._kilogram_force)

    def _shifted(self, result: Quantity, power: int) -> str:
        number = self.in_formula(result)
        if power % 3 == 0 and "·" not in number and 1 <= abs(self.printed(result)) < 1000:
            return f"{number}·{ten_to(power)}"
        decimals = self.decimals(result)
        if _is_exact_at(result.value, decimals):
            decimals = decimals_of(result.value, 12)
        shifted = rounded(result.value, decimals).scaleb(power)
        if not math.isfinite(float(shifted)):
            return f"{number}·{ten_to(power)}"
        # Zeros that only fill places would pass for digits.
        is_padded = decimals < power and not _is_exact_at(result.value, decimals)
        return with_power(float(shifted), decimals - power, shifted.adjusted() if is_padded else None)
