"""Tables as they are printed: of readings, of a reference, and those typed into the text."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from calculations.blocks import Cell, Check, Paragraph, Series, Table
from calculations.expressions import Quantity
from calculations.handouts import plan
from calculations.handouts.formulas.names import symbol_of
from calculations.handouts.running.state import Late, State
from calculations.handouts.text.notation import sentence
from calculations.markup import literal, lower_first
from calculations.unit_system.algebra import PLAIN
from calculations.units import Unit

MOST_WITH_LABELS = 5
"""More columns than this are headed by their symbols, which a line under the table explains."""
EMPTY = "—"


@dataclass
class PrintedColumn:
    symbol: str
    label: str
    cells: Sequence[Quantity | Check | str | None]
    unit: Unit = PLAIN
    key: str = ""
    """Of a result."""
    working: list[list[Late]] = field(default_factory=list)
    """The steps of each row."""

    @property
    def quantities(self) -> list[Quantity]:
        return [cell for cell in self.cells if isinstance(cell, Quantity)]


def _heading(label: str, symbol: str, unit: Unit) -> str:
    named = " ".join(filter(None, (label, f"${symbol}$" if symbol else "")))
    return f"{named}, {unit.label}" if str(unit.label) else named


def _table(state: State, item: plan.Numbered, lead: str, head: Sequence[str], rows: Sequence[Sequence[Cell]]) -> Table:
    columns = tuple((heading, 0) for heading in head)
    return Table("" if item.is_mentioned else lead, state.said(item.caption), columns, tuple(map(tuple, rows)))


def place_shared(state: State, item: plan.Item, columns: list[PrintedColumn]) -> None:
    """The mean of a calculated column is printed after that column's working, and before what needs it."""
    earlier = columns[:-1] if isinstance(item, plan.Find | plan.Compare) else columns
    worked = [column for column in earlier if column.working]
    for steps in worked[-1].working if worked else (state.blocks,):
        steps.extend(state.shared)


def write_readings(state: State, item: plan.Readings, columns: list[PrintedColumn]) -> None:
    rows = range(state.row_counts[item.index])
    state.columns += [column.quantities for column in columns]
    if worked := [column for column in columns if column.working]:
        row = max(rows, key=lambda row: sum(column.cells[row] is not None for column in worked))
        if len(rows) > 1:
            state.write(
                Paragraph(
                    _("Row %(row)s is worked out below; the others are calculated in the same way.") % {"row": row + 1}
                )
            )
        for column in worked:
            state.blocks += column.working[row]
    for column in (each for each in columns if each.key):
        cells = tuple(cell if isinstance(cell, Quantity) else None for cell in column.cells)
        state.sheet.results[column.key] = [None if cell is None else cell.value for cell in cells]
        if column.quantities:
            state.write(Series(column.key, column.label, column.symbol, tuple(column.quantities), cells=cells))
    is_crowded = len(columns) > MOST_WITH_LABELS
    head = [_heading("" if is_crowded and each.symbol else each.label, each.symbol, each.unit) for each in columns]
    body = [
        [str(row + 1), *(EMPTY if each.cells[row] is None else each.cells[row] or "" for each in columns)]
        for row in rows
    ]
    # The teacher's own column of 1, 2, 3 numbers the rows already.
    counted = [each.value - 1 for each in columns[0].quantities if not each.unit.dimension] if columns[1:] else []
    skipped = int(counted == list(rows) and not columns[0].working)
    has_readings = any(isinstance(each, plan.Asked) and state.is_measured[each.declared.name] for each in item.items)
    if not worked:
        lead = (
            _("The readings are given in table {number}.")
            if has_readings
            else _("The data are given in table {number}.")
        )
    elif has_readings:
        lead = _("The readings and what follows from them are given in table {number}.")
    else:
        lead = _("The results are gathered in table {number}.")
    state.write(lambda: _table(state, item, lead, [_("No."), *head][skipped:], [row[skipped:] for row in body]))
    meanings = [f"${each.symbol}$ — {lower_first(each.label)}" for each in columns if each.symbol and each.label]
    if is_crowded and meanings:
        state.write(Paragraph(_("In this table, %(meanings)s.") % {"meanings": "; ".join(meanings)}))


def reference_table(state: State, item: plan.PrintedReference) -> Table:
    reference = item.reference
    head: list[str] = []
    columns: list[Sequence[Cell]] = []
    for place, heading in enumerate(item.head):
        if isinstance(heading, str):
            head.append(heading[:1].upper() + heading[1:] if len(heading.split(",")[0]) > 2 else heading)
            columns.append([sentence(row[place]) or EMPTY for row in item.rows])
            continue
        column = reference.columns[heading[1]]
        values = {name: Quantity("", value, column.unit, exact=True) for name, value in column.values.items()}
        state.precision.align(list(values.values()))
        head.append(_heading(heading[0], symbol_of(column.name), column.unit))
        columns.append([values.get(name, EMPTY) for name in reference.rows])
    lead = _("Reference values are given in table {number}.")
    return replace(_table(state, item, lead, head, list(zip(*columns, strict=True))), is_theory=True)


def typed_table(state: State, item: plan.TypedTable) -> Table:
    head, *rows = ([state.said(cell) for cell in row] for row in item.rows)
    quotes_nothing = all(isinstance(part, str) for row in item.rows for cell in row for part in cell)
    table = _table(state, item, _("The data are given in table {number}."), head, rows)
    return replace(table, is_theory=quotes_nothing)


def option_cells(options: Sequence[str | None]) -> list[str | None]:
    return [option and literal(option) for option in options]
