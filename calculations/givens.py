"""Figures from tables that follow from a variant's given values, such as the area of its channel."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

from django.utils.translation import get_language

from calculations.blocks import Decision, Listing, Step
from calculations.expressions import CalculationError, Quantity
from calculations.handouts import plan
from calculations.handouts.formulas import tree
from calculations.handouts.running.runner import Run
from calculations.handouts.running.state import Empty, Unknown
from calculations.inputs import NumberInput
from calculations.problem import Problem
from calculations.unfinished import plan_of, statements_of
from calculations.units import RATIO
from calculations.worksheet import Worksheet


def table_figures(problem: Problem, typed: Mapping[str, str]) -> tuple[Quantity, ...]:
    """Only the given values are read, so no figure can tell of a true size. None of them is a result."""
    return _figures(problem, tuple((item.key, typed.get(item.key, "")) for item in problem.given), get_language())


@lru_cache(maxsize=256)
def _figures(problem: Problem, typed: tuple[tuple[str, str], ...], _language: str | None) -> tuple[Quantity, ...]:
    values = problem.read(dict(typed)).values
    given = {item.key: values[item.key] for item in problem.given if item.key in values}
    if len(given) < len(problem.given):
        return ()
    found = _of_handout(problem, given) if problem.source else _of_built_in(problem, given)
    return tuple({_identity(each): each for each in found}.values())


def _identity(figure: Quantity) -> tuple[str, str, float]:
    return str(figure.symbol), str(figure.label), figure.value


def _of_built_in(problem: Problem, given: Mapping[str, Any]) -> list[Quantity]:
    """It is solved with two made-up specimens; a figure on which they differ depends on the readings."""
    example = problem.read(problem.example).values
    one = {item.key: example[item.key] for item in problem.measured}
    sizes = (item for item in problem.measured if isinstance(item, NumberInput) and one[item.key])
    other = one | {item.key: one[item.key] + 1 for item in sizes}
    try:
        first, *rest = (_tabulated(problem, {**each, **given}) for each in ((one, other) if one else (one,)))
    except (CalculationError, LookupError, ValueError):
        return []
    return [each for each in first if all(_identity(each) in map(_identity, figures) for figures in rest)]


def _tabulated(problem: Problem, values: Mapping[str, Any]) -> list[Quantity]:
    """What the report lists, and the coefficients that it brings in under its formulas."""
    sheet = problem.solve(values)
    listed = (item for block in sheet.blocks if isinstance(block, Listing) for item in block.items)
    used = (each for block in sheet.blocks if isinstance(block, Step | Decision) for each in block.result.sources)
    figures = (*(item for item in listed if isinstance(item, Quantity)), *(each for each in used if each.unit is RATIO))
    return [each for each in figures if each.exact and each.label and not (each.formula or each.key)]


def _of_handout(problem: Problem, given: Mapping[str, Any]) -> Iterator[Quantity]:
    """Those of a chosen row, as in steel.E, unless looking one up is itself a question."""
    whole = plan_of(problem)
    items = list(statements_of(whole.items))
    asked = {_cell(item.formula) for item in items if isinstance(item, plan.Find)}
    nodes = (node for item in items for formula in _formulas(item) for node in formula.walk())
    names = [node for node in nodes if isinstance(node, tree.Name) and node.column and _cell(node) not in asked]
    inputs = [item for item in whole.items if isinstance(item, plan.Asked)]
    state = Run(replace(whole, items=list(inputs)), Worksheet(problem, given)).state
    for name in (each for each in names if each.declared.table is None):
        with suppress(Unknown, Empty, CalculationError):
            yield state.lookup(name, None)


def _cell(node: tree.Node) -> object:
    return (node.declared, node.column) if isinstance(node, tree.Name) else None


def _formulas(item: plan.Item) -> tuple[tree.Node, ...]:
    match item:
        case plan.Find():
            return (item.formula,)
        case plan.Verify():
            return (item.condition,)
        case plan.Compare():
            return item.value, item.standard
    return ()
