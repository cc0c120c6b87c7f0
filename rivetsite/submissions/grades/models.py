from typing import Any

from django.db import models
from django.db.models import Q
from django.utils.formats import date_format
from django.utils.translation import gettext, pgettext_lazy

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


class RulesChange(models.Model):
    """A change of an assignment's scale, pass mark or defence: each can change what its grades read as."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="rules_changes")
    teacher = models.ForeignKey(User, models.PROTECT, related_name="rules_changes")
    old = models.JSONField()
    new = models.JSONField()
    made_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.outcome

    @staticmethod
    def rules_of(assignment: Assignment) -> dict[str, Any]:
        return {"scale": assignment.grading_scale, "pass_mark": assignment.pass_mark, "defence": assignment.has_defence}

    @property
    def before(self) -> str:
        return _in_words(self.old)

    @property
    def outcome(self) -> str:
        return _in_words(self.new)


def _in_words(rules: dict[str, Any]) -> str:
    parts = [str(Scale(rules["scale"]).label), gettext("with a defence") if rules["defence"] else gettext("no defence")]
    if rules["scale"] == Scale.HUNDRED_POINT:
        parts.insert(1, gettext("pass mark %(mark)d") % {"mark": rules["pass_mark"]})
    return "; ".join(parts)
