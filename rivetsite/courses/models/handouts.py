import secrets

from django.db import models

from rivetsite.accounts.models import User
from rivetsite.courses.models.departments import Department

KEY_PREFIX = "handout-"


class StoredPicture(models.Model):
    """A figure or a photo, kept once under the digest of its bytes. Whoever refers to it decides who may see it."""

    digest = models.CharField(max_length=64, primary_key=True)
    content = models.BinaryField()
    stored_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.digest


class Handout(models.Model):
    """The working text, which may have errors. Labs use only its published revisions."""

    department = models.ForeignKey(Department, models.PROTECT, related_name="handouts")
    # No owner: the handout is in the department's bank.
    owner = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="own_handouts")
    title = models.CharField(max_length=300)
    source = models.TextField(blank=True)
    # The digest of each attached picture, by its file name.
    pictures = models.JSONField(default=dict)
    # Raised by every save, so that one from a stale page can be told.
    saves = models.PositiveIntegerField(default=0)
    saved_at = models.DateTimeField(auto_now=True)
    archived = models.BooleanField(default=False)

    class Meta:
        ordering = ["archived", "title", "pk"]

    def __str__(self) -> str:
        return self.title


def new_key() -> str:
    return KEY_PREFIX + secrets.token_hex(8)


class Revision(models.Model):
    """A published text. It never changes."""

    handout = models.ForeignKey(Handout, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    # Names its problem in a lab. Never reused, so a process may remember what it stands for.
    key = models.CharField(max_length=30, unique=True, default=new_key)
    source = models.TextField()
    pictures = models.JSONField(default=dict)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["handout", "number"], name="revision_number_unique")]

    def __str__(self) -> str:
        return f"{self.handout} ({self.number})"
