"""Turning a draft into a frozen attempt."""

from django.db import transaction

from rivetsite.submissions.drafts import Seen, lock, save_draft
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.pdfs import file_name
from rivetsite.submissions.work import Work


class Refused(Exception):
    """The work was not submitted, but is saved as the draft."""


class Incomplete(Refused):
    pass


class GivenChanged(Refused):
    """The student has not seen the values that the report would be made from."""


class AttemptOvertaken(Refused):
    """The page was opened before the last attempt, so the student has not seen why that was returned."""


def submit(work: Work, seen: Seen) -> tuple[Attempt, bool]:
    """The attempt, and whether it is new. Raises Refused, and what `save_draft` raises."""
    with transaction.atomic():
        lock(work.allocation)
        sent = work.allocation.attempts.filter(number=seen.attempt).first()
        if sent and (sent.typed, sent.report.own_words) == (work.typed, work.own_words.strip()):
            return sent, False
        save_draft(work, seen)
        refusal = _refusal(work, seen)
        if refusal is None:
            return _freeze(work, seen.attempt), True
    # Outside the transaction, so that the draft stays saved.
    raise refusal


def _refusal(work: Work, seen: Seen) -> Refused | None:
    if seen.attempt != work.allocation.attempts.count() + 1:
        return AttemptOvertaken()
    if seen.given != work.given_digest:
        return GivenChanged()
    return None if work.is_complete else Incomplete()


def _freeze(work: Work, number: int) -> Attempt:
    sheets = [task.sheet for task in work.tasks if task.sheet]
    report = work.report(draft=False)
    return work.allocation.attempts.create(
        number=number,
        typed=work.typed,
        variant=work.allocation.variant,
        variant_tasks=work.allocation.variant.tasks,
        report_data=report.to_json(),
        outcomes=[
            {
                "problem": each.problem.key,
                "version": each.problem.version,
                "results": each.results,
                "checks": each.checks,
            }
            for each in sheets
        ],
        holds=all(sheet.holds for sheet in sheets),
        file_name=file_name(work.allocation.student, report, number),
    )
