"""The worksheet: one problem solved, in report order, in the language that was active while it was built."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from calculations.blocks import Block, Cell, Check, Decision, Figure, Heading, Listing, Paragraph, Remark, Step, Table
from calculations.expressions import Adopted, Expression, Quantity, calculate
from calculations.formatting import NBSP
from calculations.inputs import Input, NumberInput
from calculations.precision import Precision
from calculations.text import Text
from calculations.tolerance import at_most
from calculations.units import Unit

if TYPE_CHECKING:
    from calculations.problem import Problem


class Worksheet:
    def __init__(self, problem: Problem, values: Mapping[str, Any]) -> None:
        self.problem = problem
        self.values = values
        self.blocks: list[Block] = []
        self.conclusion: list[str] = []
        self.results: dict[str, Any] = {}
        self.precision = Precision()
        self._quantities = {
            field.key: Quantity(field.symbol, values[field.key], field.unit, field.label, field.key, exact=True)
            for field in problem.inputs
            if isinstance(field, NumberInput) and values.get(field.key) is not None
        }

    def __getitem__(self, key: str) -> Quantity:
        """A numeric input or a result, to use in formulas."""
        return self._quantities[key]

    @property
    def check_blocks(self) -> list[Check]:
        return [block for block in self.blocks if isinstance(block, Check)]

    @property
    def checks(self) -> dict[str, bool]:
        return {check.key: check.holds for check in self.check_blocks}

    @property
    def holds(self) -> bool:
        return all(self.checks.values())

    def show(self, quantity: Quantity) -> str:
        """The value with its unit. Call it after the checks and decisions that use it, as they may add digits."""
        return quantity.unit.after(self.precision.number(quantity))

    def state(self, quantity: Quantity) -> str:
        """Such as `$F$ = 500 kN`, for a sentence."""
        return f"${quantity.symbol}${NBSP}={NBSP}{self.show(quantity)}"

    def heading(self, text: str) -> None:
        self.blocks.append(Heading(text))

    def say(self, text: str) -> None:
        self.blocks.append(Paragraph(text))

    def remark(self, text: str) -> None:
        self.blocks.append(Remark(text))

    def conclude(self, text: str) -> None:
        self.conclusion.append(text)

    def listing(self, lead: str, items: Iterable[Input | Quantity]) -> None:
        stated = (item for item in items if isinstance(item, Quantity) or self.values.get(item.key) is not None)
        self.blocks.append(Listing(lead, tuple(map(self._listed, stated))))

    def _listed(self, item: Input | Quantity) -> Quantity | tuple[str, str]:
        if isinstance(item, Quantity):
            return item
        return self._quantities.get(item.key) or (str(item.label), item.show(self.values[item.key]))

    def figure(self, key: str, *, lead: str, caption: str, legend: str = "") -> None:
        self.blocks.append(Figure(lead, key, caption, legend))

    def table(
        self, *, lead: str, caption: str, columns: Iterable[tuple[str, int]], rows: Iterable[Iterable[Cell]]
    ) -> None:
        self.blocks.append(Table(lead, caption, tuple(columns), tuple(map(tuple, rows))))

    def step(self, key: str | None, label: str, symbol: Text, formula: Expression, unit: Unit) -> Quantity:
        """Calculates a value; `label` names it and leads the formula in. With a key it is a public result."""
        result = self._keep(Quantity(symbol, calculate(formula, unit), unit, label, key, formula))
        self.blocks.append(Step(label, result))
        return result

    def adopt(
        self, key: str | None, label: str, symbol: Text, source: Quantity, rule: Callable[[float], float], *, lead: str
    ) -> Quantity:
        """Turns a calculated value into one that can be built. `lead` gives the reason."""
        value = rule(source.value)
        # 8.0004 must not print as 8.00 and then become 9.
        self.precision.refine((source,), lambda printed: math.isclose(rule(printed), value))
        result = self._keep(Quantity(symbol, value, source.unit, label, key, Adopted(source, rule), exact=True))
        self.blocks.append(Decision(lead, result))
        return result

    def check(self, key: str, name: str, value: Quantity, limit: Quantity) -> Check:
        """Holds when value ≤ limit; both are in the same unit."""
        check = Check(key, name, value, limit)
        # 160.04 against 160 must not print as 160.0 > 160.
        self.precision.refine((value, limit), lambda shown, allowed: at_most(shown, allowed) == check.holds)
        self.blocks.append(check)
        return check

    def _keep(self, quantity: Quantity) -> Quantity:
        if quantity.key:
            self._quantities[quantity.key] = quantity
            self.results[quantity.key] = quantity.value
        return quantity
