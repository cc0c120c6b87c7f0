"""Goes through the lines of a handout, and hands each to what compiles it."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import groupby, takewhile

from django.utils.translation import gettext as _

from calculations.column_inputs import MOST_ROWS
from calculations.handouts import faults, plan
from calculations.handouts.compiling import calculation, illustrations
from calculations.handouts.compiling.context import Context
from calculations.handouts.compiling.declarations import declare_input
from calculations.handouts.compiling.narrative import add_prose, number_mentions
from calculations.handouts.compiling.references import declare_reference
from calculations.handouts.faults import Fault, Mistake
from calculations.handouts.formulas.names import canonical
from calculations.handouts.text.lines import KEYWORDS, Line, fold, normalised, split_lines
from calculations.handouts.text.wording import own_number
from calculations.typed_numbers import InputError, clean, range_ends, read_number
from calculations.unit_system.reading import read_unit

_COMPILERS: dict[str, Callable[[Context, Line], None]] = {
    **dict.fromkeys(("given", "measure"), declare_input),
    **{name: getattr(calculation, name) for name in ("find", "slip", "check", "compare", "require", "conclude")},
    **{name: getattr(illustrations, name) for name in ("graph", "figure", "drawing", "photo", "write")},
    "option": lambda context, line: None,
}
_BY_ROW = ("given", "measure", "find", "slip", "check", "compare", "require")
_DECLARING = ("given", "measure", "find", "reference")
_BLOCKS = ("table", "reference")


def fields_of(keyword: str) -> list[str]:
    """What each field of a statement holds."""
    declared = _("name | unit | label | value | range")
    return {
        "given": declared,
        "measure": declared,
        "find": _("name = formula | unit | label"),
        "check": _("a ≤ b | label"),
        "compare": _("a; b | label | tolerance"),
        "require": _("a < b | message"),
        "table": _("caption | rows"),
        "reference": _("name | caption"),
        "graph": _("y | x | caption | line"),
        "figure": _("file | caption"),
        "drawing": _("problem | caption | key = formula; …"),
        "photo": _("caption"),
        "write": _("heading | prompt"),
        "slip": _("name = wrong formula | hint"),
        "conclude": _("text | condition"),
        "option": _("kgf = 10 N"),
    }[keyword].split(" | ")


_FIELD_COUNTS = {"given": 5, "measure": 5, "graph": 4, "find": 3, "compare": 3, "drawing": 3, "photo": 1, "option": 1}


def compile_text(text: str) -> Context:
    """The plan is whole only if there are no errors."""
    if len(text) > faults.MAX_BYTES or len(text.encode(errors="replace")) > faults.MAX_BYTES:
        return Context(errors=[faults.too_large()])
    if normalised(text).rstrip("\n").count("\n") >= faults.MAX_LINES:
        message = _("The handout has more than %(limit)s lines. Shorten it, or split it in two.")
        return Context(errors=[Fault(faults.MAX_LINES + 1, message % {"limit": faults.MAX_LINES})])
    lines = split_lines(text.rstrip("\r\n"))
    statements = [line for line in lines if (line.keyword or line.meant) and line.keyword != "end"]
    if len(statements) > faults.MAX_STATEMENTS:
        message = _("The handout has more than %(limit)s statements. Split it in two.")
        return Context(
            errors=[Fault(statements[faults.MAX_STATEMENTS].number, message % {"limit": faults.MAX_STATEMENTS})]
        )
    if long := [line for line in statements if len(line.text) > faults.MAX_STATEMENT_LENGTH]:
        message = _("The statement is longer than %(limit)s characters. Shorten it, or split it into several.")
        return Context(errors=[Fault(line.number, message % {"limit": faults.MAX_STATEMENT_LENGTH}) for line in long])
    context = _compiled(lines, weights=False)
    if context.units_differ and context.mass_lines:
        # Older handouts give forces in кг and т.
        retried = _compiled(lines, weights=True)
        if len(retried.errors) < len(context.errors) and not retried.units_differ:
            message = _("This mass is taken for a force, as the formulas need. To say so, write kgf, tf or lbf.")
            retried.warnings += [Fault(line, message) for line in dict.fromkeys(retried.mass_lines)]
            return retried
    return context


def _compiled(lines: list[Line], *, weights: bool) -> Context:
    context = Context(weights)
    for line in lines:
        if line.keyword in _DECLARING:
            context.scope.coming.setdefault(canonical(_declared_name(line)), line.number)
        elif line.keyword == "option":
            with context.reporting(line.number):
                context.plan.kilogram_force = _kilogram_force(line.field(0))
    place = 0
    while place < len(lines):
        loose = list(takewhile(lambda line: line.keyword not in _BLOCKS, lines[place:]))
        _compile_lines(context, loose)
        place += len(loose)
        if place < len(lines):
            place += _compile_block(context, lines[place], lines[place + 1 :])
    if not (context.errors or context.plan.declared):
        message = _(
            "The handout has nothing to enter or to calculate. Add a line such as “given: F | kN | Force | 10”."
        )
        context.errors.append(Fault(1, message))
    number_mentions(context.plan)
    return context


def _declared_name(line: Line) -> str:
    return line.field(0).partition("=")[0].strip(" $")[: 2 * faults.MAX_NAME_LENGTH]


def _kilogram_force(text: str) -> float:
    name, _equals, value = text.partition("=")
    with suppress(InputError):
        newtons = read_number(value, read_unit("N"))
        if fold(re.sub(r"^1\s*", "", name.strip())) in map(fold, ("kgf", "кгс", "кг")) and 9.7 <= newtons <= 10:
            return newtons
    raise Mistake(_("The only option is the worth of a kilogram-force, from 9.7 to 10 N. Write: kgf = 10 N."))


def _compile_lines(context: Context, lines: Sequence[Line]) -> None:
    for is_prose, group in groupby(lines, lambda line: not (line.keyword or line.meant)):
        if is_prose:
            add_prose(context, list(group))
            continue
        for line in group:
            with context.reporting(line.number):
                if line.meant:
                    _refuse_near_miss(context, line)
                if line.keyword == "end":
                    raise Mistake(
                        _("There is no table or reference to end here. Remove this line, or add the opening one.")
                    )
                if context.table and line.keyword in ("given", "measure") and _has_spread_values(line):
                    context.spoil(line.field(0))
                    raise Mistake(_("Put semicolons between the values of a column, all in one field."))
                _count_fields(context, line)
                _warn_of_thousands(context, line)
                _COMPILERS[line.keyword](context, line)


def _has_spread_values(line: Line) -> bool:
    """Each reading stands in a cell of its own, as a spreadsheet has them."""
    return len(line.fields) > 4 and all(re.fullmatch(r"[-−]?\d+(?:[.,]\d+)?", each) for each in line.fields[3:])


def _warn_of_thousands(context: Context, line: Line) -> None:
    numbers = {"given": line.fields[3:], "measure": line.fields[3:], "find": line.fields[:1]}.get(line.keyword, ())
    if not line.in_russian and (found := re.search(r"(?<![\w.,])[1-9]\d{0,2},\d{3}(?![\d.,])", " ".join(numbers))):
        message = _("%(typed)s is read as %(decimal)s. If its comma parts thousands, remove it.")
        context.warn(message % {"typed": found[0], "decimal": found[0].replace(",", ".")})


def _refuse_near_miss(context: Context, line: Line) -> None:
    if any(line.meant in (keyword, KEYWORDS[keyword]) for keyword in _DECLARING):
        with suppress(Mistake):
            context.reserve(_declared_name(line))
            context.spoil(_declared_name(line))
    message = _("This looks like a statement. Start the line with “%(keyword)s:”, or with \\ if it is only text.")
    raise Mistake(message % {"keyword": line.meant})


def _count_fields(context: Context, line: Line) -> None:
    with context.reporting():
        if len(line.fields) > _FIELD_COUNTS.get(line.keyword, 2):
            message = _(
                "The line has too many fields. They are: %(fields)s. For an absolute value, write abs(x); for a bar "
                "in text, \\|."
            )
            raise Mistake(message % {"fields": " | ".join(fields_of(line.keyword))})


def _compile_block(context: Context, opening: Line, rest: Sequence[Line]) -> int:
    """Returns how many lines it took."""
    body = list(takewhile(lambda line: line.keyword not in (*_BLOCKS, "end"), rest))
    if opening.keyword == "reference":
        body = list(takewhile(lambda line: not line.keyword, body))
    if len(body) == len(rest) or rest[len(body)].keyword != "end":
        return _skip_unended(context, opening, body)
    with context.reporting(opening.number):
        _count_fields(context, opening)
        if opening.keyword == "reference":
            declare_reference(context, opening, body)
        else:
            _compile_table(context, opening, body)
    return len(body) + 2


def _skip_unended(context: Context, opening: Line, body: list[Line]) -> int:
    """What most likely belongs to it is passed over, so that one missing line makes one error."""
    own = list(takewhile(lambda line: line.text.strip() and not line.text.lstrip().startswith("#"), body))
    for line in (opening, *own):
        if line.keyword in _DECLARING and context.scope.get(_declared_name(line)) is None:
            context.line = line.number
            context.spoil(_declared_name(line))
    message = _(
        "This is never closed. Put “%(end)s” on a line of its own after its last line; or start the line with \\ if "
        "it is only text."
    )
    context.errors.append(Fault(opening.number, message % {"end": KEYWORDS["end"] if opening.in_russian else "end"}))
    return len(own) + 1


def _row_counts(text: str) -> tuple[int, int]:
    ends = range_ends(clean(text)) if text else ["1", str(MOST_ROWS)]
    if len(ends) > 2 or not all(re.fullmatch("[0-9]{1,9}", end) for end in ends) or int(ends[0]) > int(ends[-1]):
        raise Mistake(_("The second field of a table is its number of rows, such as 5 or 3…10."))
    if not 1 <= int(ends[0]) <= int(ends[-1]) <= MOST_ROWS:
        raise Mistake(_("A table has from 1 to %(limit)s rows.") % {"limit": MOST_ROWS})
    return int(ends[0]), int(ends[-1])


def _compile_table(context: Context, opening: Line, body: list[Line]) -> None:
    number, caption = own_number(opening.field(0))
    table = plan.Readings(
        opening.number, context.wording(caption), len(context.tables), 1, MOST_ROWS, own_number=number
    )
    with context.reporting():
        table.least, table.most = _row_counts(opening.field(1))
    if table.least == table.most:
        context.fixed_rows[table.index] = table.least
    known_errors = len(context.errors)
    context.tables.append(table)
    context.add(table)
    context.table = table
    _compile_lines(context, [line for line in body if line.keyword in _BY_ROW or line.meant])
    context.table = None
    is_sound = len(context.errors) == known_errors and all(
        context.scope.get(_declared_name(line)) for line in body if line.keyword in _DECLARING
    )
    # Prose and graphs inside a table follow it.
    _compile_lines(context, [line for line in body if not (line.keyword in _BY_ROW or line.meant)])
    context.line = opening.number
    has_rows = table.borrowed or any(isinstance(item, plan.Asked) for item in table.items)
    if is_sound and not has_rows and not context.errors:
        raise Mistake(_("The table has no column to fill in. Put a “measure” or “given” line inside it."))
