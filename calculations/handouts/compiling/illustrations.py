"""`graph`, `figure`, `drawing`, `photo` and `write`."""

import re

from django.utils.translation import gettext as _

from calculations.dimensions import Dimension
from calculations.handouts import plan
from calculations.handouts.compiling.context import Context
from calculations.handouts.faults import Mistake, quoted
from calculations.handouts.formulas import tree
from calculations.handouts.formulas.checking import UnitsDiffer, bare_number, unit_name, written
from calculations.handouts.formulas.parser import parse
from calculations.handouts.scope import Broken, Declared
from calculations.handouts.text.lines import Line, fold
from calculations.handouts.text.notation import sentence
from calculations.handouts.text.wording import own_number
from calculations.inputs import Input, NumberInput
from calculations.problem import Problem
from calculations.problems import all_problems, get_problem
from calculations.typed_numbers import InputError
from calculations.units import Kind

MOST_CURVES = 8
_FITTED = ("line", "прямая", "линия")
_SIZED_BY_LOAD = ("seam-rivets", "seam-diameter", "seam-design", "weld-angle", "weld-fillet", "rivet-group")
"""Their drawings show what the load and the allowables lead to."""


def graph(context: Context, line: Line) -> None:
    number, caption = own_number(line.field(2))
    with context.reporting():
        if line.field(3) and fold(line.field(3)) not in map(fold, _FITTED):
            raise Mistake(_("The fourth field of a graph is the word “line”, for a fitted line, or is left out."))
    if not (line.field(0) and line.field(1)):
        raise Mistake(_("A graph needs its columns: first the vertical one, then after a bar the horizontal one."))
    curves, across = parse(line.field(0), context.scope), context.parse(line.field(1))
    if len(curves) > MOST_CURVES:
        raise Mistake(_("A graph has at most %(limit)s curves.") % {"limit": MOST_CURVES})
    by_dimension: dict[Dimension, list[tree.Node]] = {}
    for node in (across, *curves):
        context.checker().value(node)
        if not node.tables:
            raise Mistake(
                _("A graph is drawn from the columns of a table, but %(formula)s is one value.")
                % {"formula": written(node)}
            )
        context.place(node, takes_columns=True)
        context.match_rows(node.tables | across.tables)
    for node in curves:
        by_dimension.setdefault(node.unit.dimension, []).append(node)
    for group in by_dimension.values():
        context.add(
            plan.Plot(line.number, context.wording(caption), group, across, bool(line.field(3)), own_number=number)
        )
        number = ""


def figure(context: Context, line: Line) -> None:
    if not line.field(0):
        raise Mistake(_("The name of the picture's file is missing: it goes first, before the caption."))
    number, caption = own_number(line.field(1))
    context.add(plan.Image(line.number, context.wording(caption), line.field(0), False, own_number=number))


def photo(context: Context, line: Line) -> None:
    number, caption = own_number(line.field(0))
    key = context.new_key(f"photo:{caption[:100]}")
    context.add(plan.Image(line.number, context.wording(caption), key, True, own_number=number))


def write(context: Context, line: Line) -> None:
    if not line.field(0):
        raise Mistake(_("The heading of the student's section is missing: it goes first, before the prompt."))
    key = context.new_key(f"write:{line.field(0)[:100]}")
    context.add(plan.Essay(line.number, key, sentence(line.field(0)), sentence(line.field(1))))


def drawing(context: Context, line: Line) -> None:
    try:
        problem = get_problem(line.field(0).casefold().replace("_", "-").replace("–", "-"), measured=False)
    except KeyError:
        names = {"text": quoted(line.field(0)), "keys": ", ".join(each.key for each in all_problems())}
        raise Mistake(_("There is no drawing “%(text)s”. Choose one of: %(keys)s.") % names) from None
    values: dict[str, tree.Node | str] = {}
    # A semicolon starts a new pair only before a key.
    pairs = [
        pair.partition("=") for pair in re.split(r";(?![^(]*\))(?=\s*[\w-]+\s*=)", line.field(2).strip("; ")) if pair
    ]
    for key, _equals, text in pairs:
        with context.reporting():
            values[key.strip()] = _drawn_value(context, _input(problem, key.strip()), text.strip())
    named = {key.strip() for key, _equals, _text in pairs}
    if missing := [item.key for item in problem.inputs if _is_drawn(problem, item) and item.key not in named]:
        raise Mistake(
            _("The drawing also needs: %(keys)s. Add each as key = formula, with semicolons between them.")
            % {"keys": ", ".join(missing)}
        )
    number, caption = own_number(line.field(1))
    context.add(plan.Borrowed(line.number, context.wording(caption), problem, values, own_number=number))


def _is_drawn(problem: Problem, item: Input) -> bool:
    is_load = item.unit.kind in (Kind.FORCE, Kind.STRESS) and problem.key not in _SIZED_BY_LOAD
    return item.required and not item.only_when and not is_load


def _input(problem: Problem, key: str) -> Input:
    if not any(item.key == key for item in problem.inputs):
        names = {"text": quoted(key), "keys": ", ".join(item.key for item in problem.inputs)}
        raise Mistake(_("This drawing has no key “%(text)s”. Its keys are: %(keys)s.") % names)
    return problem.input(key)


def _drawn_value(context: Context, item: Input, text: str) -> tree.Node | str:
    if not isinstance(item, NumberInput):
        entry = context.scope.get(text)
        if isinstance(entry, Broken):
            raise Mistake
        if isinstance(entry, Declared) and entry.is_choice and entry.table is None:
            return tree.Name(entry)
        try:
            item.read(text := text.strip('"“”«»'))
        except InputError as error:
            raise Mistake(
                _("The value of %(name)s cannot be used. %(cause)s") % {"name": item.key, "cause": error}
            ) from None
        return text
    node = context.parse(text)
    context.checker().value(node)
    context.place(node)
    if (number := bare_number(node)) is not None:
        return repr(number)
    if node.unit.dimension != item.unit.dimension:
        names = {"key": item.key, "unit": unit_name(item.unit), "formula": written(node), "found": unit_name(node.unit)}
        raise UnitsDiffer(_("The drawing takes %(key)s as %(unit)s, but %(formula)s is %(found)s.") % names)
    return node
