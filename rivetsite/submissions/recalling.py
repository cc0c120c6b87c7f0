"""A student takes back a report that no teacher has touched. For deadlines and checks it is then as if never sent."""

from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from rivetsite.accounts.prepared import PreparedValues
from rivetsite.submissions.checking import forget_submitted_marks
from rivetsite.submissions.drafts import lock
from rivetsite.submissions.models import Attempt, MarginNote, State
from rivetsite.submissions.progress import held_by
from rivetsite.submissions.snapshots.solving import is_available
from rivetsite.submissions.submitting import is_closed, is_late

MOST_RECALLS = 3
"""Of one work: every attempt is kept, with its PDF."""

_TEACHERS_NOTES = PreparedValues(lambda pk: MarginNote.objects.filter(attempt=pk, by_teacher=True).values_list("pk"))


def why_not_recall(attempt: Attempt, sent: Sequence[Attempt] | None = None) -> str:
    """Blank if it may be taken back. `sent` is `sent_by`, if the caller has it."""
    work = attempt.allocation
    # A decision counts even when withdrawn: while it stood, the student may have seen the right values.
    if attempt.state != State.SUBMITTED or attempt.revision or _TEACHERS_NOTES.all(attempt.pk):
        return _("The teacher has begun to review this report, so it cannot be withdrawn.")
    if is_closed(work, without=attempt) or not is_available(work.assignment):
        return _("Reports are no longer taken, so this one cannot be withdrawn: you could not send it again.")
    if sum(bool(each.recalled_at) for each in held_by(work, sent)) >= MOST_RECALLS:
        message = _("A report can be withdrawn at most %(limit)d times. Ask your teacher to return it.")
        return message % {"limit": MOST_RECALLS}
    return ""


def would_turn_late(attempt: Attempt, sent: Sequence[Attempt] | None = None) -> bool:
    return not attempt.late and is_late(attempt.allocation, attempt, sent)


@transaction.atomic
def recall(attempt: Attempt, *, accepts_lateness: bool) -> None:
    """Raises ValidationError. Decisions and comments queue on the same lock, so only one of the two sides wins."""
    lock(attempt.allocation)
    attempt.refresh_from_db(fields=["state", "revision", "recalled_at"])
    if attempt.recalled_at:
        return
    if reason := why_not_recall(attempt):
        raise ValidationError(reason)
    if would_turn_late(attempt) and not accepts_lateness:
        raise ValidationError(_("Not withdrawn: the deadline has passed, so a new report would be marked as late."))
    Attempt.objects.filter(pk=attempt.pk).update(
        state=State.RETURNED, recalled_at=timezone.now(), revision=F("revision") + 1
    )
    forget_submitted_marks(attempt.allocation)
