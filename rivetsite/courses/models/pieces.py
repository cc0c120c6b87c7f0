from django.db import models
from django.utils.translation import gettext

from rivetsite.courses.models.departments import Department

UNKNOWN = "?"
"""Stands for a true size that nobody has entered. The median of the students' measurements is used instead."""


class Piece(models.Model):
    """A real specimen on the department's shelf. Every variant that uses it holds a copy of its values."""

    department = models.ForeignKey(Department, models.PROTECT, related_name="pieces")
    # What it is a specimen of, whatever the revision of a handout. It serves every lab of that kind.
    kind = models.CharField(max_length=1000)
    number = models.PositiveSmallIntegerField()
    note = models.CharField(max_length=100, blank=True)
    # The keys of the problems that have something to measure, and for each the values as typed.
    problems = models.JSONField()
    values = models.JSONField()
    archived = models.BooleanField(default=False)
    # Raised by every edit, so that a save from a stale page can be told.
    revision = models.PositiveIntegerField(default=1, editable=False)

    class Meta:
        ordering = ["archived", "number", "pk"]
        constraints = [models.UniqueConstraint(fields=["department", "kind", "number"], name="piece_number_unique")]

    def __str__(self) -> str:
        return gettext("Specimen No.\u00a0%(number)s") % {"number": self.number}
