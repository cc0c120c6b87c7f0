"""A worksheet's formulas with a student's own values in them, so that their working can be printed."""

import math
from collections.abc import Mapping
from dataclasses import replace

from calculations.column_statistics import Column, Statistic
from calculations.conditions import Conditional
from calculations.dependencies import sources_first
from calculations.expressions import Adopted, CalculationError, Expression, Found, Quantity, Worked
from calculations.marking.reworking import Reworking, value_or_nan


class Restating:
    def __init__(self, answers: Mapping[Quantity, float]) -> None:
        self._answers = answers
        self._values = Reworking(answers)
        self._own: dict[Quantity, Quantity] = {}

    def own(self, quantity: Quantity) -> Quantity:
        """The student's answer, or else what follows from their earlier ones: NaN if nothing does."""
        for each in sources_first(quantity, lambda each: () if each in self._own else each.sources):
            if each not in self._own:
                self._own[each] = self._restated(each)
        return self._own[quantity]

    def worked_out(self, quantity: Quantity) -> Quantity:
        """What its formula gives with the student's values, whatever they answered."""
        value = value_or_nan(quantity.formula or quantity, quantity, self._values.value)
        return replace(self.own(quantity), value=value, exact=False)

    def _restated(self, quantity: Quantity) -> Quantity:
        if quantity.formula is None and quantity not in self._answers:
            return quantity
        formula = quantity.formula and self._formula(quantity.formula)
        exact = quantity.exact or quantity in self._answers
        return replace(quantity, value=self._values.value(quantity), formula=formula, exact=exact)

    def _formula(self, node: Expression) -> Expression:
        match node:
            case Quantity():
                return self.own(node)
            case Adopted():
                return replace(node, source=self.own(node.source))
            case Found():
                return replace(node, sources=tuple(map(self.own, node.sources)))
            case Worked():
                # The student's value may lie between other rows of the table.
                return self._formula(node.found)
            case Statistic():
                return replace(node, columns=tuple(map(self._column, node.columns)))
            case Conditional():
                parts = {name: self._formula(getattr(node, name)) for name in ("condition", "then", "otherwise")}
                return Conditional(**parts, held=self._holds(node))
        return node.with_operands(self._formula)

    def _column(self, column: Column) -> Column:
        mean = column.shown_mean and self.own(column.shown_mean)
        return replace(column, cells=tuple(map(self.own, column.cells)), shown_mean=mean)

    def _holds(self, case: Conditional) -> bool:
        try:
            return bool(case.condition.evaluate(lambda each: self._values.value(each) * each.unit.scale))
        except (CalculationError, ArithmeticError, ValueError):
            return case.held


def has_value(quantity: Quantity) -> bool:
    return math.isfinite(quantity.value)
