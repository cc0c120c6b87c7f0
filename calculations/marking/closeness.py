"""How near an answer must be to a value of any size or sign, and which wrong answers are worth following."""

import math
from collections.abc import Sequence

from calculations.expressions import Lookup, Operation, Quantity, Sum
from calculations.formatting import order_of, rounded
from calculations.free_precision import DIGITS
from calculations.marking.kinds import ABSURD
from calculations.marking.questions import NumberQuestion
from calculations.marking.reworking import value_or_nan
from calculations.precision import Precision
from calculations.tolerance import NOISE

NEAR_ZERO = 0.1
"""Of the greatest value. In a column that passes through zero, smaller cells get the tolerance of this much."""
MOST_ROUNDED = 8
"""Values in one formula whose rounding is allowed for. A statistic has more, and evens theirs out."""


class Closeness:
    def __init__(self, question: NumberQuestion, precision: Precision, percent: float) -> None:
        values = [each.value for each in question.quantities]
        self._precision, self._is_count = precision, question.is_count
        self._share = NOISE + (0 if question.is_count else percent / 100)
        self._greatest = max(map(abs, values))
        self._changes_sign = min(values) < 0 < max(values)

    def matches(self, answer: float, value: float) -> bool:
        return math.isfinite(value) and abs(answer - value) <= abs(value) * self._share

    def accepts(self, answer: float, result: Quantity, value_of: Lookup) -> bool:
        """Within the tolerance, or as near as the report's own digits would bring one."""
        value = value_of(result)
        if self.matches(answer, value):
            return True
        if self._is_count or not math.isfinite(value):
            return False
        error = abs(answer - value) / (1 + NOISE)
        if (self._changes_sign or not value) and error <= self._greatest * NEAR_ZERO * self._share:
            return True
        # A column of round values is printed short, which is no leave to round others as coarsely.
        decimals = max(self._precision.decimals(result), DIGITS - 1 - order_of(self._greatest or value))
        roundings = [float(rounded(value, decimals + extra)) for extra in range(DIGITS)]
        if any(math.isclose(answer, each) for each in roundings):
            return True
        lost = self._lost_in_difference(result, value, value_of)
        return bool(lost) and error <= lost + abs(roundings[0] - value)

    def _lost_in_difference(self, result: Quantity, value: float, value_of: Lookup) -> float:
        """Near values that are rounded and then subtracted leave few sound digits."""
        calculated = [each for each in result.sources if each.formula and each.value and not each.exact]
        if not (result.formula and _subtracts(result)) or len(calculated) > MOST_ROUNDED:
            return 0
        lost = 0.0
        for source in calculated:
            if not math.isfinite(own := value_of(source)):
                continue
            printed = {source: float(rounded(own, self._precision.decimals(source)))}
            values = {each: value_of(each) for each in result.sources} | printed
            change = abs(value_or_nan(result.formula, result, values.__getitem__) - value)
            lost += change if math.isfinite(change) else 0
        return lost

    def is_plausible(self, answer: float, result: Quantity, expected: Sequence[float]) -> bool:
        """Of either sign. Zero and the like are plausible only where the formula could give them."""
        size = abs(answer)
        if any(abs(each) / ABSURD <= size <= abs(each) * ABSURD for each in expected):
            return True
        if result.value and not (self._changes_sign or _subtracts(result)):
            return False
        terms = [each for each in result.sources if each.unit.dimension == result.unit.dimension]
        reach = max([self._greatest, *(abs(each.value) * each.unit.scale / result.unit.scale for each in terms)])
        return not reach or size <= reach * ABSURD


def _subtracts(result: Quantity) -> bool:
    """A sum with a negative term does too."""
    signs = "".join(
        node.signs if isinstance(node, Sum) else node.sign for node in result.nodes if isinstance(node, Sum | Operation)
    )
    return "−" in signs or any(each.value < 0 for each in result.sources)
