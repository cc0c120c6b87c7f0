from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from calculations.measuring import USUAL_TOLERANCE
from rivetsite.accounts.models import User
from rivetsite.courses.models.departments import Group
from rivetsite.courses.models.labs import Lab, Variant


class Assignment(models.Model):
    lab = models.ForeignKey(Lab, models.PROTECT, related_name="assignments")
    group = models.ForeignKey(Group, models.PROTECT, related_name="assignments")
    teacher = models.ForeignKey(
        User, models.PROTECT, verbose_name=_("Teacher on the title page"), related_name="assignments"
    )
    language = models.CharField(_("Language of the reports"), max_length=8, choices=settings.LANGUAGES, default="ru")
    created_at = models.DateTimeField(auto_now_add=True)
    archived = models.BooleanField(default=False)

    opens_at = models.DateTimeField(null=True, blank=True)
    deadline = models.DateTimeField(null=True, blank=True)
    late_allowed = models.BooleanField(
        _("Take late work, marked as late"),
        default=True,
        help_text=_("A report that you have returned can be sent again after the deadline in any case."),
    )
    measuring_tolerance = models.FloatField(
        _("Measuring tolerance, %"),
        default=USUAL_TOLERANCE,
        validators=[MinValueValidator(0), MaxValueValidator(20)],
        help_text=_("Of the true size, and never under 0.1 mm. Counts must be exact."),
    )

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["lab", "group"], name="lab_assigned_to_group_once")]

    def __str__(self) -> str:
        return f"{self.lab.heading}, {self.group}"

    @property
    def is_over(self) -> bool:
        return self.archived or self.group.archived


class Allocation(models.Model):
    """One student's piece of work: their variant of an assignment."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="allocations")
    student = models.ForeignKey(User, models.PROTECT, related_name="allocations")
    variant = models.ForeignKey(Variant, models.PROTECT, related_name="allocations")
    extended_until = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["assignment", "student"], name="one_variant_per_student")]

    def __str__(self) -> str:
        return f"{self.student}, {self.variant}"


class News(models.Model):
    """Kept until the student opens the work."""

    class Kind(models.TextChoices):
        ASSIGNED = "assigned", _("You have a new assignment")
        VARIANT = "variant", _("Your variant has changed")
        DEADLINE = "deadline", _("The deadline has changed")
        RETURNED = "returned", _("Your report was returned for correction")
        ACCEPTED = "accepted", _("Your report was accepted")
        WITHDRAWN = "withdrawn", _("The teacher has withdrawn a decision")

    allocation = models.ForeignKey(Allocation, models.CASCADE, related_name="news")
    kind = models.CharField(max_length=10, choices=Kind)
    made_at = models.DateTimeField(auto_now_add=True)
    to_mail = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["id"], condition=models.Q(to_mail=True), name="news_to_mail")]

    def __str__(self) -> str:
        return self.get_kind_display()
