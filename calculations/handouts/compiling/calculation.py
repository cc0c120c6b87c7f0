"""`find`, `slip`, `check`, `compare`, `require` and `conclude`."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculations.handouts import plan
from calculations.handouts.compiling.context import Context, sources_of
from calculations.handouts.faults import Mistake
from calculations.handouts.formulas import tree
from calculations.handouts.formulas.checking import UnitsDiffer
from calculations.handouts.formulas.habits import adopt_unit
from calculations.handouts.formulas.names import symbol_of
from calculations.handouts.formulas.parser import parse
from calculations.handouts.formulas.scanner import unknown_name
from calculations.handouts.scope import Broken, Declared
from calculations.handouts.text.lines import Line
from calculations.handouts.text.notation import sentence
from calculations.markup import plain_sentence
from calculations.slips import Slip
from calculations.typed_numbers import InputError, read_number
from calculations.unit_system.algebra import HUNDREDTHS


def _sides(context: Context, line: Line) -> tuple[str, str]:
    name, equals, formula = (part.strip() for part in line.field(0).replace("$", "").partition("="))
    if not equals:
        if line.keyword == "find":
            context.reserve(name)
            context.spoil(name)
        raise Mistake(_("The equals sign is missing. Write the name and its formula, as in A = b·h."))
    return name.removesuffix(":").strip(), formula


def find(context: Context, line: Line) -> None:
    name, text = _sides(context, line)
    context.reserve(name)
    formula = unit = None
    with context.reporting():
        formula = context.parse(text)
    with context.reporting():
        # A bar that was meant as part of the formula has cut it short, and the next field is no unit.
        unit = context.unit(line.field(1), line.field(2)) if formula or len(line.fields) <= 3 else None
    if unit is None:
        context.spoil(name)
        return
    declared = Declared(
        *(name, line.number, symbol_of(name), sentence(line.field(2)), unit),
        table=context.table.index if context.table else None,
        sources=sources_of(formula) if formula else frozenset(),
    )
    context.declare(declared)
    if formula:
        try:
            context.checker(unit).formula(formula)
        except UnitsDiffer:
            # The unit may be what is wrong.
            context.spoil(name)
            raise
        context.place(formula)
        context.add(plan.Find(line.number, declared, formula))


def slip(context: Context, line: Line) -> None:
    name, text = _sides(context, line)
    declared = context.scope.get(name)
    if isinstance(declared, Broken):
        return
    if declared is None:
        raise Mistake(unknown_name(name, context.scope))
    if not isinstance(declared, Declared) or declared.input:
        raise Mistake(
            _("%(name)s is not calculated, so no slip can be made in it. Name a result that is found above.")
            % {"name": name}
        )
    formula = context.parse(text)
    context.checker(declared.unit).formula(formula)
    outer, context.table = context.table, None if declared.table is None else context.tables[declared.table]
    try:
        context.place(formula)
    finally:
        context.table = outer
    hint = plain_sentence(sentence(line.field(1))) or gettext_lazy("This is a common mistake: check the formula.")
    context.add(plan.WrongWay(line.number, declared, formula, Slip(context.new_key(f"own:{declared.name}"), hint, "")))


def check(context: Context, line: Line) -> None:
    condition = context.condition(line.field(0))
    if any(
        isinstance(each, tree.Chosen) or (isinstance(each, tree.Logic) and not each.needs_all)
        for each in _joined(condition)
    ):
        raise Mistake(
            _(
                "A check compares numbers, and all its parts must hold. For a choice or an “or”, use a conclusion "
                "with a condition."
            )
        )
    key = context.new_key(line.field(1) or line.field(0))
    context.add(plan.Verify(line.number, key, sentence(line.field(1)), condition))


def _joined(condition: tree.Node) -> list[tree.Node]:
    inner = condition.operands if isinstance(condition, tree.Logic) else []
    return [condition, *(each for part in inner for each in _joined(part))]


def compare(context: Context, line: Line) -> None:
    tolerance = None
    with context.reporting():
        tolerance = _tolerance(line.field(2))
    sides = parse(line.field(0), context.scope)
    if len(sides) != 2:
        raise Mistake(
            _("Name the two values to compare, with a semicolon between them: the result, then the standard.")
        )
    checker = context.checker()
    for side in sides:
        checker.value(side)
    adopt_unit(sides, compared=True)
    checker.common_unit(sides)
    context.place(tree.Node(operands=sides, tables=sides[0].tables | sides[1].tables))
    key = context.new_key(line.field(1) or line.field(0))
    context.add(plan.Compare(line.number, key, sentence(line.field(1)), sides[0], sides[1], tolerance))


def _tolerance(text: str) -> float | None:
    try:
        tolerance = read_number(text.removeprefix("±"), HUNDREDTHS) if text else None
    except InputError:
        tolerance = -1
    if tolerance is not None and tolerance < 0:
        raise Mistake(_("The tolerance, in the third field, is a number of per cent, such as 5."))
    return tolerance


def require(context: Context, line: Line) -> None:
    message = context.wording(line.field(1))
    context.add(plan.Require(line.number, context.condition(line.field(0)), message))


def conclude(context: Context, line: Line) -> None:
    if not line.field(0):
        raise Mistake(_("The sentence of the conclusion is missing: it goes on this line, after the colon."))
    text = context.wording(line.field(0))
    context.add(plan.Conclude(line.number, text, context.condition(line.field(1)) if line.field(1) else None))
