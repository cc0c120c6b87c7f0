"""A teacher's decision on an attempt. Each names the revision it was made on, so a stale page changes nothing."""

from collections.abc import Container, Iterable
from contextlib import suppress

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.grading import GRADES, grade_for_score, read_grade
from rivetsite.courses.models import News
from rivetsite.courses.news import announce
from rivetsite.submissions.drafts import lock
from rivetsite.submissions.models import Attempt, Decision, State
from rivetsite.submissions.results.hints import outlying_among
from rivetsite.submissions.work import length_error

NEWS: dict[str, News.Kind] = {
    State.ACCEPTED: News.Kind.ACCEPTED,
    State.RETURNED: News.Kind.RETURNED,
    State.SUBMITTED: News.Kind.WITHDRAWN,
}


class AlreadyDecided(Exception):
    def __init__(self, decision: Decision) -> None:
        self.decision = decision


def scale_of(attempt: Attempt) -> str:
    return attempt.allocation.assignment.group.department.grading_scale


def suggested_grade(attempt: Attempt, scale: str, outliers: Container[int] | None = None) -> int | None:
    """A list passes the ids of its outliers, so that they are not looked for row by row."""
    if attempt.score is not None:
        return grade_for_score(scale, attempt.score)
    outliers = outlying_among([attempt]) if outliers is None else outliers
    return GRADES[scale][-1] if attempt.clean_work and attempt.pk not in outliers else None


def accept(attempt: Attempt, teacher: User, typed_grade: str, comment: str = "", revision: int = 0) -> Decision:
    """Raises AlreadyDecided, or a ValidationError keyed by field."""
    scale = scale_of(attempt)
    try:
        grade = read_grade(scale, typed_grade)
    except ValidationError as error:
        raise ValidationError({"grade": error}) from None
    decision = Decision(teacher=teacher, state=State.ACCEPTED, grade=grade, scale=scale, comment=comment.strip())
    return _record(attempt, decision, revision)


def send_back(attempt: Attempt, teacher: User, comment: str, revision: int = 0) -> Decision:
    """Raises as `accept` does."""
    if not comment.strip():
        raise ValidationError({"comment": _("To return the report, say what the student must correct.")})
    return _record(attempt, Decision(teacher=teacher, state=State.RETURNED, comment=comment.strip()), revision)


def withdraw(attempt: Attempt, teacher: User, comment: str, revision: int) -> Decision:
    """Puts the attempt back in the queue. The decision and its withdrawal both stay on the record."""
    return _record(attempt, Decision(teacher=teacher, state=State.SUBMITTED, comment=comment.strip()), revision)


def accept_clean(attempts: Iterable[tuple[Attempt, int]], teacher: User, typed_grade: str) -> int:
    """Takes attempts with the revisions that the page showed. Returns how many were accepted."""
    listed, accepted = list(attempts), 0
    # Reports that have come in since the page was shown may have made one of these an outlier.
    outliers = outlying_among(attempt for attempt, _revision in listed)
    for attempt, revision in listed:
        if attempt.clean_work and attempt.pk not in outliers:
            with suppress(AlreadyDecided):
                accept(attempt, teacher, typed_grade, revision=revision)
                accepted += 1
    return accepted


@transaction.atomic
def _record(attempt: Attempt, decision: Decision, revision: int) -> Decision:
    if error := length_error(decision.comment):
        raise ValidationError({"comment": error})
    lock(attempt.allocation)
    withdrawal = decision.state == State.SUBMITTED
    if withdrawal and attempt.allocation.attempts.filter(number__gt=attempt.number).exists():
        raise ValidationError({"comment": _("The student has sent a newer attempt, so this decision stands.")})
    as_seen = Attempt.objects.filter(pk=attempt.pk, revision=revision)
    open_to_it = as_seen.exclude(state=State.SUBMITTED) if withdrawal else as_seen.filter(state=State.SUBMITTED)
    last = attempt.decisions.order_by("pk").last()
    if open_to_it.update(state=decision.state, grade=decision.grade, scale=decision.scale, revision=F("revision") + 1):
        decision.attempt, decision.replaces = attempt, last
        decision.save()
        attempt.allocation.news.filter(kind__in=NEWS.values()).delete()
        announce([attempt.allocation], NEWS[decision.state])
        return decision
    if last is None:
        raise ValidationError({"comment": _("This page is out of date. Check the report and decide again.")})
    # The same form sent twice is one decision, not a clash.
    if all(getattr(last, name) == getattr(decision, name) for name in ("teacher_id", "state", "grade", "comment")):
        return last
    raise AlreadyDecided(last)
