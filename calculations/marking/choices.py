"""Values that a designer is free to choose. Such an answer is right if it keeps the rules, whatever the report adopts.

A problem names the rules with `sheet.allow_choice`. Their limits are formulas, so they follow the student's own
earlier choices.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from calculations import slips
from calculations.expressions import CalculationError, Expression, Lookup, Quantity, calculate, lift
from calculations.slips import Slip
from calculations.tolerance import at_most

MOST_SPARE = 3
"""Times what is needed. No rule of proportion caps a width or a count, but any large guess must not pass."""


@dataclass(frozen=True)
class Requirement:
    rule: Slip
    """What a student who breaks it is told."""
    accepts: Callable[[float, float, float], bool]
    """Takes the answer, the limit, and the share by which answers may be rounded."""
    limit: Expression


def not_under(limit: Expression | float, rule: Slip) -> Requirement:
    """For strength, which leaves no room for rounding down."""
    return Requirement(rule, lambda answer, least, _share: at_most(least, answer), lift(limit))


def not_over(limit: Expression | float, rule: Slip) -> Requirement:
    return Requirement(rule, lambda answer, most, _share: at_most(answer, most), lift(limit))


def usually_from(limit: Expression, rule: Slip) -> Requirement:
    """For a rule of proportion, which is as good as kept by 23 mm where it asks for 23.1."""
    return Requirement(rule, lambda answer, least, share: at_most(least * (1 - share), answer), limit)


def usually_up_to(limit: Expression, rule: Slip) -> Requirement:
    return Requirement(rule, lambda answer, most, share: at_most(answer, most * (1 + share)), limit)


def such_that(accepts: Callable[[float], bool], rule: Slip) -> Requirement:
    return Requirement(rule, lambda answer, _limit, _share: accepts(answer), lift(0))


def whole() -> Requirement:
    return such_that(float.is_integer, slips.NOT_WHOLE)


def not_wasteful(adopted: Quantity) -> Requirement:
    """Against what the report's own rule would adopt after the student's earlier choices."""
    return not_over(MOST_SPARE * (adopted.formula or adopted), slips.WASTEFUL)


def broken_rules(
    requirements: Iterable[Requirement], result: Quantity, answer: float, value_of: Lookup, percent: float
) -> tuple[Slip, ...]:
    def is_met(requirement: Requirement) -> bool:
        try:
            limit = calculate(requirement.limit, result.unit, value_of)
        except (CalculationError, OverflowError):
            return False
        return requirement.accepts(float(answer), limit, percent / 100)

    return tuple(dict.fromkeys(each.rule for each in requirements if not is_met(each)))
