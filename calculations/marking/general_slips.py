"""Slips that can be made in any formula, found from its units and its shape."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from calculations import slips
from calculations.column_statistics import Statistic
from calculations.conditions import Conditional
from calculations.dependencies import sources_first
from calculations.expressions import Adopted, Found, Lookup, Quantity
from calculations.marking.reworking import Reworking, Slipped, value_or_nan
from calculations.marking.unit_slips import other_scales, slip_of, systems_of
from calculations.slips import Slip
from calculations.units import Kind, Unit

MOST_TRIED = 8
"""Operands, roundings or cases that are tried one by one in a step."""
Outcomes = Iterator[tuple[Slip, float]]


class OpenedStep:
    """One result, opened down to the values that the student puts into it."""

    def __init__(self, result: Quantity, is_operand: Callable[[Quantity], bool], value_of: Lookup) -> None:
        def is_inner(quantity: Quantity) -> bool:
            return quantity.formula is not None and (quantity is result or not is_operand(quantity))

        parts = list(sources_first(result, lambda quantity: quantity.sources if is_inner(quantity) else ()))
        self.result = result
        self.inner = [each for each in parts if is_inner(each)]
        self.operands = {each: value_of(each) for each in parts if not is_inner(each)}
        self._plain = Reworking(self.operands)
        self._systems = systems_of([result.unit, *(each.unit for each in self.operands)])

    def outcomes(self) -> Outcomes:
        """Each slip, with an answer that it leads to."""
        yield from self.in_units()
        yield from self.in_shape()

    def in_shape(self) -> Outcomes:
        yield from self._in_rounding()
        yield from self._in_cases()
        yield slips.SIGN, -self._plain.value(self.result)

    def _with(self, changes: Mapping[Quantity, float]) -> float:
        return Reworking({**self.operands, **changes}).value(self.result)

    def in_answer(self, value: float) -> Outcomes:
        """What becomes of a value that is written down in another unit."""
        unit = self.result.unit
        yield from ((slip, value / ratio) for slip, ratio in other_scales(unit, self._systems))
        if unit.kind is Kind.NUMBER and unit.scale == 1:
            yield slips.PER_CENT, value * 100

    def in_units(self) -> Outcomes:
        unit, systems = self.result.unit, self._systems
        yield from self.in_answer(self._plain.value(self.result))
        for group in self._groups():
            for slip, ratio in other_scales(group[0].unit, systems):
                yield slip, self._with({each: self.operands[each] * ratio for each in group})
        # Bare numbers throughout. A calculator may well take the degrees as they are.
        for kept in ((), (Kind.ANGLE,), (Kind.ANGLE, Kind.PERCENT)):
            bare = {each: own / each.unit.scale for each, own in self.operands.items() if each.unit.kind not in kept}
            scale = 1 if unit.kind in kept else unit.scale
            causes = {slip_of(each.unit) for each in (*bare, self.result) if each.unit.scale != 1}
            yield causes.pop() if len(causes) == 1 else slips.UNCONVERTED, self._with(bare) * scale

    def _groups(self) -> list[list[Quantity]]:
        """Operands that are left unconverted together: all in one unit, one column, or one value."""
        by_unit: dict[Unit, list[Quantity]] = defaultdict(list)
        for each in self.operands:
            by_unit[each.unit].append(each)
        statistics = (node for each in self.inner for node in each.nodes if isinstance(node, Statistic))
        columns = [
            [cell for cell in each.cells if cell in self.operands] for node in statistics for each in node.columns
        ]
        cells = {cell for column in columns for cell in column}
        parts = [*columns, *([each] for each in self.operands if each not in cells)]
        parts = [part for part in parts if part and len(part) < len(by_unit[part[0].unit])]
        return [*list(by_unit.values())[:MOST_TRIED], *parts[:MOST_TRIED]]

    def _in_rounding(self) -> Outcomes:
        for rounding in [each for each in self.inner if isinstance(each.formula, Adopted | Found)][-MOST_TRIED:]:
            for slip, value in _misrounded(rounding, self._plain.value):
                yield slip, self._with({rounding: value})

    def _in_cases(self) -> Outcomes:
        cases = [(each, node) for each in self.inner for node in each.nodes if isinstance(node, Conditional)]
        for owner, case in cases[-MOST_TRIED:]:
            if owner.formula:
                wrong = owner.formula.swapped(case, replace(case, then=case.otherwise, otherwise=case.then))
                yield slips.OTHER_CASE, Slipped(self._plain, {owner: wrong}).value(self.result)


def _misrounded(rounding: Quantity, value_of: Lookup) -> Outcomes:
    """Finds the neighbour on the other side by trying the rule, so any step and any series of sizes will do."""
    formula = rounding.formula
    if not (formula and rounding.sources) or (source := rounding.sources[0]).unit.dimension != rounding.unit.dimension:
        return
    ratio = rounding.unit.scale / source.unit.scale

    def adopted(value: float) -> float:
        return value_or_nan(formula, rounding, lambda each: value * ratio if each is source else value_of(each))

    calculated, right = value_of(source) / ratio, value_of(rounding)
    # A rounding leaves its own result alone; any other look-up does not.
    if not math.isclose(adopted(right), right) or math.isclose(calculated, right):
        return
    yield slips.NOT_ROUNDED, calculated
    for attempt in range(1, 100):
        if not math.isclose(other := adopted(right + (calculated - right) * 1.25**attempt), right):
            yield slips.ROUNDED_WRONGLY, other
            return
