"""Students who work together on a lab, and the parts of a group that come on different days."""

from django.db import models
from django.utils.translation import gettext, pgettext_lazy

from rivetsite.accounts.models import User
from rivetsite.courses.models.departments import Group


class Team(models.Model):
    """Its members are the allocations that name it. They have one variant."""

    class Sharing(models.TextChoices):
        REPORT = "report", pgettext_lazy("team", "One report with all the names")
        MEASUREMENTS = "measurements", pgettext_lazy("team", "Shared measurements, and a report from each")

    assignment = models.ForeignKey("courses.Assignment", models.CASCADE, related_name="teams")
    number = models.PositiveSmallIntegerField()
    sharing = models.CharField(max_length=12, choices=Sharing, default=Sharing.REPORT)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["assignment", "number"], name="team_number_unique")]

    def __str__(self) -> str:
        return gettext("Team %(number)d") % {"number": self.number}

    @property
    def short_names(self) -> str:
        """Lists prefetch `allocations__student`."""
        students = sorted((each.student for each in self.allocations.all()), key=lambda student: student.name_key)
        return ", ".join(student.listed_short_name for student in students)

    @property
    def has_one_report(self) -> bool:
        return self.sharing == self.Sharing.REPORT


class Subgroup(models.Model):
    group = models.ForeignKey(Group, models.CASCADE, related_name="subgroups")
    number = models.PositiveSmallIntegerField()
    students = models.ManyToManyField(User, related_name="subgroups")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["group", "number"], name="subgroup_number_unique")]

    def __str__(self) -> str:
        return gettext("Subgroup %(number)d") % {"number": self.number}


class SubgroupDates(models.Model):
    """A blank date is the assignment's."""

    assignment = models.ForeignKey("courses.Assignment", models.CASCADE, related_name="subgroup_dates")
    subgroup = models.ForeignKey(Subgroup, models.CASCADE, related_name="dates")
    opens_at = models.DateTimeField(null=True, blank=True)
    deadline = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["subgroup__number"]
        constraints = [models.UniqueConstraint(fields=["assignment", "subgroup"], name="subgroup_dated_once")]

    def __str__(self) -> str:
        return str(self.subgroup)
