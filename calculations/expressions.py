"""Formulas as trees. One tree gives the value, the formula in symbols and the substitution."""

from __future__ import annotations

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from calculations.dependencies import sources_first
from calculations.text import Text
from calculations.units import RATIO, Unit

Lookup = Callable[["Quantity"], float]

_OPERATORS: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "−": operator.sub,
    "·": operator.mul,
    "/": operator.truediv,
}


def _snapped(function: Callable[[float], float]) -> Callable[[float], float]:
    """The cosine of 90° is zero, not 6·10⁻¹⁷."""
    return lambda angle: 0.0 if abs(value := function(angle)) < min(1e-15 * abs(angle), 1e-12) else value


_sine, _cosine = _snapped(math.sin), _snapped(math.cos)
TRIGONOMETRY: dict[str, Callable[[float], float]] = {
    "sin": _sine,
    "cos": _cosine,
    "tan": lambda angle: _sine(angle) / _cosine(angle),
    "cot": lambda angle: _cosine(angle) / _sine(angle),
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "min": min,
    "max": max,
    "abs": abs,
    "ln": math.log,
    "lg": math.log10,
    **{name: getattr(math, name) for name in ("sqrt", "exp", "asin", "acos", "atan")},
    **TRIGONOMETRY,
}


class CalculationError(ArithmeticError):
    """A formula has no value: a division by zero or the root of a negative number."""


class NoValue(CalculationError):
    """One whose message is fit for a student, such as that of a look-up off its table."""


class Expression(ABC):
    @abstractmethod
    def evaluate(self, lookup: Lookup) -> float:
        """The value when each quantity is worth what `lookup` says."""

    @property
    def operands(self) -> tuple[Expression, ...]:
        return ()

    def quantities(self) -> Iterator[Quantity]:
        """Those that the formula names, in reading order, with repeats."""
        for operand in self.operands:
            yield from operand.quantities()

    @property
    def in_symbols(self) -> Expression:
        """What is printed as the formula."""
        return self.with_operands(lambda operand: operand.in_symbols)

    @property
    def worked(self) -> Expression:
        """What is printed with numbers in it: plain arithmetic that has the same value."""
        return self.with_operands(lambda operand: operand.worked)

    def with_operands(self, change: Callable[[Expression], Expression]) -> Expression:
        return self._with([change(operand) for operand in self.operands])

    def swapped(self, old: Expression, new: Expression) -> Expression:
        """The same formula with `new` wherever the very node `old` stands."""
        return new if self is old else self.with_operands(lambda operand: operand.swapped(old, new))

    def _with(self, operands: Sequence[Expression]) -> Expression:
        return self

    def __add__(self, other: Expression | float) -> Operation:
        return Operation("+", self, lift(other))

    def __radd__(self, other: float) -> Operation:
        return Operation("+", lift(other), self)

    def __sub__(self, other: Expression | float) -> Operation:
        return Operation("−", self, lift(other))

    def __rsub__(self, other: float) -> Operation:
        return Operation("−", lift(other), self)

    def __mul__(self, other: Expression | float) -> Operation:
        return Operation("·", self, lift(other))

    def __rmul__(self, other: float) -> Operation:
        return Operation("·", lift(other), self)

    def __truediv__(self, other: Expression | float) -> Operation:
        return Operation("/", self, lift(other))

    def __rtruediv__(self, other: float) -> Operation:
        return Operation("/", lift(other), self)

    def __pow__(self, exponent: int) -> Power:
        return Power(self, exponent)


@dataclass(frozen=True, eq=False)
class Constant(Expression):
    value: float
    name: str = ""

    def evaluate(self, lookup: Lookup) -> float:
        return self.value


@dataclass(frozen=True, eq=False)
class Quantity(Expression):
    """A named value, in its own unit: an input, a figure from a table, or the result of a step."""

    symbol: Text
    value: float
    unit: Unit = RATIO
    label: Text = ""
    key: str | None = None
    formula: Expression | None = None
    exact: bool = False
    """Typed or tabulated, so printed with all its digits."""
    unnamed: bool = False
    """Its symbol only spells its formula, as one side of F/A ≤ [σ] does."""

    def evaluate(self, lookup: Lookup) -> float:
        return lookup(self)

    def quantities(self) -> Iterator[Quantity]:
        yield self

    def recalculated(self, changes: Mapping[Quantity, float]) -> float:
        """The value it would have if some earlier quantities were different."""
        values = dict(changes)
        errors: dict[Quantity, CalculationError] = {}

        def value_of(quantity: Quantity) -> float:
            # An error waits until the value is needed: it may lie in a branch that is not taken.
            if quantity in errors:
                raise errors[quantity]
            return values.get(quantity, quantity.value)

        for each in sources_first(self, lambda quantity: () if quantity in changes else quantity.sources):
            if each.formula and each not in changes:
                try:
                    values[each] = calculate(each.formula, each.unit, value_of)
                except CalculationError as error:
                    errors[each] = error
        return value_of(self)

    @cached_property
    def nodes(self) -> tuple[Expression, ...]:
        """All that its own formula is made of, printed or not."""
        return tuple(sources_first(self.formula, lambda node: node.operands)) if self.formula else ()

    @cached_property
    def sources(self) -> tuple[Quantity, ...]:
        return tuple(node for node in self.nodes if isinstance(node, Quantity))


@dataclass(frozen=True, eq=False)
class Operation(Expression):
    sign: str
    left: Expression
    right: Expression

    @property
    def operands(self) -> tuple[Expression, ...]:
        return self.left, self.right

    def evaluate(self, lookup: Lookup) -> float:
        left = self.left.evaluate(lookup)
        value = _OPERATORS[self.sign](left, self.right.evaluate(lookup))
        # What is left of two terms that cancel is float noise.
        return 0.0 if self.sign in "+−" and abs(value) < 1e-13 * abs(left) else value

    def _with(self, operands: Sequence[Expression]) -> Expression:
        return Operation(self.sign, *operands)


@dataclass(frozen=True, eq=False)
class Sum(Expression):
    """Any number of terms, side by side: nested operations would overflow the stack."""

    terms: tuple[Expression, ...]
    signs: str
    """"+" or "−" for each term."""

    @property
    def operands(self) -> tuple[Expression, ...]:
        return self.terms

    def evaluate(self, lookup: Lookup) -> float:
        pairs = zip(self.terms, self.signs, strict=True)
        return total([term.evaluate(lookup) * (1 if sign == "+" else -1) for term, sign in pairs])

    def _with(self, operands: Sequence[Expression]) -> Expression:
        return Sum(tuple(operands), self.signs)


def total(values: Sequence[float]) -> float:
    """What is left of terms that cancel is float noise, and counts as zero."""
    value = math.fsum(values)
    return 0.0 if abs(value) < 1e-13 * max(map(abs, values)) else value


@dataclass(frozen=True, eq=False)
class Raised(Expression):
    """A power whose exponent is not a whole number written out."""

    base: Expression
    exponent: Expression

    @property
    def operands(self) -> tuple[Expression, ...]:
        return self.base, self.exponent

    def evaluate(self, lookup: Lookup) -> float:
        return math.pow(self.base.evaluate(lookup), self.exponent.evaluate(lookup))

    def _with(self, operands: Sequence[Expression]) -> Expression:
        return Raised(*operands)


@dataclass(frozen=True, eq=False)
class Power(Expression):
    base: Expression
    exponent: int

    @property
    def operands(self) -> tuple[Expression, ...]:
        return (self.base,)

    def evaluate(self, lookup: Lookup) -> float:
        return self.base.evaluate(lookup) ** self.exponent

    def _with(self, operands: Sequence[Expression]) -> Expression:
        return Power(operands[0], self.exponent)


@dataclass(frozen=True, eq=False)
class Function(Expression):
    name: str
    arguments: tuple[Expression, ...]

    @property
    def operands(self) -> tuple[Expression, ...]:
        return self.arguments

    def evaluate(self, lookup: Lookup) -> float:
        return _FUNCTIONS[self.name](*(argument.evaluate(lookup) for argument in self.arguments))

    def _with(self, operands: Sequence[Expression]) -> Expression:
        return replace(self, arguments=tuple(operands))


@dataclass(frozen=True, eq=False)
class Adopted(Expression):
    """A calculated value turned into one that can be built: a whole count, a standard size."""

    source: Quantity
    rule: Callable[[float], float]
    """Takes and returns a value in the source's unit."""

    @property
    def operands(self) -> tuple[Expression, ...]:
        return (self.source,)

    def evaluate(self, lookup: Lookup) -> float:
        scale = self.source.unit.scale
        return self.rule(lookup(self.source) / scale) * scale


@dataclass(frozen=True, eq=False)
class Found(Expression):
    """A value with no printed formula: read from a table, or found numerically."""

    sources: tuple[Quantity, ...]
    rule: Callable[..., float]
    """Takes each source in its own unit, and answers in `unit`."""
    unit: Unit

    @property
    def operands(self) -> tuple[Expression, ...]:
        return self.sources

    def evaluate(self, lookup: Lookup) -> float:
        return self.rule(*(lookup(source) / source.unit.scale for source in self.sources)) * self.unit.scale


@dataclass(frozen=True, eq=False)
class Worked(Expression):
    """A found value, printed as the arithmetic that gives it in the case at hand."""

    found: Found
    arithmetic: Expression

    @property
    def operands(self) -> tuple[Expression, ...]:
        return self.found.operands

    @property
    def in_symbols(self) -> Expression:
        return self.arithmetic.in_symbols

    @property
    def worked(self) -> Expression:
        return self.arithmetic.worked

    def quantities(self) -> Iterator[Quantity]:
        return self.arithmetic.quantities()

    def evaluate(self, lookup: Lookup) -> float:
        return self.found.evaluate(lookup)


def found(symbol: Text, unit: Unit, sources: Sequence[Quantity], rule: Callable[..., float], label: Text) -> Quantity:
    value = rule(*(source.value for source in sources))
    return Quantity(symbol, value, unit, label, formula=Found(tuple(sources), rule, unit))


PI = Constant(math.pi, "π")


def lift(operand: Expression | float) -> Expression:
    return operand if isinstance(operand, Expression) else Constant(operand)


def smallest(*operands: Expression | float) -> Function:
    return Function("min", tuple(map(lift, operands)))


def largest(*operands: Expression | float) -> Function:
    return Function("max", tuple(map(lift, operands)))


def root(operand: Expression | float) -> Function:
    return Function("sqrt", (lift(operand),))


def magnitude(operand: Expression) -> Function:
    return Function("abs", (operand,))


def calculate(formula: Expression, unit: Unit, value_of: Lookup = lambda quantity: quantity.value) -> float:
    """Evaluates in newtons and millimetres and answers in `unit`. `value_of` answers in each quantity's own unit."""
    try:
        value = formula.evaluate(lambda quantity: value_of(quantity) * quantity.unit.scale) / unit.scale
        if not math.isfinite(value):
            raise OverflowError(value)
    except (ZeroDivisionError, OverflowError, ValueError) as error:
        raise CalculationError(str(error)) from error
    return value + 0.0  # No minus zero.
