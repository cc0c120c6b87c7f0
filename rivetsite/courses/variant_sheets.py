"""Variants as a workbook, and back. A heading ends with its key in braces, so the file reads in any language."""

import re
from collections.abc import Iterable, Sequence

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from calculations.inputs import Input, NumberInput
from calculations.markup import plain_symbol
from rivetsite.accounts.models import fold
from rivetsite.courses.grid import MAX_ROWS
from rivetsite.courses.models import Lab, Variant
from rivetsite.courses.sheets.reading import Sheet, SheetError
from rivetsite.courses.sheets.writing import Value, workbook
from rivetsite.courses.tasks import VariantTask, read_tasks
from rivetsite.courses.variants import TypedTasks

NUMBER = "number"
_NUMBER_HEADINGS = {NUMBER, "вариант", "номер", "номер варианта", "№", "variant", "variant number"}


def _key(lab: Lab, task: VariantTask, item: Input) -> str:
    return f"{task.index + 1}.{item.key}" if len(lab.problems) > 1 else item.key


def _heading(item: Input) -> str:
    name = f"{item.label} {plain_symbol(item.symbol)}".strip()
    return f"{name}, {item.unit.label}" if item.unit.label else name


def _cell(task: VariantTask, item: Input) -> Value:
    typed, value = task.typed.get(item.key, ""), task.reading.values.get(item.key)
    if item.multiline and value is not None and "\n" in typed:
        return item.as_typed(value)
    return value if typed.strip() and isinstance(item, NumberInput) and value is not None else typed


def export_variants(lab: Lab, variants: Iterable[Variant]) -> bytes:
    header = [f"{_('Variant number')} {{{NUMBER}}}"]
    header += [
        f"{_heading(item)} {{{_key(lab, task, item)}}}" for task in read_tasks(lab, []) for item in task.problem.inputs
    ]
    rows = (
        [
            variant.number,
            *(_cell(task, item) for task in read_tasks(lab, variant.tasks) for item in task.problem.inputs),
        ]
        for variant in variants
    )
    return workbook(_("Variants"), header, rows)


def _known_headings(lab: Lab) -> dict[str, tuple[int, str]]:
    known = dict.fromkeys(_NUMBER_HEADINGS, (-1, NUMBER))
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            for task in read_tasks(lab, []):
                for item in task.problem.inputs:
                    names = [
                        _key(lab, task, item),
                        *((str(item.label), _heading(item)) if len(lab.problems) == 1 else ()),
                    ]
                    known |= dict.fromkeys(map(fold, names), (task.index, item.key))
    return known


def import_variants(lab: Lab, sheets: Sequence[Sheet]) -> tuple[list[tuple[str, TypedTasks]], list[str]]:
    """Each row's number and values, and the headings of the columns that were not read."""
    known = _known_headings(lab)
    for sheet in sheets:
        for index, (_line, header) in enumerate(sheet.rows[:30]):
            keyed = (re.search(r"\{(.+)\}$", cell) for cell in header)
            places = [known.get(fold(key[1] if key else cell)) for key, cell in zip(keyed, header, strict=True)]
            if len(set(places) - {None}) > 1:
                unread = [cell for cell, place in zip(header, places, strict=True) if cell and not place]
                return _rows(
                    lab, places, [cells for _line, cells in sheet.rows[index + 1 :] if cells != header]
                ), unread
    raise SheetError(_("No row holds this lab's column headings. Download the table from this page, and fill that in."))


def _rows(
    lab: Lab, places: Sequence[tuple[int, str] | None], body: Sequence[Sequence[str]]
) -> list[tuple[str, TypedTasks]]:
    if len(body) > MAX_ROWS:
        raise SheetError(_("The grid takes at most %(most)s variants.") % {"most": MAX_ROWS})
    named = [place for place in places if place]
    if len(set(named)) < len(named):
        raise SheetError(_("Two columns are marked as holding the same thing."))
    rows = []
    for cells in body:
        values = {place: cell for place, cell in zip(places, cells, strict=True) if place}
        number = re.sub(r"[.,]0*$", "", values.pop((-1, NUMBER), ""))
        tasks = [
            {key: cell for (task, key), cell in values.items() if task == index} for index in range(len(lab.problems))
        ]
        if any(values.values()):
            rows.append((number, tasks))
    return rows
