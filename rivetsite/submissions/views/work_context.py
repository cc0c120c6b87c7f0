"""What the work page and its autosave answers show."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.utils import formats, timezone
from django.utils.translation import gettext as _

from calculations.formatting import format_number
from calculations.inputs import Input
from calculations.marking.marks import Mark
from calculations.marking.questions import ListQuestion, NumberQuestion
from calculations.markup import plain_sentence
from calculations.units import PERCENT
from reports.html import preview_html
from rivetsite.courses.input_fields import BoundInput, bound_inputs
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions.answers import AnswerSheet, answer_prefix
from rivetsite.submissions.checking import standing_marks
from rivetsite.submissions.models import Draft
from rivetsite.submissions.work import Work


def task_panels(work: Work, draft: Draft | None = None, *, show_missing: bool = False) -> list[dict[str, Any]]:
    panels = [_task_panel(work, task, show_missing) for task in work.tasks]
    for panel, sheet in zip(panels, work.answer_sheets, strict=False):
        panel["answers"] = _answer_fields(sheet, standing_marks(sheet, draft))
    return panels


def _task_panel(work: Work, task: VariantTask, show_missing: bool) -> dict[str, Any]:
    errors = task.reading.errors
    again = _("Measure this again: it differs from the specimen by more than the tolerance.")
    fields = [
        replace(field, question=f"{again} {field.question}".strip())
        if field.value.strip() and (task.index, field.input.key) in work.to_remeasure
        else field
        for field in bound_inputs(
            task.problem.measured, task.typed, task.reading, task.prefix, show_missing=show_missing
        )
    ]
    return {
        "task": task,
        "fields": fields,
        "preview": preview_html(task.sheet, task.section) if task.sheet and not work.is_own_calculation else "",
        "blank": [field for field in fields if field.input.key in errors and not field.value.strip()],
        "wrong": [field for field in fields if field.input.key in errors and field.value.strip()],
        # These have no field on the student's page to stand under.
        "given_errors": [(item, errors[item.key]) for item in task.problem.given if item.key in errors],
    }


def _answer_fields(sheet: AnswerSheet, marks: Mapping[str, Mark]) -> list[BoundInput]:
    fields = bound_inputs(
        sheet.questions, sheet.typed, sheet.reading, answer_prefix(sheet.task.prefix), show_missing=False
    )
    return [
        replace(field, note=_accuracy(field.input, sheet.tolerance), mark=marks.get(field.input.key))
        for field in fields
    ]


def _accuracy(question: Input, tolerance: float) -> str:
    if not isinstance(question, NumberQuestion):
        return ""
    within = _("Within %(tolerance)s") % {"tolerance": PERCENT.after(format_number(tolerance))}
    if isinstance(question, ListQuestion):
        return _("Give one value for each rivet, with semicolons between them.") + f" {within}"
    return _("Exactly") if question.is_count else within


def saved_text(draft: Draft) -> str:
    moment = timezone.localtime(draft.saved_at)
    if moment.date() == timezone.localdate():
        return _("Draft saved at %(time)s") % {"time": formats.time_format(moment, "H:i")}
    return _("Draft saved on %(date)s") % {"date": formats.date_format(moment, "j E Y, H:i")}


def conflict(work: Work, draft: Draft) -> dict[str, Any]:
    """How the saved draft differs from what this page holds."""
    saved = Work.saved(work.allocation, draft)
    pairs = [
        (str(item.label), theirs.typed[item.key], ours.typed[item.key])
        for theirs, ours in zip(saved.tasks, work.tasks, strict=True)
        for item in ours.problem.measured
    ]
    pairs += [
        (str(ours.question), theirs.text, ours.text) for theirs, ours in zip(saved.replies, work.replies, strict=True)
    ]
    pairs += [
        (plain_sentence(question.label), theirs.typed[question.key], ours.typed[question.key])
        for theirs, ours in zip(saved.answer_sheets, work.answer_sheets, strict=True)
        for question in ours.questions
        if question.key in theirs.typed
    ]
    differences = [(label, theirs, ours) for label, theirs, ours in pairs if theirs != ours]
    return {"draft": draft, "differences": differences, "words_differ": draft.own_words != work.own_words}
