"""Evaluates a step with a slip made, to see whether that gives the student's answer."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from calculations import slips
from calculations.expressions import Adopted, CalculationError, Expression, Lookup, Power, Quantity, calculate
from calculations.slips import Slip
from calculations.units import COUNT, SQUARE_CENTIMETRE, Kind
from calculations.worksheet import Worksheet

Known = Mapping[Quantity, float]


class Swap(NamedTuple):
    slip: Slip
    right: Expression
    wrong: Expression


def value_of(quantity: Quantity, known: Known, swap: Swap | None = None, *more: Swap) -> float:
    """NaN where the formula has no value, which then matches nothing."""
    try:
        return _lookup(known, (swap, *more) if swap else more)(quantity)
    except CalculationError:
        return math.nan


def _lookup(known: Known, swaps: Sequence[Swap]) -> Lookup:
    values = {each: value for each, value in known.items() if not any(each is swap.right for swap in swaps)}

    def lookup(each: Quantity) -> float:
        if each not in values:
            if swap := next((swap for swap in swaps if each is swap.right), None):
                others = [other for other in swaps if other is not swap]
                values[each] = calculate(_swapped(swap.wrong, others), each.unit, _lookup(known, others))
            elif each.formula is None:
                values[each] = each.value
            else:
                values[each] = calculate(_swapped(each.formula, swaps), each.unit, lookup)
        return values[each]

    return lookup


def _swapped(node: Expression, swaps: Sequence[Swap]) -> Expression:
    """All at once, as a node is known by its identity and one swap would rebuild those above it."""
    if not swaps or isinstance(node, Quantity):
        return node
    if swap := next((swap for swap in swaps if node is swap.right), None):
        return _swapped(swap.wrong, [other for other in swaps if other is not swap])
    return node.with_operands(lambda operand: _swapped(operand, swaps))


def _nodes(formula: Expression | None, known: Known) -> Iterator[Expression]:
    """All that the formula is made of, down through the steps that the student was not asked for."""
    if formula is not None:
        yield formula
        if isinstance(formula, Quantity) and formula not in known:
            yield from _nodes(formula.formula, known)
        for operand in formula.operands:
            yield from _nodes(operand, known)


def swaps_in(sheet: Worksheet, result: Quantity, known: Known, formula: Expression | None = None) -> list[Swap]:
    """Those that can be made in the step, or in a formula that has taken the place of a part of it."""
    nodes = dict.fromkeys((result, *_nodes(formula or result.formula, known)))
    declared = (Swap(*each) for each in sheet.slips if each[1] in nodes)
    general = (swap for node in nodes if node is not result for swap in _general_swaps(node, result))
    factors = ((slip, factor) for slip, factors in _UNCONVERTED.get(result.unit.kind, ()) for factor in factors)
    return [*declared, *general, *(Swap(slip, result, result * factor) for slip, factor in factors)]


def possible_slips(sheet: Worksheet, result: Quantity, known: Known) -> Iterator[tuple[Swap, float]]:
    """Each slip that can be made in this step, with the answer that it leads to."""
    for swap in swaps_in(sheet, result, known):
        yield swap, value_of(result, known, swap)
    if result.unit is COUNT and (isinstance(result.formula, Adopted) or not float(result.value).is_integer()):
        source = result.formula.source if isinstance(result.formula, Adopted) else result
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
