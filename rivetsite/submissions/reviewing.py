"""A teacher's decision on an attempt. Each names the revision it was made on, so a stale page changes nothing."""

import hashlib
from collections.abc import Container, Iterable
from contextlib import suppress

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.grading import GRADES, Grade, grade_for_score, is_pass, read_grade
from rivetsite.courses.models import Assignment
from rivetsite.submissions.grades.models import GradeEntry
from rivetsite.submissions.grades.standings import entries_of, standings
from rivetsite.submissions.grades.writing import NEWS as NEWS
from rivetsite.submissions.grades.writing import AlreadyDecided as AlreadyDecided
from rivetsite.submissions.grades.writing import decide, decision_for, grade_from
from rivetsite.submissions.models import Attempt, Decision, State
from rivetsite.submissions.rechecking.findings import Findings
from rivetsite.submissions.results.hints import outlying_among


def scale_of(attempt: Attempt) -> str:
    return attempt.allocation.assignment.grading_scale


def check_scale(attempt: Attempt, seen: str | None) -> None:
    """A 5 picked on one scale must not be read on another."""
    if seen and seen != scale_of(attempt):
        raise ValidationError({"grade": _("The scale has changed while your page was open. Give the grade again.")})


def corrections_digest(attempt: Attempt) -> str:
    """Not the attempt's revision: raising that would stop the student from withdrawing the report."""
    corrected = Findings.of(attempt).corrected
    return hashlib.sha256(repr(corrected).encode()).hexdigest()[:16]


def check_corrections(attempt: Attempt, seen: str | None) -> None:
    if seen and seen != corrections_digest(attempt):
        message = _("The variant was corrected while your page was open. Look at the report again, then decide.")
        raise ValidationError({"grade": message})


def suggested_grade(attempt: Attempt, scale: str, outliers: Container[int] | None = None) -> int | None:
    """A list passes the ids of its outliers, so that they are not looked for row by row."""
    if attempt.score is not None:
        return grade_for_score(scale, attempt.score)
    outliers = outlying_among([attempt]) if outliers is None else outliers
    return GRADES[scale][-1] if attempt.clean_work and attempt.pk not in outliers else None


def accept(attempt: Attempt, teacher: User, typed_grade: str, comment: str = "", revision: int = 0) -> Decision:
    """A failing grade returns the report instead. Raises AlreadyDecided, or a ValidationError keyed by field."""
    try:
        grade = grade_from(attempt.allocation.assignment, typed_grade)
    except ValidationError as error:
        raise ValidationError({"grade": error}) from None
    return decide(attempt, decision_for(grade, teacher, comment), revision)


def send_back(attempt: Attempt, teacher: User, comment: str, revision: int = 0) -> Decision:
    """Raises as `accept` does."""
    if not comment.strip():
        raise ValidationError({"comment": _("To return the report, say what the student must correct.")})
    return decide(attempt, Decision(teacher=teacher, state=State.RETURNED, comment=comment.strip()), revision)


def withdraw(attempt: Attempt, teacher: User, comment: str, revision: int) -> Decision:
    """Puts the attempt back in the queue. The decision and its withdrawal both stay on the record."""
    return decide(attempt, Decision(teacher=teacher, state=State.SUBMITTED, comment=comment.strip()), revision)


def accept_clean(attempts: Iterable[tuple[Attempt, int]], teacher: User, typed_grade: str) -> int:
    """Takes attempts with the revisions that the page showed. Returns how many were accepted.

    The grade is on the department's scale, and each assignment gets its like on its own.
    """
    listed, accepted = list(attempts), 0
    # Reports that have come in since the page was shown may have made one of these an outlier.
    outliers = outlying_among(attempt for attempt, _revision in listed)
    for attempt, revision in listed:
        if attempt.clean_work and attempt.pk not in outliers:
            assignment = attempt.allocation.assignment
            grade = _usual_grade(assignment, typed_grade).on(assignment.grading_scale, assignment.pass_mark)
            # A grade, an absence or an excuse is not replaced unseen.
            if not entries_beside(attempt):
                with suppress(AlreadyDecided, ValidationError):
                    accept(attempt, teacher, grade.typed, revision=revision)
                    accepted += 1
    return accepted


def _usual_grade(assignment: Assignment, typed: str) -> Grade:
    scale = assignment.group.department.grading_scale
    stored = read_grade(scale, typed)
    return Grade(scale, stored, is_pass(scale, stored, assignment.pass_mark))


def entries_beside(attempt: Attempt) -> list[GradeEntry]:
    """What the gradebook holds for the report's authors, apart from the report's own grade."""
    assignment, authors = attempt.allocation.assignment, attempt.allocation.members
    if not entries_of([assignment], authors):
        return []
    found = standings([assignment], authors).values()
    return [entry for standing in found for entry in (standing.entry, standing.defence) if entry]
