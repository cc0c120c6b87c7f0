"""Adding and removing notes, and who is told of them."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet, prefetch_related_objects
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.accounts.prepared import PreparedFor
from rivetsite.courses.models import Allocation, News
from rivetsite.courses.news import announce
from rivetsite.submissions.access import attempts_for
from rivetsite.submissions.drafts import lock
from rivetsite.submissions.margins.places import places_of
from rivetsite.submissions.models import Attempt, MarginNote
from rivetsite.submissions.snapshots.storing import shown_of
from rivetsite.submissions.work import length_error

MOST_REPLIES_SHOWN = 50
MAX_NOTE_LENGTH = 2000
MOST_NOTES = 200
"""On one work, for the teachers and for the students each."""


def notes_on(allocation: Allocation | int) -> QuerySet[MarginNote]:
    return MarginNote.objects.filter(attempt__allocation=allocation)


def add_note(attempt: Attempt, author: User, place: str, text: str) -> None:
    """A teacher's comment, or a student's reply to one. Raises ValidationError."""
    text, by_teacher = text.strip(), author.can_teach
    if error := length_error(text, MAX_NOTE_LENGTH) if text else _("Write the comment first."):
        raise ValidationError(error)
    may_start = by_teacher and place in places_of(attempt, shown_of(attempt))
    with transaction.atomic():
        lock(attempt.allocation)
        notes = notes_on(attempt.allocation)
        last = notes.filter(place=place).last()
        if last is None and not may_start:
            missing = _("Choose a step or field of this report.") if by_teacher else _("The comment has been removed.")
            raise ValidationError(missing)
        if last and (last.author_id, last.text) == (author.pk, text):
            return  # The same form, sent twice.
        if notes.filter(by_teacher=by_teacher).count() >= MOST_NOTES:
            raise ValidationError(_("One work takes at most %(limit)d comments.") % {"limit": MOST_NOTES})
        attempt.margin_notes.create(place=place, author=author, by_teacher=by_teacher, text=text, unread=not by_teacher)
        if by_teacher:
            announce([attempt.allocation], News.Kind.COMMENTED)


@transaction.atomic
def remove_note(attempt: Attempt, teacher: User, pk: int) -> None:
    """A teacher's own, while nothing follows it."""
    lock(attempt.allocation)
    notes = notes_on(attempt.allocation)
    if note := notes.filter(pk=pk, author=teacher, by_teacher=True).first():
        if notes.filter(place=note.place, pk__gt=pk).exists():
            raise ValidationError(_("This comment has been answered, so it stays."))
        note.delete()


# Asked note by note, so that the cost does not grow with the attempts of earlier terms.
_UNREAD = PreparedFor(
    lambda teacher: MarginNote.objects.filter(
        Exists(attempts_for(teacher).filter(pk=OuterRef("attempt"))), unread=True
    )[:MOST_REPLIES_SHOWN]
)


def unread_replies(teacher: User) -> list[MarginNote]:
    replies = _UNREAD.all(teacher)
    prefetch_related_objects(replies, "author", "attempt__allocation__assignment__lab")
    return replies
