"""A handout's tables of readings as a task sheet prints them: the given columns filled in, and the rest blank."""

from dataclasses import dataclass

from calculations.column_inputs import NO_READING, ColumnInput
from rivetsite.courses.tasks import VariantTask

USUAL_ROWS = 10
"""Printed where the student chooses how many readings to take, if the table allows as many."""


@dataclass(frozen=True)
class BlankTable:
    caption: str
    columns: list[ColumnInput]
    rows: list[list[str]]


def blank_tables(task: VariantTask) -> list[BlankTable]:
    by_table: dict[int, list[ColumnInput]] = {}
    for item in task.problem.inputs:
        if isinstance(item, ColumnInput):
            by_table.setdefault(item.table, []).append(item)
    return [BlankTable(columns[0].caption, columns, _rows(task, columns)) for columns in by_table.values()]


def _rows(task: VariantTask, columns: list[ColumnInput]) -> list[list[str]]:
    given = {
        item: [NO_READING if value is None else item.cell.as_typed(value) for value in task.reading.values[item.key]]
        for item in columns
        if not item.measured and task.reading.values.get(item.key)
    }
    count = max(map(len, given.values()), default=min(columns[0].most, max(columns[0].least, USUAL_ROWS)))
    return [["".join(given.get(item, [])[row : row + 1]) for item in columns] for row in range(count)]
