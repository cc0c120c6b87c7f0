"""What a handout can show before all its values are in. The teacher's samples are never used."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from django.utils.translation import gettext_lazy

from calculations.blocks import Block, Check, Graph
from calculations.expressions import CalculationError, Quantity
from calculations.handouts import plan
from calculations.handouts.compiling.compiler import compile_text
from calculations.handouts.formulas import tree
from calculations.handouts.problems import REMEMBERED
from calculations.handouts.running import figures, narrating
from calculations.handouts.running.runner import Run
from calculations.handouts.running.state import Empty, Unknown
from calculations.handouts.scope import Declared
from calculations.marking.questions import FAILS, HOLDS, ColumnQuestion, NumberQuestion, Question, VerdictQuestion
from calculations.problem import Problem
from calculations.worksheet import Worksheet

_PROSE = (plan.Section, plan.Passage, plan.Theory, plan.TypedTable, plan.PrintedReference)


@lru_cache(maxsize=REMEMBERED)
def plan_of(problem: Problem) -> plan.Plan:
    """Empty for a built-in problem."""
    return compile_text(problem.source).plan if problem.source else plan.Plan()


def statements_of(items: list[plan.Item]) -> Iterator[plan.Item]:
    for item in items:
        yield item
        if isinstance(item, plan.Readings):
            yield from item.items


def essays_of(problem: Problem) -> list[plan.Essay]:
    return [item for item in plan_of(problem).items if isinstance(item, plan.Essay)]


def photo_places_of(problem: Problem) -> list[tuple[str, str]]:
    """Each one's key, and its caption without the values that it quotes."""
    photos = (item for item in plan_of(problem).items if isinstance(item, plan.Image) and item.is_photo)
    return [(item.key, bare_wording(item.caption)) for item in photos]


def bare_wording(wording: plan.Wording) -> str:
    return "".join(part if isinstance(part, str) else "…" for part in wording)


def tables_of(problem: Problem) -> list[tuple[plan.Readings, list[Declared]]]:
    """Those that hold an input, each with its given, measured and calculated columns."""
    tables = (item for item in plan_of(problem).items if isinstance(item, plan.Readings))
    return [
        (table, [item.declared for item in table.items if isinstance(item, plan.Asked | plan.Find)])
        for table in tables
        if any(isinstance(item, plan.Asked) for item in table.items)
    ]


def blank_questions(problem: Problem) -> list[Question]:
    """The questions of an own calculation, with no right answers behind them yet."""
    questions: list[Question] = []
    for item in statements_of(plan_of(problem).items):
        if isinstance(item, plan.Find):
            found = item.declared
            named: dict[str, Any] = {"key": found.name, "label": found.label, "symbol": found.symbol, "topic": ""}
            named |= {"unit": found.unit, "quantities": ()}
            questions.append(NumberQuestion(**named) if found.table is None else ColumnQuestion(**named, cells=()))
        elif isinstance(item, plan.Verify) or (isinstance(item, plan.Compare) and item.tolerance is not None):
            check = Check(item.key, item.label or item.key, Quantity("", 0), Quantity("", 0))
            choices = {HOLDS: gettext_lazy("holds"), FAILS: gettext_lazy("fails")}
            questions.append(VerdictQuestion(key=item.key, label=check.name, choices=choices, check=check, topic=""))
    return questions


@dataclass(frozen=True)
class SoFar:
    columns: dict[str, list[str]]
    """The calculated ones as printed, with a blank where a cell has no value."""
    graphs: list[Graph]


def so_far(problem: Problem, values: Mapping[str, Any], unfinished: Collection[str], *, plots: bool = True) -> SoFar:
    """An `unfinished` column has None in the cells still to come. Its statistics would change, so they wait."""

    def settled(items: list[plan.Item]) -> list[plan.Item]:
        return [
            replace(item, items=settled(item.items)) if isinstance(item, plan.Readings) else item
            for item in items
            if isinstance(item, plan.Readings | plan.Asked)
            or (isinstance(item, plan.Find) and not _sums_up(item.formula, unfinished))
        ]

    whole = plan_of(problem)
    run = Run(replace(whole, items=settled(whole.items)), Worksheet(problem, values))
    state, graphs = run.state, []
    for cells in filter(None, state.columns):
        state.precision.align(cells)
    for item in whole.items if plots else ():
        if isinstance(item, plan.Plot) and not any(_sums_up(each, unfinished) for each in (item.across, *item.curves)):
            graphs += _graph(run, item) or _graph(run, replace(item, fitted=False))
    columns = {
        name: [state.precision.number(cell) if cell else "" for cell in cells]
        for name, cells in state.values.items()
        if isinstance(cells, tuple) and not whole.declared[name].input
    }
    return SoFar(columns, graphs)


def _sums_up(formula: tree.Node, names: Collection[str]) -> bool:
    statistics = (node for node in formula.walk() if isinstance(node, tree.Call) and node.is_statistic)
    used = (each.declared for node in statistics for each in node.walk() if isinstance(each, tree.Name))
    return any(not each.sources.isdisjoint(names) for each in used)


def _graph(run: Run, item: plan.Plot) -> list[Graph]:
    with suppress(Unknown, Empty, CalculationError):
        late = figures.graph(run.evaluator, item)
        graph = late() if callable(late) else late
        if isinstance(graph, Graph) and all(curve.points for curve in graph.curves):
            return [replace(graph, caption=bare_wording(item.caption) or graph.caption)]
    return []


def theory_of(problem: Problem, given: Mapping[str, Any], *, results: bool) -> tuple[Worksheet, list[Block | str]]:
    """The teacher's prose and figures, which quote only the given values and, with `results`, what follows from them.

    The word "table" or "figure" stands for one that is left out but has a number in the report.
    """
    whole = plan_of(problem)
    items = [item for item in whole.items if results or isinstance(item, plan.Asked | plan.Readings)]
    state = Run(replace(whole, items=items), Worksheet(problem, given)).state
    if not results:
        state.values = {name: value for name, value in state.values.items() if whole.declared[name].input}
    blocks: list[Block | str] = []
    for item in whole.items:
        if isinstance(item, _PROSE) or (isinstance(item, plan.Image) and not item.is_photo):
            blocks.append(narrating.block_of(state, item))
        elif isinstance(item, plan.Numbered):
            blocks.append("table" if isinstance(item, plan.Readings) else "figure")
    return state.sheet, blocks
