"""People who sign in."""

from collections.abc import Collection
from typing import Any, Self

from django.conf import settings
from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.namesakes import FirstWord, clashes, expect


def fold(text: str) -> str:
    """A key for search and order: SQLite ignores case in ASCII only, and sorts Ё before А."""
    return " ".join(text.casefold().replace("ё", "е").split())


class User(AbstractUser):
    class Role(models.TextChoices):
        STUDENT = "student", _("Student")
        TEACHER = "teacher", _("Teacher")
        ADMIN = "admin", _("Department admin")

    role = models.CharField(max_length=10, choices=Role, default=Role.STUDENT)
    middle_name = models.CharField(max_length=150, blank=True)
    # What Moodle calls "ID number": often the number of the record book.
    id_number = models.CharField(max_length=100, blank=True)
    # Blank until the person chooses one.
    language = models.CharField(max_length=8, choices=settings.LANGUAGES, blank=True)
    name_key = models.TextField(editable=False, blank=True)
    is_demo = models.BooleanField(default=False, editable=False)
    # All that named the person is gone. The row stays, since others' work refers to it.
    is_erased = models.BooleanField(default=False, editable=False)
    # Another system vouches for the person, so they need no password.
    signs_in_elsewhere = models.BooleanField(default=False, db_default=False, editable=False)

    class Meta:
        ordering = ["name_key", "pk"]
        indexes = [models.Index(FirstWord("name_key"), name="user_namesakes")]
        constraints = [
            models.CheckConstraint(condition=models.Q(role__in=["student", "teacher", "admin"]), name="user_role_known")
        ]

    def __str__(self) -> str:
        return self.full_name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.name_key = fold(self.full_name)
        if fields := kwargs.get("update_fields"):
            kwargs["update_fields"] = {*fields, "name_key"}
        super().save(*args, **kwargs)

    @classmethod
    def from_db(cls, db: str | None, field_names: Collection[str], values: Collection[Any]) -> Self:
        person = super().from_db(db, field_names, values)
        if "name_key" in field_names:
            expect(person.name_key)
        return person

    @property
    def awaits_code(self) -> bool:
        # No other system signs in an admin.
        return not self.has_usable_password() and (self.is_department_admin or not self.signs_in_elsewhere)

    @property
    def full_name(self) -> str:
        if self.is_erased:
            return str(_("Erased account"))
        return " ".join(filter(None, [self.last_name, self.first_name, self.middle_name])) or self.username

    @property
    def short_name(self) -> str:
        """Surname and initials: «Ёлкин П. И.»."""
        if not self.last_name:
            return self.full_name
        initials = [f"{name[0]}." for name in (self.first_name, self.middle_name) if name]
        return " ".join([self.last_name, *initials])

    @property
    def listed_name(self) -> str:
        """The full name, and the user name if another student has the same."""
        is_shared = self.is_student and self.pk in clashes(self.name_key)[0]
        return f"{self.full_name} ({self.username})" if is_shared else self.full_name

    @property
    def listed_short_name(self) -> str:
        """Surname and initials, unless they would fit another student too."""
        if not self.is_student or self.pk not in clashes(self.name_key)[1]:
            return self.short_name
        return f"{self.short_name} ({self.username})" if self.pk in clashes(self.name_key)[0] else self.full_name

    @property
    def is_student(self) -> bool:
        return self.role == self.Role.STUDENT

    @property
    def is_department_admin(self) -> bool:
        return self.role == self.Role.ADMIN

    @property
    def can_teach(self) -> bool:
        return self.role in (self.Role.TEACHER, self.Role.ADMIN)


class SignInCode(models.Model):
    user = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="+")
    nonce = models.CharField(max_length=32)
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
    mailed_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return str(self.user)


class SiteKey(models.Model):
    """The secret key of a site on PostgreSQL, where all its machines can read it. There is one row at most."""

    value = models.CharField(max_length=200)

    def __str__(self) -> str:
        return "The site's secret key"


class Letter(models.Model):
    """Waits for the worker. A reset's text is written only as it is sent, so its code is never stored."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    is_reset = models.BooleanField(default=False)
    subject = models.TextField(blank=True)
    text = models.TextField(blank=True)
    # What a reset is written from.
    site = models.TextField(blank=True)
    language = models.CharField(max_length=8, blank=True)
    tries = models.PositiveIntegerField(default=0)
    due = models.DateTimeField(default=timezone.now, db_index=True)
    expires_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user"], condition=models.Q(is_reset=True), name="one_waiting_reset")
        ]

    def __str__(self) -> str:
        return f"A letter to {self.user}"


class WorkerPulse(models.Model):
    """When a background worker was last at work. There is one row at most."""

    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"A worker at {self.seen_at}"


class LastBackup(models.Model):
    """When the `backup` command last succeeded, on any of the site's machines. There is one row at most."""

    made_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"The backup of {self.made_at}"
