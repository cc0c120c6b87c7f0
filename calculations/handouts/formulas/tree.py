"""A formula as it was written. Checking fills in each node's unit and tables."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from calculations.unit_system.algebra import PLAIN
from calculations.units import Unit

if TYPE_CHECKING:
    from calculations.handouts.scope import Declared, Reference, ReferenceColumn

ELEMENTARY = ("sqrt", "abs", "sin", "cos", "tan", "cot", "asin", "acos", "atan", "ln", "lg", "exp")
ROUNDINGS = ("up", "down", "round")
STATISTICS = ("mean", "sum", "count", "min", "max", "first", "last", "stdev", "slope", "intercept")
_OTHER_NAMES = {
    "sqrt": "корень",
    "abs": "модуль",
    "tan": "tg",
    "cot": "ctg",
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan arctg",
    "lg": "log10",
    "up": "ceil roundup вверх округлвверх",
    "down": "floor rounddown вниз округлвниз",
    "round": "округл округлить",
    "mean": "average avg среднее срзнач",
    "sum": "Σ сумма сумм",
    "count": "число количество счёт счет",
    "min": "мин минимум",
    "max": "макс максимум",
    "first": "первое первый первая",
    "last": "последнее последний последняя",
    "stdev": "std ско стандотклон",
    "slope": "наклон",
    "intercept": "отрезок сдвиг",
    "if": "если",
    "next": "следующее следующий ближайшее ближайший",
    "interpolate": "интерполяция интерполировать",
    "student": "стьюдент",
    "previous": "prev предыдущее предыдущий пред",
}
FUNCTIONS = {name: name for name in (*ELEMENTARY, *_OTHER_NAMES)} | {
    other: name for name, others in _OTHER_NAMES.items() for other in others.split()
}


@dataclass(eq=False)
class Node:
    operands: list[Node] = field(default_factory=list, kw_only=True)
    unit: Unit = field(default=PLAIN, kw_only=True)
    """What its numbers give with no factors."""
    tables: frozenset[int] = field(default=frozenset(), kw_only=True)
    """Those whose rows it is worked for; none for a single value."""

    def walk(self) -> Iterator[Node]:
        """In reading order."""
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += reversed(node.operands)


@dataclass(eq=False)
class Number(Node):
    value: float
    """In its unit: 5 for 5 %."""
    name: str = ""


@dataclass(eq=False)
class Name(Node):
    declared: Declared
    column: ReferenceColumn | None = None
    """Of the chosen row, as in steel.E."""


@dataclass(eq=False)
class Listed(Node):
    """A whole column of a reference, to look a value up in."""

    reference: Reference
    column: ReferenceColumn


@dataclass(eq=False)
class Symbol(Node):
    """A name in the theory, where nothing is calculated."""

    text: str


@dataclass(eq=False)
class Terms(Node):
    signs: str


@dataclass(eq=False)
class Factors(Node):
    signs: str
    """"·" or "/" for each operand."""


@dataclass(eq=False)
class Exponent(Node):
    pass


@dataclass(eq=False)
class Call(Node):
    name: str
    typed: str

    @property
    def is_statistic(self) -> bool:
        return self.name in STATISTICS and (self.name not in ("min", "max") or len(self.operands) == 1)


@dataclass(eq=False)
class Condition(Node):
    pass


@dataclass(eq=False)
class Comparison(Condition):
    sign: str


@dataclass(eq=False)
class Chosen(Condition):
    """Compares a choice with an option, or with a second choice."""

    option: str
    is_equal: bool


@dataclass(eq=False)
class Logic(Condition):
    needs_all: bool
