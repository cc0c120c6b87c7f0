"""Two slips in one step. There are many pairs, so a pair must fit more closely than one slip has to."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import combinations, islice

from calculations import slips
from calculations.expressions import Expression, Function, Lookup, Operation, Quantity, Sum
from calculations.marking.general_slips import OpenedStep
from calculations.marking.recognising import Known, Swap, swaps_in, value_of
from calculations.marking.reworking import Reworking, Slipped
from calculations.slips import Slip
from calculations.worksheet import Worksheet

PAIR_TOLERANCE = 0.3
"""Per cent: room for 3.14 as π and for rounding on the way."""
MOST_OWN = 6
"""A handout's own slips that are paired in one step."""

WrongFormulas = Mapping[Slip, Mapping[Quantity, Expression]]
PairOutcomes = Iterator[tuple[tuple[Slip, Slip], float]]


def fits_closely(answer: float, value: float, percent: float) -> bool:
    """An answer of three digits may be off by its own rounding too, which is up to 0.5 %."""
    is_close = abs(answer - value) <= abs(value) * min(percent, PAIR_TOLERANCE) / 100
    return is_close or answer == float(f"{value:.3g}")


def possible_pairs(sheet: Worksheet, result: Quantity, known: Known) -> Iterator[tuple[tuple[Swap, Swap], float]]:
    """For a built-in problem. The second slip may be made inside the formula that the first has put in."""
    alone = swaps_in(sheet, result, known)
    for place, first in enumerate(alone):
        inside = (each for each in swaps_in(sheet, result, known, first.wrong) if each.right is not result)
        for second in (*alone[place + 1 :], *inside):
            if second.slip != first.slip:
                yield (first, second), value_of(result, known, first, second)


def handout_pairs(
    result: Quantity, wrong: WrongFormulas, is_operand: Callable[[Quantity], bool], own: Reworking
) -> PairOutcomes:
    """The handout's own slips with one another and with the general ones; then two general ones."""
    plain = own.value(result)
    values = ((slip, Slipped(own, formulas).value(result)) for slip, formulas in wrong.items())
    made = dict(islice(((slip, value) for slip, value in values if abs(value - plain) > 0), MOST_OWN))
    for one, other in combinations(made, 2):
        if not wrong[one].keys() & wrong[other].keys():
            yield (one, other), Slipped(own, {**wrong[one], **wrong[other]}).value(result)
        elif plain and all(
            _is_product(each) for each in (result.formula, *wrong[one].values(), *wrong[other].values())
        ):
            # Each puts its own formula in the step's place, but as mere factors they combine.
            yield (one, other), made[one] * made[other] / plain
    step = OpenedStep(result, is_operand, own.value)
    for slip, value in made.items():
        if formula := wrong[slip].get(result):
            outcomes = _opened_with(formula, result, is_operand, own.value).outcomes()
        else:
            outcomes = step.in_answer(value)
        yield from (((slip, second), outcome) for second, outcome in outcomes)
    for slip, value in step.in_shape():
        yield from (((slip, second), outcome) for second, outcome in step.in_answer(value))
    yield from (((slip, slips.SIGN), -value) for slip, value in step.in_units())


def _opened_with(
    formula: Expression, result: Quantity, is_operand: Callable[[Quantity], bool], own: Lookup
) -> OpenedStep:
    return OpenedStep(replace(result, formula=formula), is_operand, own)


def _is_product(formula: Expression | None) -> bool:
    if isinstance(formula, Sum) or (isinstance(formula, Operation) and formula.sign in "+−"):
        return False
    if formula is None or (isinstance(formula, Function) and formula.name != "sqrt"):
        return False
    return all(map(_is_product, formula.operands))
