"""The group's results as a workbook: a row for each student, and a column for each number."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from calculations.markup import plain_sentence
from rivetsite.courses.sheets.writing import Value, workbook
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.results.entries import Entry
from rivetsite.submissions.results.hints import results_of
from rivetsite.submissions.results.measures import Measure, Origin, reading_measure
from rivetsite.submissions.results.samples import is_number

Column = tuple[int, Measure, int]
"""The task, the quantity, and its row in a table or 0."""


def results_xlsx(title: str, attempts: Sequence[Attempt]) -> bytes:
    tasks = results_of(attempts)
    cells: dict[Column, dict[Attempt, Value]] = {}
    hints: dict[Attempt, list[str]] = {attempt: [] for attempt in attempts}
    for task in tasks:
        for entry in task.entries:
            hints[entry.attempt] += task.hints(entry)
            for column, value in _cells(entry):
                cells.setdefault(column, {})[entry.attempt] = value
    # A longer table's last rows must stand beside its first.
    order = {each: place for place, each in enumerate(dict.fromkeys(column[:2] for column in cells))}
    columns = sorted(cells, key=lambda column: (order[column[:2]], column[2]))
    header = [_("Student"), _("Variant number"), _("Attempt number"), _("State of the report"), _("Worth a look")]
    header += [(f"{column[0] + 1}. " if len(tasks) > 1 else "") + _heading(*column[1:]) for column in columns]
    rows = (
        [
            attempt.names,
            attempt.variant.number,
            attempt.number,
            attempt.get_state_display(),
            " ".join(hints[attempt]),
            *(cells[column].get(attempt) for column in columns),
        ]
        for attempt in attempts
    )
    return workbook(title, header, rows)


def _cells(entry: Entry) -> Iterator[tuple[Column, Value]]:
    keys = (key for key in entry.in_order(entry.conditions) if key not in entry.readings)
    given = {reading_measure(key, entry.items.get(key)): entry.conditions[key] for key in keys}
    for measure, value in (given | entry.values).items():
        for row, cell in enumerate(value, 1) if isinstance(value, tuple) else [(0, value)]:
            if cell is not None:
                is_input = measure.origin is Origin.READING
                text = entry.worded(measure.key, cell) if is_input and isinstance(cell, str) else str(cell)
                yield (entry.index, measure, row), float(cell) if is_number(cell) else text


def _heading(measure: Measure, row: int) -> str:
    name = ", ".join(filter(None, (plain_sentence(measure.title), measure.unit)))
    return _("%(name)s, row %(row)s") % {"name": name, "row": row} if row else name
