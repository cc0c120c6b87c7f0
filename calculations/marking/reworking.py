"""A worksheet's values as a student would get them, each worked out once."""

import math
from collections.abc import Mapping

from calculations.dependencies import sources_first
from calculations.expressions import CalculationError, Expression, Lookup, Quantity, calculate


def value_or_nan(formula: Expression, result: Quantity, value_of: Lookup) -> float:
    """NaN where the formula, or a value that it needs, has none. It then matches nothing."""

    def needed(quantity: Quantity) -> float:
        if math.isnan(value := value_of(quantity)):
            raise CalculationError
        return value

    try:
        return calculate(formula, result.unit, needed)
    except CalculationError:
        return math.nan


class Reworking:
    """`known` may grow, but only in the order of the calculation: what was worked out before is kept."""

    def __init__(self, known: Mapping[Quantity, float]) -> None:
        self.known = known
        self._worked: dict[Quantity, float] = {}

    def value(self, quantity: Quantity) -> float:
        if quantity in self.known:
            return self.known[quantity]
        if quantity.formula is None:
            return quantity.value
        if quantity not in self._worked:
            for each in sources_first(quantity, self._missing):
                self._worked[each] = self._work_out(each)
        return self._worked[quantity]

    def _missing(self, quantity: Quantity) -> list[Quantity]:
        return [each for each in quantity.sources if each.formula and not (each in self.known or each in self._worked)]

    def _work_out(self, quantity: Quantity) -> float:
        return value_or_nan(quantity.formula or quantity, quantity, self.value)


class Slipped(Reworking):
    """The same with wrong formulas in place of some. They take their values from `plain`, which has no slip."""

    def __init__(self, plain: Reworking, wrong: Mapping[Quantity, Expression]) -> None:
        super().__init__(plain.known)
        self._plain, self._wrong = plain, wrong

    def _work_out(self, quantity: Quantity) -> float:
        if quantity in self._wrong:
            return value_or_nan(self._wrong[quantity], quantity, self._plain.value)
        return super()._work_out(quantity)
