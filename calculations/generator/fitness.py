"""What makes a solved problem fit to teach. `standards` says the same of a handout."""

from collections.abc import Iterator, Mapping
from enum import Enum
from itertools import product
from typing import Any

from django.utils.translation import gettext_lazy as _

from calculations.blocks import Decision, Remark
from calculations.expressions import Adopted, Quantity
from calculations.inputs import NumberInput
from calculations.measuring import allowed_error
from calculations.units import COUNT
from calculations.worksheet import Worksheet

LEAST_LOAD, MOST_LOAD = 0.55, 1.5
"""Of the allowable, in the most loaded part."""
HAND_ERROR = 0.004
"""What π = 3.14 and rounded steps can add up to."""


class Unfit(Enum):
    IMPOSSIBLE = _("the joint cannot be built")
    UNUSUAL = _("the joint breaks the rules of proportion")
    OVERLOADED = _("the joint is overloaded far beyond its strength")
    IDLE = _("the joint is hardly loaded")
    BORDERLINE = _("a verdict or a count would change within the measuring tolerance")
    FAILS = _("a check fails, and enough failing variants are already found")
    HOLDS = _("every check holds, and enough such variants are already found")
    REPEATED = _("it repeats another variant")
    REFUSED = _("the values break a requirement or leave a formula with no value")
    UNFILLED = _("a given quantity has neither a value nor a range")
    FIXED = _("nothing changes, as no given quantity has a range")
    LOPSIDED = _("the checks are far from their limits")


def plain_fault(sheet: Worksheet, *, as_built: bool = False) -> Unfit | None:
    """A joint that is already built keeps its proportions, whatever the rules say."""
    if not as_built and any(isinstance(block, Remark) for block in sheet.blocks):
        return Unfit.UNUSUAL
    load = max((check.utilisation for check in sheet.check_blocks), default=1)
    return Unfit.OVERLOADED if load > MOST_LOAD else Unfit.IDLE if load < LEAST_LOAD else None


def _counts(sheet: Worksheet) -> list[Quantity]:
    return [block.result for block in sheet.blocks if isinstance(block, Decision) and block.result.unit is COUNT]


def outcome_of(sheet: Worksheet) -> tuple[dict[str, bool], list[float]]:
    """The verdicts and the counts."""
    return sheet.checks, [count.value for count in _counts(sheet)]


def is_borderline(sheet: Worksheet, tolerance: float) -> bool:
    """Whether careful measuring or working by hand could still give another verdict or count."""
    if any(abs(check.utilisation - 1) <= HAND_ERROR for check in sheet.check_blocks):
        return True
    for count in _counts(sheet):
        if isinstance(adopted := count.formula, Adopted):
            low, high = (adopted.rule(adopted.source.value * (1 + side * HAND_ERROR)) for side in (-1, 1))
            if low != high:
                return True
    for values in _mismeasured(sheet, tolerance):
        if sheet.problem.faults(values) or outcome_of(sheet.problem.solve(values)) != outcome_of(sheet):
            return True
    return False


def _mismeasured(sheet: Worksheet, tolerance: float) -> Iterator[Mapping[str, Any]]:
    """Every corner of the tolerance box: the formulas are monotonic, so the extremes lie there."""
    errors = {
        item.key: allowed_error(item, sheet.values[item.key], tolerance)
        for item in sheet.problem.measured
        if isinstance(item, NumberInput) and not item.whole and sheet.values[item.key]
    }
    for signs in product((-1, 1), repeat=len(errors)) if errors else ():
        changed = {key: sheet.values[key] + sign * errors[key] for key, sign in zip(errors, signs, strict=True)}
        yield {**sheet.values, **changed}
