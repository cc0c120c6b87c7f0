"""Evaluates a step with a slip made, to see whether that gives the student's answer."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from calculations import slips
from calculations.expressions import Adopted, CalculationError, Expression, Power, Quantity, calculate
from calculations.slips import Slip
from calculations.units import COUNT, SQUARE_CENTIMETRE, Kind
from calculations.worksheet import Worksheet

Known = Mapping[Quantity, float]


class Swap(NamedTuple):
    slip: Slip
    right: Expression
    wrong: Expression


def value_of(quantity: Quantity, known: Known, swap: Swap | None = None) -> float:
    """NaN where the formula has no value, which then matches nothing."""
    values = {each: value for each, value in known.items() if not (swap and each is swap.right)}

    def lookup(each: Quantity) -> float:
        if each not in values:
            if swap and each is swap.right:
                values[each] = calculate(swap.wrong, each.unit, lambda other: other.recalculated(known))
            elif each.formula is None:
                values[each] = each.value
            else:
                formula = each.formula
                if swap and not isinstance(swap.right, Quantity):
                    formula = formula.swapped(swap.right, swap.wrong)
                values[each] = calculate(formula, each.unit, lookup)
        return values[each]

    try:
        return lookup(quantity)
    except CalculationError:
        return math.nan


def _nodes(formula: Expression | None, known: Known) -> Iterator[Expression]:
    """All that the formula is made of, down through the steps that the student was not asked for."""
    if formula is not None:
        yield formula
        if isinstance(formula, Quantity) and formula not in known:
            yield from _nodes(formula.formula, known)
        for operand in formula.operands:
            yield from _nodes(operand, known)


def possible_slips(sheet: Worksheet, result: Quantity, known: Known) -> Iterator[tuple[Swap, float]]:
    """Each slip that can be made in this step, with the answer that it leads to."""
    nodes = dict.fromkeys((result, *_nodes(result.formula, known)))
    declared = (Swap(*each) for each in sheet.slips if each[1] in nodes)
    general = (swap for node in nodes if node is not result for swap in _general_swaps(node, result))
    for swap in (*declared, *general):
        yield swap, value_of(result, known, swap)
    value = value_of(result, known)
    for slip, factors in _UNCONVERTED.get(result.unit.kind, ()):
        yield from ((Swap(slip, result, result * factor), value * factor) for factor in factors)
    if isinstance(result.formula, Adopted) and result.unit is COUNT:
        source = result.formula.source
        if math.isfinite(calculated := value_of(source, known)):
            yield Swap(slips.ROUNDED_DOWN, result, source), math.floor(calculated)


_UNCONVERTED: dict[Kind, list[tuple[Slip, tuple[float, ...]]]] = {
    Kind.FORCE: [(slips.KILONEWTONS, (1000, 0.001))],
    Kind.AREA: [(slips.SQUARE_CENTIMETRES, (0.01,))],
}


def _general_swaps(node: Expression, result: Quantity) -> Iterator[Swap]:
    """Slips that need no declaring, since units and the diameter show where they can be made."""
    if isinstance(node, Power) and isinstance(node.base, Quantity) and node.base.key == "d":
        yield Swap(slips.RADIUS, node, node * 4)
    if not isinstance(node, Quantity):
        return
    if node.key == "d":
        yield Swap(slips.RADIUS, node, node / 2)
    if node.unit.kind is Kind.FORCE and result.unit.kind is not Kind.FORCE and (node.key == "force" or node.formula):
        yield Swap(slips.KILONEWTONS, node, node / 1000)
    if node.unit is SQUARE_CENTIMETRE:
        yield Swap(slips.SQUARE_CENTIMETRES, node, node / 10)
    if node.unit.kind is Kind.AREA:
        yield Swap(slips.SQUARE_CENTIMETRES, node, node / 100)
