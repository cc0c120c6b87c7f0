"""A draft as a flat table of the form's fields, in which each cell of a table is a field of its own."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from django.utils.translation import gettext as _

from calculations.markup import plain_sentence
from calculations.unfinished import tables_of
from rivetsite.courses.input_fields import plain_text, task_prefix
from rivetsite.submissions.answers import answer_prefix
from rivetsite.submissions.models import Draft
from rivetsite.submissions.work import Work
from rivetsite.submissions.workpage.cells import cells_of, joined

OF_A_TASK = re.compile(r"task(\d+)-(answer-|(?=write-))?(.*)", re.DOTALL)


class Place(NamedTuple):
    name: str
    row: int = 0
    """From 1 in a table."""

    @property
    def key(self) -> str:
        return f"{self.row}:{self.name}"

    @property
    def is_measurement(self) -> bool:
        match = OF_A_TASK.fullmatch(self.name)
        return match is not None and match[2] is None


Values = dict[Place, str]


def _texts(work: Work) -> Iterator[tuple[str, str]]:
    for task in work.tasks:
        parts = (work.measurements, task.prefix), (work.typed_writings, task.prefix)
        for typed, prefix in (*parts, (work.typed_answers, answer_prefix(task.prefix))):
            for name, text in typed[task.index].items() if task.index < len(typed) else ():
                yield f"{prefix}-{name}", text
    yield "own_words", work.own_words
    yield from ((f"reply-{pk}", text) for pk, text in work.typed_replies.items())
    yield from ((f"caption-{pk}", text) for pk, text in work.typed_captions.items())


def _columns(work: Work) -> dict[str, str]:
    """The label of each, by its field's name."""
    return {
        f"{task.prefix if column.input else answer_prefix(task.prefix)}-{column.name}": column.label or column.name
        for task in work.tasks
        for _table, columns in tables_of(task.problem)
        for column in columns
    }


def values_of(work: Work) -> Values:
    columns, values = _columns(work), Values()
    for name, text in _texts(work):
        if name in columns:
            values |= {Place(name, row): cell for row, cell in enumerate(cells_of(text) or [""], 1)}
        else:
            values[Place(name)] = text
    return values


def store(draft: Draft, values: Mapping[Place, str]) -> None:
    """Makes these the draft's content, without saving it."""
    rows: dict[str, dict[int, str]] = defaultdict(dict)
    for place, text in values.items():
        rows[place.name][place.row] = text
    draft.typed, draft.answers, draft.writings, draft.replies, draft.captions = [], [], [], {}, {}
    for name, cells in rows.items():
        text = joined([cells.get(row, "") for row in range(1, max(cells) + 1)]) if max(cells) else cells[0]
        if match := OF_A_TASK.fullmatch(name):
            tasks = {None: draft.typed, "": draft.writings, "answer-": draft.answers}[match[2]]
            tasks.extend({} for _missing in range(len(tasks), int(match[1]) + 1))
            tasks[int(match[1])][match[3]] = text
        elif name == "own_words":
            draft.own_words = text
        else:
            kind, _dash, pk = name.partition("-")
            (draft.replies if kind == "reply" else draft.captions)[pk] = text


def packed(values: Mapping[Place, str]) -> list[tuple[str, int, str]]:
    return [(*place, text) for place, text in values.items()]


def unpacked(posted: object) -> Values:
    """Whatever cannot be read counts as never seen, which overwrites nothing in silence."""
    try:
        return {Place(str(name), int(row)): plain_text(text) for name, row, text in json.loads(str(posted))}
    except (ValueError, TypeError, OverflowError, RecursionError):
        return {}


class Labels:
    """What the student's page calls each place."""

    def __init__(self, work: Work) -> None:
        names = {
            f"{task.prefix}-{item.key}": item.label or item.key for task in work.tasks for item in task.problem.measured
        }
        for sheet in work.answer_sheets:
            prefix = answer_prefix(task_prefix(sheet.task.index))
            names |= {f"{prefix}-{each.key}": each.label or each.key for each in sheet.questions}
        names |= _columns(work) | {section.name: section.essay.heading for section in work.all_sections}
        self._names = {name: plain_sentence(label) for name, label in names.items()}
        self._names |= {reply.name: str(reply.question) for reply in work.replies}
        self._names["own_words"] = _("Your conclusion")

    def of(self, place: Place) -> str:
        if place.name.startswith("caption-"):
            return _("Caption of a photo")
        label = self._names.get(place.name) or place.name.rpartition("-")[2]
        return _("%(label)s, row %(row)d") % {"label": label, "row": place.row} if place.row else label
