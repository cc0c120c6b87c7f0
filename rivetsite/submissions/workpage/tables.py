"""A table of readings as the form shows it, with an error at the cell that has it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from django.utils.translation import gettext as _

from calculations.blocks import Graph
from calculations.column_inputs import NO_READING, ColumnInput
from calculations.handouts.plan import Readings
from calculations.handouts.scope import Declared
from calculations.inputs import Input
from calculations.typed_numbers import InputError, clean, read_number
from calculations.unfinished import bare_wording, so_far, tables_of
from rivetsite.courses.input_fields import BoundInput
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions.workpage.cells import cells_of

SPARE_ROWS = 3
"""Blank rows for a browser that cannot add them."""


@dataclass
class Column:
    declared: Declared
    kind: Literal["given", "measured", "calculated", "answer"]
    texts: list[str]
    bound: BoundInput | None = None
    """Of a column that the student types."""
    errors: dict[int, str] = field(default_factory=dict)
    """By row, from 1."""

    def text(self, row: int) -> str:
        return self.texts[row - 1] if row <= len(self.texts) else ""

    @property
    def choices(self) -> list[str]:
        cell = self.declared.input
        return [name for name, _label in cell.options()] if cell else []


@dataclass(frozen=True)
class ReadingsTable:
    id: str
    caption: str
    columns: list[Column]
    least: int
    most: int
    count: int
    """The rows that are in use."""

    @property
    def is_flexible(self) -> bool:
        return self.least < self.most

    @property
    def rows(self) -> list[dict[str, Any]]:
        shown = max(self.count, min(self.most, self.count + SPARE_ROWS))
        return [
            {
                "number": row,
                "is_spare": row > self.count,
                "cells": [(column, column.text(row), column.errors.get(row, "")) for column in self.columns],
                "errors": [(column, column.errors[row]) for column in self.columns if row in column.errors],
            }
            for row in range(1, shown + 1)
        ]


def table_id(task: VariantTask, table: Readings) -> str:
    return f"{task.prefix}-table{table.index}"


def readings_tables(
    task: VariantTask, fields: Mapping[str, BoundInput], *, calculates: bool, show_missing: bool
) -> tuple[list[ReadingsTable], list[Graph]]:
    """With the graphs so far, unless the whole worksheet has them.

    `fields` holds measurements and answers. Results show only if the site `calculates`.
    """
    values, unfinished, tables = dict(task.reading.values), set[str](), []
    for planned, declared in tables_of(task.problem):
        table = _table(task, planned, [_column(task, each, fields.get(each.name)) for each in declared])
        measured = [column for column in table.columns if column.kind == "measured"]
        has_gaps = not all(clean(column.text(row)) for column in measured for row in range(1, table.count + 1))
        for column in measured:
            values[column.declared.name] = _read_cells(column, table.count, show_missing)
            if has_gaps or column.declared.name not in task.reading.values:
                unfinished.add(column.declared.name)
        for column in table.columns:
            if column.kind == "answer":
                _read_answers(column)
            _place_error(column, has_gaps and len(column.texts) <= table.most)
        tables.append(table)
    if not tables:
        return [], []
    found = so_far(task.problem, values, unfinished, plots=not (calculates and task.reading.ok))
    for column in (column for table in tables for column in table.columns if column.kind == "calculated"):
        column.texts = found.columns.get(column.declared.name, []) if calculates else []
    return tables, [graph for graph in found.graphs if calculates or not graph.solved]


def _column(task: VariantTask, declared: Declared, bound: BoundInput | None) -> Column:
    if bound:
        return Column(declared, "measured" if declared.input else "answer", cells_of(bound.value), bound)
    if not declared.input:
        return Column(declared, "calculated", [])
    cells = task.reading.values.get(declared.name) or ()
    return Column(declared, "given", [NO_READING if each is None else declared.input.as_typed(each) for each in cells])


def _table(task: VariantTask, planned: Readings, columns: list[Column]) -> ReadingsTable:
    inputs = (task.problem.input(column.declared.name) for column in columns if column.declared.input)
    first = next(item for item in inputs if isinstance(item, ColumnInput))
    fixed = max((len(column.texts) for column in columns if column.kind == "given"), default=0)
    least, most = fixed or first.least, fixed or first.most
    count = max(least, *(len(column.texts) for column in columns))
    return ReadingsTable(table_id(task, planned), bare_wording(planned.caption), columns, least, most, count)


def _read_cells(column: Column, count: int, show_missing: bool) -> tuple[Any, ...]:
    """None stands for a cell that is blank or wrong. A blank one is no error until a later one is filled."""
    cell: Input | None = column.declared.input
    assert cell
    values: list[Any] = [None] * count
    for row in range(1, count + 1):
        text = clean(column.text(row))
        if not text and (show_missing or row < len(column.texts)):
            column.errors[row] = _("Enter the value, or a dash if there is no reading.")
        elif text not in ("", "-"):
            try:
                values[row - 1] = cell.read(text)
            except InputError as error:
                column.errors[row] = str(error)
    return tuple(values)


def _read_answers(column: Column) -> None:
    for row, text in enumerate(column.texts, 1):
        try:
            if clean(text) not in ("", "-"):
                read_number(text, column.declared.unit)
        except InputError as error:
            column.errors[row] = str(error)


def _place_error(column: Column, is_being_filled: bool) -> None:
    """The column's own error moves to the row that it names, and gives way to those of its cells."""
    if not (column.bound and (error := column.bound.error)):
        return
    for row in () if column.errors else range(1, len(column.texts) + 1):
        opening = _("Row %(row)s: %(message)s") % {"row": row, "message": ""}
        if error.startswith(opening):
            column.errors[row] = error.removeprefix(opening)
    if column.errors or is_being_filled:
        column.bound = replace(column.bound, error="")
