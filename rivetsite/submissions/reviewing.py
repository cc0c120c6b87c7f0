"""A teacher's decision on an attempt."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.grading import read_grade
from rivetsite.submissions.models import Attempt, Decision, State
from rivetsite.submissions.work import length_error


class AlreadyDecided(Exception):
    def __init__(self, decision: Decision) -> None:
        self.decision = decision


def scale_of(attempt: Attempt) -> str:
    return attempt.allocation.assignment.group.department.grading_scale


def accept(attempt: Attempt, teacher: User, typed_grade: str, comment: str = "") -> Decision:
    """Raises AlreadyDecided, or a ValidationError keyed by field."""
    scale = scale_of(attempt)
    try:
        grade = read_grade(scale, typed_grade)
    except ValidationError as error:
        raise ValidationError({"grade": error}) from None
    return _record(
        Decision(
            attempt=attempt, teacher=teacher, state=State.ACCEPTED, grade=grade, scale=scale, comment=comment.strip()
        )
    )


def send_back(attempt: Attempt, teacher: User, comment: str) -> Decision:
    """Raises as `accept` does."""
    if not comment.strip():
        raise ValidationError({"comment": _("To return the report, say what the student must correct.")})
    return _record(Decision(attempt=attempt, teacher=teacher, state=State.RETURNED, comment=comment.strip()))


@transaction.atomic
def _record(decision: Decision) -> Decision:
    if error := length_error(decision.comment):
        raise ValidationError({"comment": error})
    waiting = Attempt.objects.filter(pk=decision.attempt_id, state=State.SUBMITTED)
    if waiting.update(state=decision.state, grade=decision.grade, scale=decision.scale):
        decision.save()
        return decision
    earlier = Decision.objects.filter(attempt=decision.attempt_id).latest("pk")
    # The same form sent twice is one decision, not a clash.
    if all(getattr(earlier, name) == getattr(decision, name) for name in ("teacher_id", "state", "grade", "comment")):
        return earlier
    raise AlreadyDecided(earlier)
