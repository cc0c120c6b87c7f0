"""What the numbers of an attempt mean: their names, their units and the readings that they follow from."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import lru_cache
from typing import Any

from django.utils.translation import get_language

from calculations.blocks import Block, Decision, Graph, Series, Step
from calculations.column_inputs import ColumnInput
from calculations.dependencies import sources_first
from calculations.expressions import Function, Quantity
from calculations.inputs import Input, NumberInput
from calculations.markup import literal, subscripted
from calculations.problem import Problem
from calculations.unit_system.algebra import HUNDREDTHS
from calculations.worksheet import Worksheet


class Origin(Enum):
    READING = auto()
    RESULT = auto()
    DEVIATION = auto()
    """Of a test from theory, in per cent. It does not grow with the load or the size."""


@dataclass(frozen=True)
class Measure:
    """Two revisions mean the same one as long as its name and its unit stay."""

    key: str
    origin: Origin
    unit: str = ""
    name: str = field(default="", compare=False)
    """In the notation of sentences."""
    is_count: bool = field(default=False, compare=False)
    rests_on: frozenset[str] | None = field(default=None, compare=False)
    """The keys of the readings behind it, if they are known."""

    @property
    def title(self) -> str:
        return self.name or literal(self.key)


@dataclass(frozen=True)
class Meaning:
    results: dict[str, Measure] = field(default_factory=dict)
    deviations: dict[Measure, float] = field(default_factory=dict)
    """With their values, which attempts do not store."""
    graphs: tuple[Graph, ...] = ()


def _name(label: object, symbol: object) -> str:
    """A label that holds symbols of its own needs no more."""
    return str(label) if "$" in str(label) or not str(symbol) else f"{label} ${symbol}$".strip()


def reading_measure(key: str, item: Input | None) -> Measure:
    if item is None:
        return Measure(key, Origin.READING, rests_on=frozenset([key]))
    cell = item.cell if isinstance(item, ColumnInput) else item
    is_count = isinstance(cell, NumberInput) and cell.whole
    return Measure(
        key, Origin.READING, str(item.unit.label), _name(item.label, item.symbol), is_count, frozenset([key])
    )


def meaning_of(problem: Problem | None, inputs: Mapping[str, Any]) -> Meaning:
    """Empty if the problem is gone, or no longer takes these values."""
    return _meaning(problem, json.dumps(inputs), get_language()) if problem else Meaning()


# The queue asks about the same attempts each time that it is shown.
@lru_cache(maxsize=4096)
def _meaning(problem: Problem, inputs: str, language: str) -> Meaning:
    reading = problem.read(json.loads(inputs))
    if not reading.ok:
        return Meaning()
    sheet = problem.solve(reading.values)
    results, deviations, cells = {}, {}, _cell_symbols(sheet)
    for block in sheet.blocks:
        for key, name, quantities in _stated(block):
            leaves = (leaf for each in quantities for leaf in sources_first(each, lambda node: node.sources))
            rests_on = frozenset(leaf.key or cells.get(str(leaf.symbol), "") for leaf in leaves)
            unit = str(quantities[0].unit.label)
            if key:
                results[key] = Measure(key, Origin.RESULT, unit, name, rests_on=rests_on)
            elif _is_deviation(size := quantities[0]):
                deviations[Measure(str(size.label), Origin.DEVIATION, unit, name, rests_on=rests_on)] = size.value
    return Meaning(results, deviations, tuple(block for block in sheet.blocks if isinstance(block, Graph)))


def _stated(block: Block) -> Iterator[tuple[str | None, str, tuple[Quantity, ...]]]:
    if isinstance(block, Step | Decision):
        yield block.result.key, _name(block.result.label, block.result.symbol), (block.result,)
    elif isinstance(block, Series) and block.values:
        yield block.key, _name(block.label, block.symbol), block.values


def _cell_symbols(sheet: Worksheet) -> dict[str, str]:
    """A cell has no key of its own: its symbol tells its column."""
    return {
        subscripted(str(item.symbol), str(row + 1)): item.key
        for item in sheet.problem.measured
        if isinstance(item, ColumnInput)
        for row in range(len(sheet.values[item.key] or ()))
    }


def _is_deviation(size: Quantity) -> bool:
    numerator = next(iter(size.formula.operands), None) if size.formula else None
    return size.unit == HUNDREDTHS and isinstance(numerator, Function) and numerator.name == "abs"
