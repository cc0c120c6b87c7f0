"""Turns a checked formula into the worksheet's expressions. What is not plain arithmetic becomes a step of its own."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from django.utils.translation import gettext as _

from calculations.blocks import Step
from calculations.conditions import OPPOSITES, Conditional, Joined, Relation
from calculations.expressions import CalculationError, Constant, Expression, Quantity, calculate
from calculations.formatting import NBSP
from calculations.handouts.formulas import tree
from calculations.handouts.formulas.checking import tidy
from calculations.handouts.running.state import Empty, Row, State, Target
from calculations.handouts.text.notation import arithmetic
from calculations.markup import literal, lower_first
from calculations.tolerance import related
from calculations.units import Unit

Special = Callable[["Evaluator", tree.Call, Row, Target | None], Quantity]


class Judged(NamedTuple):
    expression: Expression
    holds: bool
    facts: list[Callable[[], str]]
    """What is true of the values, and decides it."""


class Evaluator:
    def __init__(self, state: State, special: Callable[[tree.Call], Special | None]) -> None:
        self.state, self._special = state, special
        self.statistics: dict[tuple[str, bool], Quantity] = {}
        self.owner = "x"
        """The symbol of the result that is being worked out."""
        self._facts: list[Callable[[], str]] = []

    def result(self, node: tree.Node, row: Row, target: Target) -> Quantity:
        """Works a formula out and writes its steps."""
        if not target.unnamed:
            self.owner = target.symbol
        if isinstance(node, tree.Call) and (special := self._special(node)) and (row is None or not node.is_statistic):
            return special(self, node, row, target)
        return self.step(*self.explained(node, row), target)

    def explained(self, node: tree.Node, row: Row) -> tuple[Expression, list[Callable[[], str]]]:
        """The expression, and the facts that chose its branches."""
        outer, self._facts = self._facts, []
        try:
            return self.expression(node, row), self._facts
        finally:
            self._facts = outer

    def step(self, formula: Expression, facts: list[Callable[[], str]], target: Target) -> Quantity:
        result = self.named(formula, target)

        def written() -> Step:
            since = _("Since %(facts)s") % {"facts": ", ".join(fact() for fact in facts)} if facts else ""
            return Step(
                f"{target.label} ({lower_first(since)})" if target.label and since else target.label or since, result
            )

        self.state.write(written)
        return result

    def named(self, formula: Expression, target: Target, *, exact: bool = False) -> Quantity:
        try:
            # Converting to and fro leaves noise in the last digit: 0.75 in would be 0.7499999999999999.
            value = float(f"{calculate(formula, target.unit):.15g}")
            if math.isinf(value):
                raise CalculationError from OverflowError()
        except CalculationError:
            if not self.state.is_quiet:
                raise
            value = math.nan
        return Quantity(
            target.symbol,
            value,
            target.unit,
            target.meaning or target.label,
            target.key,
            formula,
            exact,
            target.unnamed,
        )

    def expression(self, node: tree.Node, row: Row) -> Expression:
        match node:
            case tree.Name():
                try:
                    quantity: Quantity = self.state.lookup(node, row)
                except CalculationError:
                    if self.state.is_quiet:
                        return Constant(math.nan)
                    raise
                return quantity
            case tree.Call(name="previous"):
                assert row is not None
                if row < 1:
                    raise Empty
                return self.expression(node.operands[0], row - 1)
            case tree.Call(name="if"):
                return self._conditional(node, row)
            case tree.Call() if special := self._special(node):
                return special(self, node, row, None)
        return arithmetic(node, [self.expression(each, row) for each in node.operands])

    def _conditional(self, node: tree.Call, row: Row) -> Expression:
        judged = self.judge(node.operands[0], row)
        self._facts += judged.facts
        taken = self.expression(node.operands[1 if judged.holds else 2], row)
        with self.state.diverted([], quiet=True):
            other, _facts = self.explained(node.operands[2 if judged.holds else 1], row)
        then, otherwise = (taken, other) if judged.holds else (other, taken)
        return Conditional(judged.expression, then, otherwise, judged.holds)

    @contextmanager
    def unprinted(self) -> Iterator[None]:
        """For a condition that the report does not show: the statistics that it needs leave no step."""
        before = self.state.shared, dict(self.statistics)
        self.state.shared = []
        try:
            with self.state.diverted([]):
                yield
        finally:
            self.state.shared, self.statistics = before

    def quantity(self, node: tree.Node, row: Row, unit: Unit | None = None, *, label: str | None = None) -> Quantity:
        """Any formula as a value that a sentence can state. With a label, its working is printed as a step."""
        formula, facts = self.explained(node, row)
        if isinstance(formula, Quantity):
            if unit is None or math.isclose(unit.scale, formula.unit.scale):
                return formula
            is_exact = formula.exact and unit.factor == formula.unit.factor
            return self.named(formula, Target(str(formula.symbol), unit, str(formula.label)), exact=is_exact)
        unit = unit or tidy(node.unit)
        if all(isinstance(each, tree.Number | tree.Terms) for each in node.walk()):
            return Quantity("", self.named(formula, Target("", unit)).value, unit, exact=True)
        target = Target(self.state.spelled(node), unit, label or "", unnamed=True)
        return self.named(formula, target) if label is None else self.step(formula, facts, target)

    def sides(self, node: tree.Comparison, row: Row, *, label: str | None = None) -> tuple[Quantity, Quantity]:
        """In one unit, and printed finely enough to bear the verdict out."""
        unit = next((each.unit for each in node.operands if isinstance(each, tree.Name)), tidy(node.unit))
        left, right = (self.quantity(each, row, unit, label=label) for each in node.operands)
        sign = node.sign if related(left.value, node.sign, right.value) else OPPOSITES[node.sign]
        self.state.refine((left, right), lambda one, other: related(one, sign, other))
        return left, right

    def stated(self, left: Quantity, sign: str, right: Quantity) -> str:
        """The comparison, with the sign that is true."""
        sign = sign if related(left.value, sign, right.value) else OPPOSITES[sign]
        return f"{self.state.sheet.state(left)}{NBSP}{sign} {self.state.sheet.state(right)}"

    def judge(self, node: tree.Node, row: Row) -> Judged:
        if isinstance(node, tree.Logic):
            return self._judge_parts(node, row)
        if isinstance(node, tree.Chosen):
            choices = [each for each in node.operands if isinstance(each, tree.Name)]
            options = [self.state.lookup(each, row) for each in choices]
            holds = (options[0] == (node.option or options[-1])) == node.is_equal
            facts = [
                f"{lower_first(each.declared.label) or each.declared.name} — {literal(option)}"
                for each, option in zip(choices, options, strict=True)
            ]
            return Judged(Constant(holds), holds, [lambda: ", ".join(facts)])
        assert isinstance(node, tree.Comparison)
        left, right = self.sides(node, row)
        holds = related(left.value, node.sign, right.value)
        return Judged(Relation(left, node.sign, right), holds, [lambda: self.stated(left, node.sign, right)])

    def _judge_parts(self, node: tree.Logic, row: Row) -> Judged:
        """As in "x > 0 and 1/x < 2", what comes after the part that decides need not have a value."""
        parts: list[Judged] = []
        deciding: Judged | None = None
        for operand in node.operands:
            with (
                self.state.diverted(self.state.blocks, quiet=deciding is not None),
                suppress(*[Empty] * bool(deciding)),
            ):
                parts.append(part := self.judge(operand, row))
                deciding = deciding or (part if part.holds != node.needs_all else None)
        facts = deciding.facts if deciding else [fact for part in parts for fact in part.facts]
        holds = deciding.holds if deciding else node.needs_all
        return Judged(Joined(tuple(part.expression for part in parts), node.needs_all), holds, facts)
