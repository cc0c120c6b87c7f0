import zoneinfo

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import User
from rivetsite.courses.grading import Scale


def validate_time_zone(name: str) -> None:
    if name not in zoneinfo.available_timezones():
        raise ValidationError(gettext("Unknown time zone. Use a name such as Europe/Moscow."))


class Department(models.Model):
    name = models.CharField(_("Name of the department"), max_length=300)
    ministry = models.CharField(_("Ministry"), max_length=300, blank=True)
    university = models.CharField(_("University"), max_length=500, blank=True)
    city = models.CharField(_("City"), max_length=100, blank=True)
    discipline = models.CharField(_("Discipline"), max_length=200, blank=True)
    time_zone = models.CharField(max_length=64, default="Europe/Moscow", validators=[validate_time_zone])
    grading_scale = models.CharField(
        _("Grading scale"),
        help_text=_("Grades already given keep their own scale."),
        max_length=10,
        choices=Scale,
        default=Scale.FIVE_POINT,
    )
    student_calculator = models.BooleanField(
        _("Students may use the calculator"),
        default=False,
        help_text=_("It solves any problem from typed values. Teachers always have it."),
    )
    is_demo = models.BooleanField(default=False, editable=False)

    class Meta:
        constraints = [
            models.CheckConstraint(condition=models.Q(grading_scale__in=Scale.values), name="department_scale_known"),
            models.UniqueConstraint(fields=["is_demo"], condition=models.Q(is_demo=True), name="one_demo_department"),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> zoneinfo.ZoneInfo:
        """The site's own, if this machine lacks the chosen one, as it may after a restore."""
        try:
            return zoneinfo.ZoneInfo(self.time_zone)
        except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
            return timezone.get_default_timezone()


class Membership(models.Model):
    user = models.OneToOneField(User, models.CASCADE, related_name="membership")
    department = models.ForeignKey(Department, models.PROTECT, related_name="memberships")

    def __str__(self) -> str:
        return f"{self.user}, {self.department}"


class Group(models.Model):
    department = models.ForeignKey(Department, models.PROTECT, related_name="groups")
    name = models.CharField(_("Name of the group"), max_length=50)
    teachers = models.ManyToManyField(User, verbose_name=_("Teachers"), related_name="taught_groups", blank=True)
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
