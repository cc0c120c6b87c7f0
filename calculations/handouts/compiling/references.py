"""`reference`: a table to look values up in."""

import re
from collections.abc import Sequence

from django.utils.translation import gettext as _

from calculations.column_inputs import MOST_ROWS
from calculations.handouts.compiling.context import Context
from calculations.handouts.faults import Mistake, quoted
from calculations.handouts.formulas.names import canonical, is_name
from calculations.handouts.inputs import AnyNumber
from calculations.handouts.plan import PrintedReference
from calculations.handouts.scope import Reference, ReferenceColumn
from calculations.handouts.text.lines import Line, is_ruling, split_row
from calculations.handouts.text.notation import sentence
from calculations.handouts.text.wording import own_number
from calculations.typed_numbers import InputError, clean

MOST_COLUMNS = 30
_Row = tuple[int, list[str]]


def declare_reference(context: Context, opening: Line, body: Sequence[Line]) -> None:
    name = opening.field(0)
    context.reserve(name)
    context.spoil(name)
    known_errors = len(context.errors)
    rows = [(line.number, split_row(line.text)) for line in body if not is_ruling(line.text)]
    rows = [row for row in rows if row[1]]
    if len(rows) < 2:
        raise Mistake(
            _("A reference needs a row of headings, such as “steel | E, GPa”, and at least one row under it.")
        )
    (head_line, head), *rows = rows
    if len(rows) > MOST_ROWS or len(head) > MOST_COLUMNS:
        message = _("A reference has at most %(rows)s rows and %(columns)s columns.")
        raise Mistake(message % {"rows": MOST_ROWS, "columns": MOST_COLUMNS})
    _check_rows(context, rows, len(head))
    columns: list[ReferenceColumn] = []
    printed_head: list[str | tuple[str, int]] = []
    for place, heading in enumerate(head):
        with context.reporting(head_line):
            column = _column(context, heading, place, rows)
            if column and canonical(column.name) in (canonical(each.name) for each in columns):
                context.line = head_line
                raise Mistake(_("Two columns are named %(name)s. Rename one.") % {"name": column.name})
            printed_head.append((str(column.label), len(columns)) if column and place else sentence(heading))
            columns += [column] if column else []
    context.line = opening.number
    if len(context.errors) == known_errors:
        number, caption = own_number(opening.field(1))
        names = tuple(cells[0] for _line, cells in rows)
        reference = Reference(name, sentence(caption or name), names, tuple(columns), opening.number)
        context.declare(reference)
        texts = [cells for _line, cells in rows]
        context.add(
            PrintedReference(
                opening.number, context.wording(caption), reference, printed_head, texts, own_number=number
            )
        )


def _check_rows(context: Context, rows: list[_Row], width: int) -> None:
    seen: dict[str, int] = {}
    for line, cells in rows:
        with context.reporting(line):
            if len(cells) > width or len(cells) < min(2, width):
                message = _(
                    "Cells in this row: %(count)s; headings: %(width)s. Part the cells by |, and put a dash in an "
                    "empty one."
                )
                raise Mistake(message % {"count": len(cells), "width": width})
            if not cells[0] or seen.setdefault(cells[0], line) != line:
                raise Mistake(_("Each row of a reference needs a name of its own in the first column."))
        cells += [""] * (width - len(cells))


def _column(context: Context, heading: str, place: int, rows: list[_Row]) -> ReferenceColumn | None:
    """None for a column of text, which is only printed."""
    titled, *unit = re.split(r",(?!\d)|(?<!\d),", heading.replace("$", ""), maxsplit=1)
    *words, name = titled.split() or [""]
    cells = [(line, row[0], row[place]) for line, row in rows if clean(row[place]) not in ("", "-")]
    is_numeric = any(re.match(r"[-+.,]?\d", clean(text)) for _line, _name, text in cells)
    if not (is_numeric or (unit and place)):
        return None
    if not is_name(name):
        if not place:
            return None
        raise Mistake(
            _("The heading “%(text)s” must be a name, a comma and a unit, such as “E, GPa”.")
            % {"text": quoted(heading)}
        )
    reader = AnyNumber(key=name, label="", unit=context.unit(unit[0].strip() if unit else "", titled))
    values = {}
    for line, row_name, text in cells:
        with context.reporting(line):
            try:
                values[row_name] = float(reader.read(text))
            except InputError as error:
                if not place:
                    return None
                raise Mistake(
                    _("The value of %(name)s cannot be used. %(cause)s") % {"name": name, "cause": error}
                ) from None
    return ReferenceColumn(name, reader.unit, values, sentence(" ".join(words)))
