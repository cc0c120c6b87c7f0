from django.db import models
from django.db.models import Q
from django.utils.formats import date_format
from django.utils.translation import pgettext_lazy

from rivetsite.accounts.models import User
from rivetsite.courses.grading import Grade, Scale
from rivetsite.courses.models import Assignment


class GradeEntry(models.Model):
    """What a teacher has written in the gradebook for one student. Rows are only added: the last of its stage counts.

    It names no allocation, since work on paper needs no variant.
    """

    class Kind(models.TextChoices):
        GRADE = "grade", pgettext_lazy("standing", "Grade")
        ABSENT = "absent", pgettext_lazy("standing", "Absent")
        EXCUSED = "excused", pgettext_lazy("standing", "Excused")
        CLEARED = "cleared", pgettext_lazy("standing", "Entry removed")

    assignment = models.ForeignKey(Assignment, models.PROTECT, related_name="grade_entries")
    student = models.ForeignKey(User, models.PROTECT, related_name="grade_entries")
    teacher = models.ForeignKey(User, models.PROTECT, related_name="written_grade_entries")
    replaces = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    # The decision whose grade the student had until this entry: the team's, as a rule.
    overrides = models.ForeignKey("submissions.Decision", models.SET_NULL, null=True, related_name="+")
    at_defence = models.BooleanField(default=False)
    held_on = models.DateField(null=True, blank=True)
    kind = models.CharField(max_length=10, choices=Kind)
    grade = models.PositiveSmallIntegerField(null=True, blank=True)
    scale = models.CharField(max_length=10, choices=Scale, blank=True)
    passed = models.BooleanField(default=False)
    comment = models.TextField(blank=True)
    made_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(kind="grade", grade__isnull=False) | ~Q(kind="grade") & Q(grade=None),
                name="entry_graded_when_grade",
            )
        ]

    def __str__(self) -> str:
        return self.outcome

    @property
    def given(self) -> Grade | None:
        return None if self.grade is None else Grade(self.scale, self.grade, self.passed)

    @property
    def outcome(self) -> str:
        what = str(self.given or self.get_kind_display())
        if not self.at_defence:
            return f"{self.get_kind_display()}: {what}" if self.given else what
        day = f" {date_format(self.held_on, 'j E Y')}" if self.held_on else ""
        return f"{pgettext_lazy('standing', 'Defence')}{day}: {what}"
