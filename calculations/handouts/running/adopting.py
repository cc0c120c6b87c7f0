"""Values that are stated rather than worked: roundings, look-ups and Student's coefficient."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from calculations.blocks import Decision, Step
from calculations.expressions import Adopted, Expression, Found, NoValue, Quantity, Worked
from calculations.formatting import significant
from calculations.handouts.formulas import tree
from calculations.handouts.formulas.checking import bare_number
from calculations.handouts.formulas.names import symbol_of
from calculations.handouts.running.evaluating import Evaluator
from calculations.handouts.running.state import Row, Target
from calculations.handouts.scope import ReferenceColumn
from calculations.markup import lower_first, subscripted
from calculations.tolerance import NOISE, at_most, related
from calculations.unit_system.algebra import PLAIN
from calculations.units import Unit

_WHOLE: dict[str, Callable[[float], float]] = {
    "up": lambda steps: math.ceil(steps - min(NOISE * abs(steps), 1e-6)),
    "down": lambda steps: math.floor(steps + min(NOISE * abs(steps), 1e-6)),
    "round": lambda steps: math.copysign(math.floor(abs(steps) + 0.5 + min(NOISE * abs(steps), 1e-6)), steps),
}


def _rounded(way: str, value: float, step: float) -> float:
    if not step > 0:
        raise NoValue(_("the step of a rounding must be above zero"))
    return float(f"{_WHOLE[way](value / step) * step:.15g}")


def _source(evaluator: Evaluator, node: tree.Node, row: Row, unit: Unit, target: Target | None) -> tuple[Quantity, str]:
    """The value to start from, and the label if no step has printed it yet."""
    label = target.label if target else ""
    if isinstance(node, tree.Name) or target is None or target.unnamed:
        return evaluator.quantity(node, row, unit, label=""), label
    calculated = Target(subscripted(target.symbol, pgettext("subscript", "calc")), unit, label)
    return evaluator.step(*evaluator.explained(node, row), calculated), ""


def _aside(evaluator: Evaluator, node: tree.Call, label: str, *symbols: str) -> Target:
    primed = f"{evaluator.owner}′"
    return Target(evaluator.state.fresh_symbol(node, *symbols, primed, f"{evaluator.owner}″"), node.unit, label)


def _decide(
    evaluator: Evaluator, formula: Expression, target: Target, label: str, lead: Callable[[], str], *, exact: bool
) -> Quantity:
    result = evaluator.named(formula, target, exact=exact)
    evaluator.state.write(lambda: Decision(f"{label.rstrip('.:')}. {lead()}" if label else lead(), result))
    return result


def _keep_clear(evaluator: Evaluator, source: Quantity, rule: Callable[[float], float]) -> None:
    """8.0004 must not print as 8.000 and then become 9."""

    def is_clear(printed: float) -> bool:
        try:
            return math.isclose(rule(printed), rule(source.value))
        except NoValue:
            return False

    evaluator.state.refine((source,), is_clear)


def rounding(evaluator: Evaluator, node: tree.Call, row: Row, target: Target | None) -> Quantity:
    sheet, unit = evaluator.state.sheet, node.unit
    source, label = _source(evaluator, node.operands[0], row, unit, target)
    given_step = bare_number(node.operands[1]) if node.operands[1:] else 1
    step = (
        Quantity("", given_step, unit, exact=True)
        if given_step
        else evaluator.quantity(node.operands[1], row, unit, label="")
    )

    def rule(value: float) -> float:
        return _rounded(node.name, value, step.value)

    def lead() -> str:
        names = {"value": sheet.state(source), "step": sheet.state(step)}
        if given_step == 1:
            return {
                "up": _("Rounding %(value)s up to a whole number gives"),
                "down": _("Rounding %(value)s down to a whole number gives"),
                "round": _("Rounding %(value)s to a whole number gives"),
            }[node.name] % names
        return {
            "up": _("Rounding %(value)s up to a multiple of %(step)s gives"),
            "down": _("Rounding %(value)s down to a multiple of %(step)s gives"),
            "round": _("Rounding %(value)s to a multiple of %(step)s gives"),
        }[node.name] % names

    formula = (
        Adopted(source, rule) if given_step else Found((source, step), lambda *both: _rounded(node.name, *both), unit)
    )
    target = target or _aside(evaluator, node, _("Rounded value"))
    result = _decide(evaluator, formula, target, label, lead, exact=step.exact)
    _keep_clear(evaluator, source, rule)
    return result


def look_up(evaluator: Evaluator, node: tree.Call, row: Row, target: Target | None) -> Quantity:
    across, found = node.operands[1], node.operands[-1]
    assert isinstance(across, tree.Listed) and isinstance(found, tree.Listed)
    table, unit, sheet = across.reference.caption, across.column.unit, evaluator.state.sheet
    pairs = sorted(
        (x, found.column.values[name]) for name, x in across.column.values.items() if name in found.column.values
    )

    def rule(value: float) -> float:
        place = bisect_left(pairs, True, key=lambda pair: at_most(value, pair[0]))
        if place == len(pairs) or (node.name == "interpolate" and not at_most(pairs[0][0], value)):
            ends = "…".join(significant(pair[0], 10) for pair in (*pairs[:1], *pairs[-1:]))
            names = {"value": unit.after(significant(value, 6)), "table": table, "range": unit.after(ends)}
            raise NoValue(_("%(value)s is off the table “%(table)s”, which covers %(range)s") % names)
        (low, at_low), (high, at_high) = pairs[max(place - 1, 0)], pairs[place]
        is_between = node.name == "interpolate" and low < high
        return at_low + (at_high - at_low) * (value - low) / (high - low) if is_between else at_high

    def lead() -> str:
        names = {"value": sheet.state(source), "table": table}
        if node.name == "next":
            return _("In the table “%(table)s”, the nearest value not below %(value)s is") % names
        return _("Linear interpolation in the table “%(table)s” at %(value)s gives") % names

    if node.name == "next":
        source, label = _source(evaluator, node.operands[0], row, unit, target)
    else:
        source, label = evaluator.quantity(node.operands[0], row, unit, label=""), target.label if target else ""
    symbol = symbol_of(found.column.name)
    target = target or _aside(
        evaluator, node, _("Value from the table"), symbol, subscripted(symbol, pgettext("subscript", "ref"))
    )
    formula = Found((source,), rule, found.column.unit)
    if node.name == "interpolate" and (working := _between(pairs, source, across.column, found.column)):
        result = evaluator.named(Worked(formula, working), target)
        words = _("By linear interpolation in the table “%(table)s”") % {"table": table}
        evaluator.state.write(Step(f"{label.rstrip('.:')} ({lower_first(words)})" if label else words, result))
        return result
    is_exact = node.name == "next" and target.unit.factor == found.column.unit.factor
    result = _decide(evaluator, formula, target, label, lead, exact=is_exact)
    if node.name == "next":
        _keep_clear(evaluator, source, rule)
    return result


def _between(pairs: list[tuple[float, float]], at: Quantity, *columns: ReferenceColumn) -> Expression | None:
    """The interpolation written out, unless the value stands on a row or off the table."""

    def entries(pair: tuple[float, float], mark: str, label: str) -> list[Quantity]:
        named = zip(columns, pair, strict=True)
        return [Quantity(symbol_of(each.name) + mark, value, each.unit, label, exact=True) for each, value in named]

    for lower, upper in pairwise(pairs):
        if related(lower[0], "<", at.value) and related(at.value, "<", upper[0]):
            low, at_low = entries(lower, "′", _("Value in the table's row before"))
            high, at_high = entries(upper, "″", _("Value in the table's row after"))
            between = (
                (at.formula or at)
                if at.unnamed
                else at
                if at.symbol
                else replace(at, symbol=symbol_of(columns[0].name))
            )
            return at_low + (at_high - at_low) * (between - low) / (high - low)
    return None


def _coefficient(count: float, probability: float) -> float:
    # SciPy is slow to import, and few handouts need it.
    from scipy.special import stdtrit

    if count < 2 or not math.isclose(count, round(count)):
        raise NoValue(_("Student's coefficient needs a whole number of readings, at least two"))
    if not 0 < probability < 1:
        raise NoValue(_("the confidence level must lie between 0 and 1, as 0.95 does"))
    return float(stdtrit(round(count) - 1, (1 + probability) / 2))


def student(evaluator: Evaluator, node: tree.Call, row: Row, target: Target | None) -> Quantity:
    count, probability = (evaluator.quantity(each, row, PLAIN, label="") for each in node.operands)
    sheet = evaluator.state.sheet

    def lead() -> str:
        names = {"count": sheet.show(count), "probability": sheet.show(probability)}
        return (
            _(
                "For a number of readings of %(count)s and a confidence level of %(probability)s, Student's "
                "coefficient is"
            )
            % names
        )

    named = target or _aside(evaluator, node, _("Student's coefficient"), "t", "t_{P}")
    return _decide(evaluator, Found((count, probability), _coefficient, PLAIN), named, "", lead, exact=False)
