"""Statistics over columns, each as a step that is worked once however often it is used."""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from calculations.blocks import Step
from calculations.column_statistics import Column, Statistic
from calculations.expressions import Quantity
from calculations.handouts.formulas import tree
from calculations.handouts.formulas.checking import tidy
from calculations.handouts.formulas.spelling import spelled
from calculations.handouts.running.evaluating import Evaluator
from calculations.handouts.running.state import Empty, Row, Target
from calculations.units import Unit

_EVIDENT = ("count", "min", "max", "first", "last")
"""These are read off the table, so inside a formula they need no step."""


def columns_of(evaluator: Evaluator, nodes: list[tree.Node], units: list[Unit] | None = None) -> list[Column]:
    """Over the rows in which none of them is empty."""
    state = evaluator.state
    units = units or [each.unit if isinstance(each, tree.Name) else tidy(each.unit) for each in nodes]
    rows, outer = [], state.row
    with state.diverted([]):
        for place in state.rows_of(frozenset().union(*(each.tables for each in nodes))):
            state.row = place
            with suppress(Empty):
                rows.append(
                    [evaluator.quantity(node, state.row, unit) for node, unit in zip(nodes, units, strict=True)]
                )
    state.row = outer
    return [
        Column(spelled(node), unit, tuple(row[place] for row in rows), not isinstance(node, tree.Name))
        for place, (node, unit) in enumerate(zip(nodes, units, strict=True))
    ]


@lru_cache(maxsize=1024)
def _signature(node: tree.Call) -> str:
    """The same for one statistic wherever it is written. l0 and l_0 print alike, and up(x) depends on its unit."""

    def mark(each: tree.Node) -> object:
        own = (
            getattr(each, key, None) for key in ("name", "value", "signs", "sign", "option", "is_equal", "needs_all")
        )
        named = (id(getattr(each, key, None)) for key in ("declared", "column"))
        return type(each).__name__, len(each.operands), each.unit.scale, *own, *named

    return f"{node.name}({[mark(each) for operand in node.operands for each in operand.walk()]})"


def statistic(evaluator: Evaluator, node: tree.Call, row: Row, target: Target | None) -> Quantity:
    state, known = evaluator.state, evaluator.statistics
    signature = _signature(node)
    if target is None and (found := known.get((signature, False)) or known.get((signature, state.is_quiet))):
        return found
    columns = tuple(columns_of(evaluator, node.operands))
    if node.name in ("stdev", "slope", "intercept"):
        columns = tuple(_with_mean(evaluator, *each) for each in zip(columns, node.operands, strict=True))
    count = state.fresh_symbol("count", "n", "N")
    is_line = len(columns) == 2
    slope = known.get((signature.replace("intercept", "slope", 1), False)) if is_line else None
    slope_symbol = (
        str(slope.symbol) if slope else state.fresh_symbol(signature.partition("(")[2], "k", "K") if is_line else ""
    )
    formula = Statistic(node.name, columns, count, slope_symbol)
    result = evaluator.named(formula, target or _aside(evaluator, node, formula, signature))
    if not result.unnamed:
        known[signature, state.is_quiet] = result
    if target:
        state.write(Step(target.label, result))
    elif node.name not in _EVIDENT and not state.is_quiet:
        state.shared.append(Step(str(result.label), result))
    return result


def _with_mean(evaluator: Evaluator, column: Column, node: tree.Node) -> Column:
    """A scatter or a line rests on the mean, which is shown first, or has been under the teacher's own name."""
    if evaluator.state.is_quiet or not 0 < len(column.cells) == len(columns_of(evaluator, [node])[0].cells):
        return column
    call = tree.Call("mean", "mean", operands=[node], unit=column.unit)
    return replace(column, shown_mean=statistic(evaluator, call, None, None))


def _aside(evaluator: Evaluator, node: tree.Call, formula: Statistic, signature: str) -> Target:
    """Names a statistic that stands inside a formula."""
    column = formula.columns[0]
    names = {"symbol": column.symbol, "across": formula.columns[-1].symbol}
    fresh = evaluator.state.fresh_symbol
    match node.name:
        case "mean":
            symbol, label = str(column.marked(pgettext("subscript", "mean"))), _("Mean of $%(symbol)s$")
        case "sum":
            symbol, label = fresh(signature, "S"), _("Sum of $%(symbol)s$")
        case "count":
            symbol, label = formula.count_symbol, _("Number of values of $%(symbol)s$")
        case "min":
            symbol, label = column.marked("min"), _("Least value of $%(symbol)s$")
        case "max":
            symbol, label = column.marked("max"), _("Greatest value of $%(symbol)s$")
        case "first":
            symbol, label = column.marked(pgettext("subscript", "first")), _("First value of $%(symbol)s$")
        case "last":
            symbol, label = column.marked(pgettext("subscript", "last")), _("Last value of $%(symbol)s$")
        case "stdev":
            symbol, label = fresh(signature, "s", "S"), _("Standard deviation of $%(symbol)s$")
        case "slope":
            symbol, label = (
                formula.slope_symbol,
                _("Slope of the least-squares line of $%(symbol)s$ against $%(across)s$"),
            )
        case _:
            symbol = fresh(signature, column.marked("0"), "b")
            label = _("Intercept of the least-squares line of $%(symbol)s$ against $%(across)s$")
    return Target(symbol, node.unit, label % names)
