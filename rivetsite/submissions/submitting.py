"""Turning a draft into a frozen attempt."""

from collections.abc import Iterable

from django.db import transaction
from django.urls import reverse

from reports.document import Report
from rivetsite.courses.models import Allocation
from rivetsite.courses.schedule import is_overdue
from rivetsite.submissions import turns
from rivetsite.submissions.checking import record_submitted_marks, score_of, stored_marks
from rivetsite.submissions.drafts import Seen, lock, save_draft
from rivetsite.submissions.models import Attempt, new_token
from rivetsite.submissions.pdfs import file_name
from rivetsite.submissions.progress import held_by, sent_by
from rivetsite.submissions.rechecking.judging import after_submission, needs_reading
from rivetsite.submissions.snapshots.storing import ensure_snapshot
from rivetsite.submissions.specimens import has_unknown_sizes
from rivetsite.submissions.work import Work


class Refused(Exception):
    """The work was not submitted, but is saved as the draft."""


class Incomplete(Refused):
    pass


class GivenChanged(Refused):
    """The student has not seen the values that the report would be made from."""


class AttemptOvertaken(Refused):
    """The page was opened before the last attempt, so the student has not seen why that was returned."""


class PastDeadline(Refused):
    """The deadline has passed and late work is not taken, or the assignment is archived."""


def _counted(sent: Iterable[Attempt], without: Attempt | None) -> list[Attempt]:
    """Newest first. An attempt that the student took back holds no place before the deadline."""
    return [each for each in sent if each.recalled_at is None and each != without]


def is_late(allocation: Allocation, without: Attempt | None = None, sent: Iterable[Attempt] | None = None) -> bool:
    """The first attempt decides: corrections that the teacher asks for take as long as they take.

    `sent` is `sent_by`, if the caller has it.
    """
    counted = _counted(sent_by(allocation) if sent is None else sent, without)
    return counted[-1].late if counted else is_overdue(allocation)


def is_closed(allocation: Allocation, without: Attempt | None = None) -> bool:
    assignment = allocation.assignment
    too_late = not assignment.late_allowed and is_overdue(allocation) and not _counted(sent_by(allocation), without)
    return assignment.is_over or too_late


def submit(work: Work, seen: Seen, site: str = "") -> tuple[Attempt, bool]:
    """The attempt, and whether it is new. Raises Refused, and what `save_draft` raises."""
    with turns.first():
        attempt, is_new = _store(work, seen, site)
    if is_new:
        # Writing the text takes longer than all the rest, and must not keep the database locked.
        ensure_snapshot(attempt)
        after_submission(attempt)
    return attempt, is_new


def _store(work: Work, seen: Seen, site: str) -> tuple[Attempt, bool]:
    _solve_ahead(work)
    with transaction.atomic():
        lock(work.allocation)
        earlier = {each.number: each for each in held_by(work.allocation)}
        sent = earlier.get(seen.attempt)
        if sent and not sent.recalled_at and _is_same(sent, work):
            sent.allocation = work.allocation
            return sent, False
        draft = save_draft(work, seen)
        refusal = _refusal(work, seen, len(earlier))
        if refusal is None:
            if work.is_own_calculation:
                record_submitted_marks(work, draft)
            return _freeze(work, seen.attempt, site), True
    # Outside the transaction, so that the draft stays saved.
    raise refusal


def _solve_ahead(work: Work) -> list[object]:
    """The work remembers these, so the database is not kept locked while they are found."""
    sheets, content = [task.sheet for task in work.tasks], work.content
    return [sheets, content, work.deviations, stored_marks(work) if work.can_be_printed else None]


def _is_same(attempt: Attempt, work: Work) -> bool:
    if attempt.typed != work.typed or not work.can_be_printed:
        return False
    return _students_part(attempt.report) == _students_part(work.report(draft=False))


def _students_part(report: Report) -> tuple[object, ...]:
    tasks = [(task.answers, task.writings, task.pictures) for task in report.tasks]
    return tasks, report.own_words, [text for _question, text in report.replies], report.appendix


def _refusal(work: Work, seen: Seen, attempts: int) -> Refused | None:
    if is_closed(work.allocation):
        return PastDeadline()
    if seen.attempt != attempts + 1:
        return AttemptOvertaken()
    if seen.given != work.given_digest:
        return GivenChanged()
    return None if work.is_complete else Incomplete()


def _freeze(work: Work, number: int, site: str) -> Attempt:
    sheets = [task.sheet for task in work.tasks if task.sheet]
    token, late = new_token(), is_late(work.allocation)
    report = work.report(draft=False, link=site + reverse("submissions:verify", args=[token]))
    authors = work.allocation.member_allocations
    students = [each.student for each in authors]
    attempt = work.allocation.attempts.create(
        number=number,
        typed=work.typed,
        variant=work.allocation.variant,
        variant_tasks=[task.typed for task in work.true_tasks],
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
        file_name=file_name(students[0], report, number, partners=students[1:]),
        student_short_name=", ".join(student.short_name for student in students)[:200],
        token=token,
        late=late,
        deviations=[list(each) for each in work.deviations],
        marks=stored_marks(work),
        score=score_of(work),
        clean_work=not (late or work.deviations or needs_reading(report) or has_unknown_sizes(work.true_tasks)),
    )
    if len(authors) > 1:
        attempt.authors.set(authors)
    return attempt
