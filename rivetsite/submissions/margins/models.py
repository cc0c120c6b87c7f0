from django.db import models
from django.db.models import Q

from rivetsite.accounts.models import User


class MarginNote(models.Model):
    """The notes on one place of a work, over all its attempts, are one conversation. A teacher starts it."""

    attempt = models.ForeignKey("submissions.Attempt", models.PROTECT, related_name="margin_notes")
    # The name of a field of the work's form, or a step's anchor.
    place = models.CharField(max_length=1000)
    author = models.ForeignKey(User, models.PROTECT, related_name="margin_notes")
    by_teacher = models.BooleanField()
    text = models.TextField()
    made_at = models.DateTimeField(auto_now_add=True)
    # A student's reply that no teacher has opened yet.
    unread = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["id"], condition=Q(unread=True), name="margin_note_unread")]

    def __str__(self) -> str:
        return self.text
