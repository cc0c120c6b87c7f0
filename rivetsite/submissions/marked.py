"""An attempt's own calculation, read back with its marks. It holds the right values: mind who sees it."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from django.utils.translation import gettext as _

from calculations.column_inputs import NO_READING
from calculations.marking import lookalikes
from calculations.marking.marks import Mark
from calculations.marking.questions import (
    FAILS,
    HOLDS,
    ColumnQuestion,
    Question,
    VerdictQuestion,
    questions_of,
    written,
)
from calculations.worksheet import Worksheet
from rivetsite.courses.models import Variant
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions.models import Attempt

MOST_COMPARED = 200


@dataclass(frozen=True)
class MarkedAnswer:
    question: Question
    answer: str
    right: str
    mark: Mark


def _marks(attempt: Attempt, task: VariantTask) -> dict[str, Mark]:
    stored = attempt.marks[task.index] if attempt.marks else {}
    return {key: Mark.from_json(mark) for key, mark in stored.items()}


def _right(sheet: Worksheet, question: Question) -> str:
    if isinstance(question, VerdictQuestion):
        return question.show(HOLDS if question.check.holds else FAILS)
    cells = question.cells if isinstance(question, ColumnQuestion) else question.quantities
    ours = question.unit.after("; ".join(sheet.precision.number(cell) if cell else NO_READING for cell in cells))
    is_free = any(each in sheet.choices for each in question.quantities)
    return _("a free choice; the worked solution has %(value)s") % {"value": ours} if is_free else ours


def marked_answers(attempt: Attempt, task: VariantTask) -> list[MarkedAnswer]:
    marks, answers = _marks(attempt, task), attempt.report.tasks[task.index].answers
    if not (task.sheet and answers):
        return []
    return [
        MarkedAnswer(each, written(each, answers[each.key]), _right(task.sheet, each), marks[each.key])
        for each in questions_of(task.sheet)
        if each.key in marks
    ]


def other_variants_that_fit(
    attempt: Attempt, task: VariantTask, variants: Iterable[Variant]
) -> list[tuple[Variant, int]]:
    """Best first, each with how many of the student's incorrect answers are right for it."""
    answers = attempt.report.tasks[task.index].answers
    keys = lookalikes.suspects(task.sheet, _marks(attempt, task)) if task.sheet else []
    if not answers or len(keys) < lookalikes.LEAST_MATCHES:
        return []
    suspect, tolerance = {key: answers[key] for key in keys}, attempt.allocation.assignment.answer_tolerance
    found = []
    for variant in islice((each for each in variants if each.pk != attempt.variant_id), MOST_COMPARED):
        other = VariantTask(task.index, task.problem, variant.tasks[task.index]).sheet
        if other and (count := lookalikes.matches(other, suspect, tolerance)):
            found.append((variant, count))
    return sorted(found, key=lambda each: -each[1])[:3]
