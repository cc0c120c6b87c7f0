"""Marking a student's answers on request, as many times as the teacher allows."""

from django.db import transaction

from calculations.marking.marks import Mark, score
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
    """False for the answers that were checked last. Raises NotChecked."""
    if not (work.can_be_marked and any(text.strip() for sheet in work.answer_sheets for text in sheet.typed.values())):
        raise NothingToCheck
    if draft.checked == as_checked(work):
        return False
    if checks_left(work, draft) == 0:
        raise NoChecksLeft
    return True


def check(work: Work, seen: Seen) -> None:
    """Asking again about the same answers is free. Raises NotChecked, and what `save_draft` raises."""
    refusal: NotChecked | None = None
    with transaction.atomic():
        draft = save_draft(work, seen)
        try:
            if takes_a_check(work, draft):
                draft.checks_used += 1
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
    }


def record_marks(work: Work, draft: Draft) -> None:
    """For the student's page, and for the teacher's page of common mistakes. The work must be locked."""
    found = {
        (sheet.task.index, key, mark.slips[0].key if mark.slips else "")
        for sheet in work.answer_sheets
        for key, mark in sheet.marks.items()
        if mark.is_mistake
    }
    draft.checked, draft.mistakes = as_checked(work), sorted(found | set(map(tuple, draft.mistakes)))
    draft.save(update_fields=["checks_used", "checked", "mistakes"])


def standing_marks(sheet: AnswerSheet, draft: Draft | None) -> dict[str, Mark]:
    """The marks of the last check, for the answers that are still as they were then."""
    index = sheet.task.index
    if not (draft and draft.checked and draft.checked["basis"][index] == sheet.basis):
        return {}
    then, marks = draft.checked["answers"][index], draft.checked["marks"][index]
    return {key: Mark.from_json(mark) for key, mark in marks.items() if then.get(key) == sheet.typed.get(key)}
