"""Messages to the student about values that the handout cannot work with, each on the input most likely at fault."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from calculations.expressions import CalculationError, NoValue
from calculations.handouts import plan
from calculations.handouts.faults import MAX_CELLS, Fault
from calculations.handouts.formulas import tree
from calculations.handouts.formulas.checking import written
from calculations.handouts.running.state import State
from calculations.handouts.scope import Declared
from calculations.markup import plain_sentence

HANDOUT = "handout"
"""The key of a refusal that no input can mend."""


class Refusal(NamedTuple):
    key: str
    message: str
    line: int

    @property
    def text(self) -> str:
        return str(Fault(self.line, self.message)) if self.key == HANDOUT else self.message


def _formulas(item: plan.Item) -> list[tree.Node]:
    match item:
        case plan.Find():
            return [item.formula]
        case plan.Verify() | plan.Require() | plan.Conclude() if item.condition:
            return [item.condition]
        case plan.Compare():
            return [item.value, item.standard]
        case plan.Plot():
            return [*item.curves, item.across]
        case plan.Borrowed():
            return [node for node in item.values.values() if isinstance(node, tree.Node)]
        case plan.Readings():
            return [tree.Name(each.declared) for each in item.items if isinstance(each, plan.Asked | plan.Find)]
    return []


def _named(item: plan.Item) -> list[Declared]:
    return [each.declared for node in _formulas(item) for each in node.walk() if isinstance(each, tree.Name)]


def _suspects(state: State, item: plan.Item) -> list[Declared]:
    """The inputs that it rests on, the likeliest last: one that the student typed, in that row, zero or all alike."""

    def suspicion(declared: Declared) -> tuple[bool, ...]:
        value = state.sheet.values.get(declared.name)
        in_row = isinstance(value, tuple) and state.row is not None and state.row < len(value)
        is_zero = (value[state.row] if in_row else value) == 0  # type: ignore[index]
        is_level = isinstance(value, tuple) and state.row is None and len(set(value) - {None}) < 2
        return bool(declared.input and declared.input.measured), is_zero or is_level, in_row, declared in direct

    direct = _named(item)
    sources = frozenset().union(*(each.sources for each in direct))
    return sorted((each for name, each in state.plan.declared.items() if name in sources), key=suspicion)


def _step_name(state: State, item: plan.Item) -> str:
    if isinstance(item, plan.Find):
        return " ".join(filter(None, (plain_sentence(item.declared.label), item.declared.name)))
    if isinstance(item, plan.Verify | plan.Compare) and item.label:
        return plain_sentence(item.label)
    caption = plain_sentence(state.said(item.caption)) if isinstance(item, plan.Numbered) else ""
    return caption or "; ".join(map(written, _formulas(item)))


def _cause(error: BaseException | None) -> str:
    if isinstance(error, NoValue):
        return str(error)
    if isinstance(error, ZeroDivisionError):
        return _("a division by zero")
    if isinstance(error, OverflowError):
        return _("the result is too large")
    if isinstance(error, CalculationError):
        return _cause(error.__cause__)
    return _("a root, power, logarithm or arc function is taken of a number for which it has no value")


def no_value(state: State, item: plan.Item, error: CalculationError) -> Refusal:
    names = {"step": _step_name(state, item), "cause": _cause(error), "row": (state.row or 0) + 1}
    if state.row is None:
        message = _("“%(step)s” cannot be calculated: %(cause)s.") % names
    else:
        message = _("“%(step)s” cannot be calculated in row %(row)s: %(cause)s.") % names
    suspects = [each.name for each in _suspects(state, item)]
    if not suspects:
        return Refusal(HANDOUT, message, item.line)
    advice = _("Check the values of: %(names)s.") % {"names": ", ".join(suspects[:-7:-1])}
    return Refusal(suspects[-1], f"{message} {advice}", item.line)


def unmet(state: State, item: plan.Require) -> Refusal:
    inputs = [each for each in _named(item) if each.input] or _suspects(state, item)
    message = plain_sentence(state.said(item.message, state.row))
    message = message or _("The values must meet the condition %(condition)s.") % {"condition": written(item.condition)}
    if state.row is not None:
        message = _("Row %(row)s: %(message)s") % {"row": state.row + 1, "message": message}
    return Refusal(inputs[-1].name if inputs else HANDOUT, message, item.line)


def miscounted(column: Declared, count: int, other: Declared, needed: int) -> Refusal:
    message = _("Values in this column: %(count)s; in the column %(other)s: %(needed)s. Each row needs one, or a dash.")
    return Refusal(column.name, message % {"count": count, "other": other.name, "needed": needed}, column.line)


def too_many_cells(state: State, table: plan.Readings) -> Refusal:
    message = _("The tables would hold more than %(limit)s cells. Enter fewer rows.") % {"limit": MAX_CELLS}
    return Refusal(next((each.name for each in reversed(_suspects(state, table))), HANDOUT), message, table.line)
