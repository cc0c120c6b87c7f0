"""`given` and `measure`."""

import re
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from calculations.column_inputs import ColumnInput, split_cells
from calculations.handouts.compiling.context import Context
from calculations.handouts.faults import Mistake, quoted
from calculations.handouts.formulas.names import symbol_of
from calculations.handouts.inputs import AnyChoice, AnyNumber
from calculations.handouts.plan import Asked
from calculations.handouts.scope import Broken, Declared, Reference, built_in_references
from calculations.handouts.text.lines import Line
from calculations.handouts.text.notation import sentence
from calculations.inputs import Input
from calculations.sections import find_angle, find_channel
from calculations.typed_numbers import InputError, clean, range_ends

_TRAILING_UNIT = re.compile(r"(?<=\d) ?((?![eе][-+]?\d)(?:[^\W\d]|[%°]).*)$")


def declare_input(context: Context, line: Line) -> None:
    name, unit, label, value, allowed = map(line.field, range(5))
    context.reserve(name)
    reference = context.scope.get(unit)
    context.spoil(name)
    named: dict[str, Any] = {"key": name, "label": sentence(label), "measured": line.keyword == "measure"}
    if isinstance(reference, Broken) and not _is_unit(context, unit):
        return
    cell: Input
    if isinstance(reference, Reference) or ";" in unit:
        cell = _choice(named, reference if isinstance(reference, Reference) else None, unit)
    else:
        cell = AnyNumber(**named, symbol=symbol_of(name), unit=context.unit(unit, label))
    if allowed:
        with context.reporting():
            cell = _limited(cell, allowed)
            context.plan.ranges[name] = _range_text(cell)
    item, table = cell, context.table
    if table:
        shared: dict[str, Any] = named | {"symbol": cell.symbol, "unit": cell.unit, "table": table.index}
        caption = "".join(part for part in table.caption if isinstance(part, str))
        item = ColumnInput(**shared, cell=cell, caption=caption, least=table.least, most=table.most)
    if value:
        with context.reporting():
            item = _with_value(context, item, value)
    context.plan.inputs.append(item)
    declared = Declared(
        *(name, line.number, symbol_of(name), named["label"], cell.unit, table.index if table else None, cell),
        reference=reference if isinstance(reference, Reference) else None,
        sources=frozenset([name]),
    )
    context.declare(declared)
    context.add(Asked(line.number, declared))


def _is_unit(context: Context, text: str) -> bool:
    try:
        return bool(context.unit(text))
    except Mistake:
        return False


def _channel(typed: object) -> tuple[str, str] | None:
    channel = find_channel(typed)
    return (channel.name, replace(channel, series="У").name) if channel else None


def _angle(typed: object) -> tuple[str, str] | None:
    angle = find_angle(typed)
    return (angle.name, angle.name) if angle else None


def _choice(named: dict[str, Any], reference: Reference | None, listed: str) -> AnyChoice:
    options = reference.rows if reference else tuple(each.strip() for each in listed.split(";") if each.strip())
    if not options or len(set(options)) < len(options):
        raise Mistake(_("List the options with semicolons between them, each once."))
    is_built_in = reference in built_in_references().values()
    recognise = {"channels": _channel, "angles": _angle}[reference.name] if reference and is_built_in else None
    return AnyChoice(**named, choices={option: option for option in options}, recognise=recognise)


def _limited(cell: Input, allowed: str) -> Input:
    try:
        if isinstance(cell, AnyChoice):
            return replace(cell, choices={option: option for option in _allowed_options(cell, allowed)})
        assert isinstance(cell, AnyNumber)
        entries = [entry for entry in allowed.split(";") if entry.strip()]
        ends = range_ends(clean(allowed))
        if len(entries) == 1 and len(ends) == 2:
            # In "40…80 т" both ends are in tonnes.
            if (unit := _TRAILING_UNIT.search(ends[1])) and not _TRAILING_UNIT.search(ends[0]):
                ends[0] += f" {unit[1]}"
            low, high = map(cell.read, ends)
            if low > high:
                raise InputError(_("Its lower end must come first."))
            return replace(cell, low=low, high=high)
        sizes = tuple(sorted(set(map(cell.read, entries or [allowed]))))
        return replace(cell, low=sizes[0], high=sizes[-1], sizes=sizes)
    except InputError as error:
        names = {"text": quoted(allowed), "cause": error}
        raise Mistake(
            _("The range “%(text)s” cannot be used. %(cause)s Write it as 10…20, or as a list: 10; 12; 16.") % names
        ) from None


def _allowed_options(cell: AnyChoice, allowed: str) -> list[str]:
    options = list(cell.choices)

    def place(typed: str) -> int:
        name = cell.read(typed)
        return options.index(found[1] if cell.recognise and (found := cell.recognise(name)) else name)

    spans = ([place(end) for end in re.split(r"…|\.{2,}", entry)] for entry in allowed.split(";") if entry.strip())
    return [option for span in spans for option in options[min(span) : max(span) + 1]] or options


def _range_text(cell: Input) -> str:
    if not isinstance(cell, AnyNumber):
        return "; ".join(name for name, _label in cell.options())
    # With a point, as one compiled handout serves both languages.
    return "; ".join(f"{size:.12g}" for size in cell.sizes) or f"{cell.low:.12g}…{cell.high:.12g}"


def _with_value(context: Context, item: Input, typed: str) -> Input:
    if isinstance(item, AnyNumber) and ";" in typed:
        raise Mistake(
            _(
                "One value is needed here. A list of readings goes in a table, and a list of allowed values in the "
                "next field."
            )
        )
    if isinstance(item, ColumnInput):
        if ";" not in typed and re.search(r"\d,? +\d", typed):
            raise Mistake(_("Put semicolons between the values of a column, all in one field."))
        count = len(split_cells(typed))
        given = context.fixed_rows.get(item.table)
        if not item.least <= count <= item.most or given not in (None, count):
            rows = given or (item.least if item.least == item.most else f"{item.least}…{item.most}")
            message = _(
                "Values in this column: %(count)s; rows in the table: %(rows)s. Give one value for each row, with "
                "semicolons between them."
            )
            raise Mistake(message % {"count": count, "rows": rows})
        if not item.measured:
            context.fixed_rows[item.table] = count
    try:
        value = item.read(typed)
    except InputError as error:
        raise Mistake(
            _("The value of %(name)s cannot be used. %(cause)s") % {"name": item.key, "cause": error}
        ) from None
    context.plan.example[item.key] = typed
    return item if item.measured else replace(item, default=value)
