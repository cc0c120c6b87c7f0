"""Sound ways of working that give another number than the report's: a count rounded up, and 9.81 N to the kilogram."""

import math
import re
from collections.abc import Iterator, Sequence

from calculations.blocks import Decision
from calculations.dependencies import sources_first
from calculations.expressions import Adopted, Function, Quantity
from calculations.formatting import decimals_of, order_of, rounded
from calculations.marking.questions import ListQuestion, NumberQuestion
from calculations.marking.reworking import Reworking
from calculations.tolerance import NOISE, round_up
from calculations.typed_numbers import clean
from calculations.units import COUNT, Unit
from calculations.worksheet import Worksheet

TRUE_KILOGRAM_FORCE = 9.81
LEAST_DIGITS = 3
"""With fewer, a bare number does not tell one kilogram-force from the other."""

_TYPED_UNIT = re.compile(r"\d[.,]? ?(?![eе][-+\d]|[xх] ?10)([^\W\d]+)", re.IGNORECASE)
_WEIGHT = re.compile(r"кг|kg|гс|gf|тс|tf|тонн|tonne|[тt][мm]?$", re.IGNORECASE)


def _weights_in(unit: Unit) -> float:
    return float(sum(power for part, power in unit.parts if part.english in ("gf", "kgf", "tf")))


def readings_of(question: NumberQuestion, typed: object, answer: tuple[float, ...]) -> Iterator[tuple[float, ...]]:
    """The answer as it was read; then, if its unit had to be converted, with the true kilogram-force."""
    yield answer
    unit = question.unit
    if (spelled := _TYPED_UNIT.search(clean(typed))) and unit.dimension.powers[0] == 1:
        power = bool(_WEIGHT.match(spelled[1])) - _weights_in(unit)
        yield tuple(each * (TRUE_KILOGRAM_FORCE / unit.kilogram_force) ** power for each in answer)


def is_rounded_up(answer: float, value: float) -> bool:
    return math.isfinite(value) and value > 0 and answer == round_up(value)


class Allowances:
    def __init__(self, sheet: Worksheet, percent: float) -> None:
        self._is_handout, self._share = bool(sheet.problem.source), percent / 100 + NOISE
        self._later_rounded_up = {each for block in sheet.blocks for each in _rounded_up_by(block)}

    def may_round_up(self, question: NumberQuestion) -> bool:
        """A number of parts that a condition calls for. A mean of counts is not one."""
        if question.is_count or isinstance(question, ListQuestion) or not question.quantities:
            return False
        result = question.quantities[0]
        if result in self._later_rounded_up:
            return True
        below = sources_first(result, lambda each: each.sources)
        return result.unit is COUNT and any(each.unit.dimension for each in below)

    def accepts(self, question: NumberQuestion, result: Quantity, answer: float, value: float) -> bool:
        """`value` is what the step gives as the report works it."""
        if not math.isfinite(value):
            return False
        if self.may_round_up(question) and is_rounded_up(answer, value):
            return True
        if question.is_count:
            return False
        if self._is_handout:
            true = value * _with_true_weights(result)
            return true != value and abs(answer - true) <= abs(true) * self._share
        return bool(result.unit.dimension.powers[0]) and _went_through_kilograms(answer, value, result.unit)


def _rounded_up_by(block: object) -> Sequence[Quantity]:
    """The plain numbers that a decision rounds up to a whole one, alone or as the greatest of several."""
    formula = block.result.formula if isinstance(block, Decision) else None
    if not isinstance(formula, Adopted) or formula.source.unit.dimension or formula.source.unit.label:
        return ()
    if formula.rule(7.25) != 8:
        return ()

    def parts(each: Quantity) -> Sequence[Quantity]:
        is_greatest = isinstance(each.formula, Function) and each.formula.name == "max"
        named = each.formula.operands if each.formula and is_greatest else (each.formula,)
        return [part for part in named if isinstance(part, Quantity)]

    return list(sources_first(formula.source, parts))


def _went_through_kilograms(answer: float, value: float, unit: Unit) -> bool:
    """Into them with one factor and back with the other. Every digit must agree, or the tolerance would treble."""
    decimals = decimals_of(answer)
    if order_of(answer) + 1 + decimals < LEAST_DIGITS:
        return False
    ratio = TRUE_KILOGRAM_FORCE / unit.kilogram_force
    return any(math.isclose(answer, rounded(each, decimals)) for each in (value * ratio, value / ratio))


def _with_true_weights(result: Quantity) -> float:
    """How many times the result changes, where a handout mixes newtons with kilograms and takes 10 N for one."""
    given = (each for each in sources_first(result, lambda each: each.sources) if not each.formula)
    true = {each: each.value * _true_scale(each.unit) for each in given if _weights_in(each.unit)}
    if not result.value or not (true or _weights_in(result.unit)):
        return 1
    return Reworking(true).value(result) / _true_scale(result.unit) / result.value


def _true_scale(unit: Unit) -> float:
    return float((TRUE_KILOGRAM_FORCE / unit.kilogram_force) ** _weights_in(unit))
