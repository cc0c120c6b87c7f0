"""Marking a student's answers on request, as many times as the teacher allows."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction

from calculations.marking.marks import Mark, score
from rivetsite.courses.models import Allocation
from rivetsite.submissions.answers import AnswerSheet
from rivetsite.submissions.drafts import Seen, save_draft
from rivetsite.submissions.models import Draft
from rivetsite.submissions.work import Work


class NotChecked(Exception):
    """The draft is saved, and no check is used up."""


class NoChecksLeft(NotChecked):
    pass


class NothingToCheck(NotChecked):
    pass


def checks_left(work: Work, draft: Draft | None) -> int | None:
    allowed = work.allocation.assignment.checks_allowed
    return None if allowed is None else max(0, allowed - (draft.checks_used if draft else 0))


def takes_a_check(work: Work, draft: Draft) -> bool:
    """False for the answers that were checked last, even if the unreadable ones are retyped. Raises NotChecked."""
    if not (work.can_be_marked and any(map(_has_readable_answer, work.answer_sheets))):
        raise NothingToCheck
    if _is_repeated(work, draft.checked):
        return False
    if checks_left(work, draft) == 0:
        raise NoChecksLeft
    return True


def _has_readable_answer(sheet: AnswerSheet) -> bool:
    return any(text.strip() and key not in sheet.reading.errors for key, text in sheet.typed.items())


def _is_repeated(work: Work, checked: Mapping[str, Any]) -> bool:
    sheets = work.answer_sheets
    if checked.get("basis") != [sheet.basis for sheet in sheets]:
        return False
    unreadable = checked.get("unreadable") or [[] for _sheet in sheets]
    return all(
        then.get(key) == text or key in retyped
        for sheet, then, retyped in zip(sheets, checked["answers"], unreadable, strict=True)
        for key, text in sheet.typed.items()
    )


def check(work: Work, seen: Seen) -> None:
    """Asking again about the same answers is free. Raises NotChecked, and what `save_draft` raises."""
    refusal: NotChecked | None = None
    with transaction.atomic():
        draft = save_draft(work, seen)
        try:
            draft.checks_used += takes_a_check(work, draft)
            record_marks(work, draft)
        except NotChecked as error:
            refusal = error
    if refusal:
        raise refusal


def stored_marks(work: Work) -> list[dict[str, list[str]]]:
    return [{key: mark.to_json() for key, mark in sheet.marks.items()} for sheet in work.answer_sheets]


def score_of(work: Work) -> int | None:
    marks = [mark for sheet in work.answer_sheets for mark in sheet.marks.values()]
    return score(marks, handout_costs=work.allocation.assignment.handout_costs) if marks else None


def as_checked(work: Work) -> dict[str, object]:
    sheets = work.answer_sheets
    return {
        "basis": [each.basis for each in sheets],
        "answers": [each.typed for each in sheets],
        "marks": stored_marks(work),
        "unreadable": [list(each.reading.errors) for each in sheets],
    }


def record_marks(work: Work, draft: Draft) -> None:
    """For the student's page, and for the teacher's page of common mistakes. The work must be locked."""
    found = {
        (sheet.task.index, key, slip)
        for sheet in work.answer_sheets
        for key, mark in sheet.marks.items()
        if mark.is_mistake and not mark.unreadable
        for slip in [each.key for each in mark.made] or [""]
    }
    draft.checked, draft.mistakes = as_checked(work), sorted(found | set(map(tuple, draft.mistakes)))
    draft.save(update_fields=["checks_used", "checked", "mistakes"])


def record_submitted_marks(work: Work, draft: Draft) -> None:
    """Submitting marks the answers at no cost, so the last check is kept in case the report is taken back."""
    earlier = {name: part for name, part in draft.checked.items() if name != "earlier"}
    record_marks(work, draft)
    draft.checked["earlier"] = earlier
    draft.save(update_fields=["checked"])


def forget_submitted_marks(allocation: Allocation) -> None:
    for draft in Draft.objects.filter(allocation=allocation):
        draft.checked = draft.checked.get("earlier", {})
        draft.save(update_fields=["checked"])


def standing_marks(sheet: AnswerSheet, draft: Draft | None) -> dict[str, Mark]:
    """The marks of the last check, for the answers that are still as they were then."""
    index = sheet.task.index
    if not (draft and draft.checked and draft.checked["basis"][index] == sheet.basis):
        return {}
    then, marks = draft.checked["answers"][index], draft.checked["marks"][index]
    return {key: Mark.from_json(mark) for key, mark in marks.items() if then.get(key) == sheet.typed.get(key)}
