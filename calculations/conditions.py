"""Conditions, and formulas that depend on them. A condition is worth 1 when it holds, and 0 otherwise."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from calculations.expressions import Expression, Lookup, Quantity
from calculations.tolerance import related

OPPOSITES = {"≤": ">", "<": "≥", "≥": "<", ">": "≤", "=": "≠", "≠": "="}


@dataclass(frozen=True, eq=False)
class Relation(Expression):
    left: Expression
    sign: str
    right: Expression

    @property
    def operands(self) -> tuple[Expression, ...]:
        return self.left, self.right

    def evaluate(self, lookup: Lookup) -> float:
        return float(related(self.left.evaluate(lookup), self.sign, self.right.evaluate(lookup)))

    def _with(self, operands: Sequence[Expression]) -> Expression:
        return Relation(operands[0], self.sign, operands[1])


@dataclass(frozen=True, eq=False)
class Joined(Expression):
    conditions: tuple[Expression, ...]
    needs_all: bool

    @property
    def operands(self) -> tuple[Expression, ...]:
        return self.conditions

    def evaluate(self, lookup: Lookup) -> float:
        return float((all if self.needs_all else any)(each.evaluate(lookup) for each in self.conditions))

    def _with(self, operands: Sequence[Expression]) -> Expression:
        return Joined(tuple(operands), self.needs_all)


@dataclass(frozen=True, eq=False)
class Conditional(Expression):
    """Only the branch that was taken is printed; marking may take the other."""

    condition: Expression
    then: Expression
    otherwise: Expression
    held: bool

    @property
    def operands(self) -> tuple[Expression, ...]:
        return self.condition, self.then, self.otherwise

    @property
    def worked(self) -> Expression:
        return (self.then if self.held else self.otherwise).worked

    @property
    def in_symbols(self) -> Expression:
        return (self.then if self.held else self.otherwise).in_symbols

    def quantities(self) -> Iterator[Quantity]:
        return (self.then if self.held else self.otherwise).quantities()

    def evaluate(self, lookup: Lookup) -> float:
        return (self.then if self.condition.evaluate(lookup) else self.otherwise).evaluate(lookup)

    def _with(self, operands: Sequence[Expression]) -> Expression:
        return replace(self, condition=operands[0], then=operands[1], otherwise=operands[2])
