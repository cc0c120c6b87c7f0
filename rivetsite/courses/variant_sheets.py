"""Variants as a workbook, and back. A heading ends with its key in braces, so the file reads in any language."""

from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _

from calculations.inputs import Input, NumberInput
from rivetsite.courses.models import Lab, Variant
from rivetsite.courses.models.problems import input_heading
from rivetsite.courses.sheets.headings import column_key
from rivetsite.courses.sheets.reading import Sheet
from rivetsite.courses.sheets.variant_tables import VariantTable, read_variants
from rivetsite.courses.sheets.writing import Value, workbook
from rivetsite.courses.tasks import VariantTask, read_tasks
from rivetsite.courses.variants import TypedTasks

NUMBER = "number"


def _cell(task: VariantTask, item: Input) -> Value:
    typed, value = task.typed.get(item.key, ""), task.reading.values.get(item.key)
    if item.multiline and value is not None and "\n" in typed:
        return item.as_typed(value)
    return value if typed.strip() and isinstance(item, NumberInput) and value is not None else typed


def export_variants(lab: Lab, variants: Iterable[Variant]) -> bytes:
    tasks = read_tasks(lab, [])
    header = [f"{_('Variant number')} {{{NUMBER}}}"]
    header += [
        f"{input_heading(item)} {{{column_key(tasks, task, item)}}}" for task in tasks for item in task.problem.inputs
    ]
    rows = (
        [
            variant.number,
            *(_cell(task, item) for task in read_tasks(lab, variant.tasks) for item in task.problem.inputs),
        ]
        for variant in variants
    )
    return workbook(_("Variants"), header, rows)


def import_table(lab: Lab, sheets: Sequence[Sheet]) -> VariantTable:
    return read_variants(read_tasks(lab, []), sheets)


def import_variants(lab: Lab, sheets: Sequence[Sheet]) -> tuple[list[tuple[str, TypedTasks]], list[str]]:
    """Each row's number and values, and the headings of the columns that were not read."""
    table = import_table(lab, sheets)
    return table.rows, table.unread
