"""What a department teaches, and to whom."""

import zoneinfo

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import User
from rivetsite.courses.grading import Scale


def validate_time_zone(name: str) -> None:
    if name not in zoneinfo.available_timezones():
        raise ValidationError(gettext("Unknown time zone. Use a name such as Europe/Moscow."))


class Department(models.Model):
    name = models.CharField(max_length=300)
    ministry = models.CharField(max_length=300, blank=True)
    university = models.CharField(max_length=500, blank=True)
    city = models.CharField(max_length=100, blank=True)
    discipline = models.CharField(max_length=200, blank=True)
    time_zone = models.CharField(max_length=64, default="Europe/Moscow", validators=[validate_time_zone])
    grading_scale = models.CharField(max_length=10, choices=Scale, default=Scale.FIVE_POINT)
    is_demo = models.BooleanField(default=False, editable=False)

    class Meta:
        constraints = [
            models.CheckConstraint(condition=models.Q(grading_scale__in=Scale.values), name="department_scale_known"),
            models.UniqueConstraint(fields=["is_demo"], condition=models.Q(is_demo=True), name="one_demo_department"),
        ]

    def __str__(self) -> str:
        return self.name


class Membership(models.Model):
    user = models.OneToOneField(User, models.CASCADE, related_name="membership")
    department = models.ForeignKey(Department, models.PROTECT, related_name="memberships")

    def __str__(self) -> str:
        return f"{self.user}, {self.department}"


class Group(models.Model):
    department = models.ForeignKey(Department, models.PROTECT, related_name="groups")
    name = models.CharField(max_length=50)
    teachers = models.ManyToManyField(User, related_name="taught_groups", blank=True)
    students = models.ManyToManyField(User, related_name="study_groups", blank=True)
    archived = models.BooleanField(default=False)

    class Meta:
        ordering = ["archived", "name", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["department", "name"], condition=models.Q(archived=False), name="group_name_unique"
            )
        ]

    def __str__(self) -> str:
        return self.name


class Lab(models.Model):
    class Kind(models.TextChoices):
        LAB = "lab", _("Laboratory work")
        PRACTICAL = "practical", _("Practical work")

    department = models.ForeignKey(Department, models.PROTECT, related_name="labs")
    # No owner: the lab is in the department's bank.
    owner = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="own_labs")
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.LAB)
    number = models.PositiveSmallIntegerField()
    title = models.CharField(max_length=300)
    title_en = models.CharField(max_length=300, blank=True)
    aim = models.TextField(blank=True)
    aim_en = models.TextField(blank=True)
    equipment = models.TextField(blank=True)
    equipment_en = models.TextField(blank=True)
    # Problem keys, in report order.
    problems = models.JSONField(default=list)
    archived = models.BooleanField(default=False)

    class Meta:
        ordering = ["archived", "kind", "number", "pk"]
        constraints = [models.CheckConstraint(condition=models.Q(kind__in=["lab", "practical"]), name="lab_kind_known")]

    def __str__(self) -> str:
        return f"{self.heading}. {self.local_title}"

    def text(self, field: str, language: str | None = None) -> str:
        """The title, aim or equipment in a language (by default the active one), or else the main text."""
        english = (language or get_language() or "").startswith("en")
        return str((english and getattr(self, f"{field}_en")) or getattr(self, field))

    @property
    def heading(self) -> str:
        return gettext("%(kind)s No.\u00a0%(number)d") % {"kind": self.get_kind_display(), "number": self.number}

    @property
    def local_title(self) -> str:
        return self.text("title")

    @property
    def local_aim(self) -> str:
        return self.text("aim")

    @property
    def local_equipment(self) -> str:
        return self.text("equipment")


class Variant(models.Model):
    lab = models.ForeignKey(Lab, models.PROTECT, related_name="variants")
    # No owner: the variant is in the department's bank.
    owner = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="own_variants")
    number = models.PositiveSmallIntegerField()
    # For each problem of the lab: given values and the specimen's true dimensions, as the teacher typed them.
    tasks = models.JSONField(default=list)
    archived = models.BooleanField(default=False)
    # Raised by every edit, so that a save from a stale page can be told.
    revision = models.PositiveIntegerField(default=1, editable=False)

    class Meta:
        ordering = ["archived", "number", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["lab", "owner", "number"], condition=models.Q(archived=False), name="own_variant_number_unique"
            ),
            models.UniqueConstraint(
                fields=["lab", "number"],
                condition=models.Q(archived=False, owner=None),
                name="bank_variant_number_unique",
            ),
        ]

    def __str__(self) -> str:
        return gettext("Variant %(number)s") % {"number": self.number}


class Assignment(models.Model):
    lab = models.ForeignKey(Lab, models.PROTECT, related_name="assignments")
    group = models.ForeignKey(Group, models.PROTECT, related_name="assignments")
    teacher = models.ForeignKey(User, models.PROTECT, related_name="assignments")
    language = models.CharField(max_length=8, choices=settings.LANGUAGES, default="ru")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["lab", "group"], name="lab_assigned_to_group_once")]

    def __str__(self) -> str:
        return f"{self.lab.heading}, {self.group}"


class Allocation(models.Model):
    """One student's piece of work: their variant of an assignment."""

    assignment = models.ForeignKey(Assignment, models.PROTECT, related_name="allocations")
    student = models.ForeignKey(User, models.PROTECT, related_name="allocations")
    variant = models.ForeignKey(Variant, models.PROTECT, related_name="allocations")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["assignment", "student"], name="one_variant_per_student")]

    def __str__(self) -> str:
        return f"{self.student}, {self.variant}"
