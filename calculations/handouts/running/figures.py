"""Graphs, pictures and borrowed drawings."""

from dataclasses import replace

from django.utils.translation import gettext as _

from calculations.blocks import Axis, Curve, Figure, Graph, Picture
from calculations.column_statistics import Statistic
from calculations.expressions import Quantity, calculate
from calculations.handouts import plan
from calculations.handouts.formulas import tree
from calculations.handouts.formulas.checking import tidy
from calculations.handouts.formulas.spelling import spelled
from calculations.handouts.running.aggregates import columns_of
from calculations.handouts.running.evaluating import Evaluator
from calculations.handouts.running.state import Late, State
from calculations.inputs import Input
from calculations.unit_system.algebra import PLAIN
from calculations.units import PERCENT, Unit
from calculations.worksheet import Worksheet


def _axis(node: tree.Node, unit: Unit | None = None) -> Axis:
    label = node.declared.label if isinstance(node, tree.Name) and not node.column else ""
    return Axis(spelled(node), label, unit or (node.unit if isinstance(node, tree.Name) else tidy(node.unit)))


def graph(evaluator: Evaluator, item: plan.Plot) -> Late:
    across, unit = _axis(item.across), _axis(item.curves[0]).unit
    curves = []
    for node in item.curves:
        ys, xs = columns_of(evaluator, [node, item.across], [unit, across.unit])
        line = None
        if item.fitted:
            slope = calculate(Statistic("slope", (ys, xs)), PLAIN) * across.unit.scale / unit.scale
            line = slope, calculate(Statistic("intercept", (ys, xs)), unit)
        curves.append(Curve(_axis(node, unit), tuple(zip(xs.values, ys.values, strict=True)), line))
    is_read = all(isinstance(each, tree.Name) and each.declared.input for each in (item.across, *item.curves))
    names = {"symbols": "$, $".join(curve.axis.symbol for curve in curves), "across": across.symbol}
    lead = "" if item.is_mentioned else _("The graph is shown in figure {number}.")
    return lambda: Graph(
        lead,
        f"graph:{names['symbols']}:{across.symbol}".replace("$", ""),
        evaluator.state.said(item.caption) or _("$%(symbols)s$ against $%(across)s$") % names,
        across,
        tuple(curves),
        solved=item.fitted or not is_read,
    )


def picture(state: State, item: plan.Image) -> Picture:
    lead = _("The photograph is shown in figure {number}.") if item.is_photo else _("This is shown in figure {number}.")
    return Picture("" if item.is_mentioned else lead, item.key, state.said(item.caption), item.is_photo)


def drawing(evaluator: Evaluator, item: plan.Borrowed) -> Late:
    typed: dict[str, object] = {}
    symbols: dict[str, str] = {}
    for key, node in item.values.items():
        if isinstance(node, str):
            typed[key] = node
        elif isinstance(node, tree.Name) and node.declared.is_choice and not node.column:
            typed[key] = evaluator.state.lookup(node, None)
        else:
            with evaluator.state.diverted([]):
                value = evaluator.quantity(node, None)
            typed[key] = _in_unit_of(item.problem.input(key), value)
            if isinstance(node, tree.Name):
                symbols[key] = str(value.symbol)

    def solved() -> Worksheet | str:
        inputs = tuple(replace(each, symbol=symbols.get(each.key, each.symbol)) for each in item.problem.inputs)
        problem = replace(item.problem, inputs=inputs)
        needed = {key: value for key, value in problem.example.items() if problem.input(key).required}
        reading = problem.read(needed | typed)
        if reading.ok:
            return problem.solve(reading.values)
        return " ".join(f"{problem.input(key).label}: {error}" for key, error in reading.errors.items())

    lead = "" if item.is_mentioned else _("Figure {number} shows the joint to scale.")
    is_solved = any(
        isinstance(each, tree.Name) and not each.declared.input
        for node in item.values.values()
        if isinstance(node, tree.Node)
        for each in node.walk()
    )
    return lambda: Figure(
        lead, f"drawing:{item.line}", evaluator.state.said(item.caption), solved=is_solved, borrowed=solved
    )


def _in_unit_of(item: Input, value: Quantity) -> float:
    number = value.value * value.unit.scale / item.unit.scale * (100 if item.unit is PERCENT else 1)
    # A calculated size is dimensioned with the digits that the report gives it.
    return float(f"{number:.{10 if value.exact else 4}g}")
