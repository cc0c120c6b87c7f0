import secrets
from typing import Any, TypeVar

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from calculations.marking import marks
from calculations.measuring import USUAL_TOLERANCE
from calculations.problem import Problem
from calculations.problems import all_problems
from rivetsite.accounts.models import User
from rivetsite.courses.grading import USUAL_PASS_MARK, Scale
from rivetsite.courses.models.departments import Group
from rivetsite.courses.models.labs import Lab, Variant
from rivetsite.courses.models.pieces import Piece
from rivetsite.courses.models.teams import Team


def new_seed() -> int:
    return secrets.randbits(31)


class Assignment(models.Model):
    class Specimen(models.TextChoices):
        REAL = "real", _("A real specimen, or none if the lab gives every value")
        BROWSER = "browser", _("On the screen, with a caliper and a ruler")
        PAPER = "paper", _("A drawing to print and measure")
        NOTHING = "nothing", _("Nothing: the variant gives every size")

    lab = models.ForeignKey(Lab, models.PROTECT, related_name="assignments")
    group = models.ForeignKey(Group, models.PROTECT, related_name="assignments")
    teacher = models.ForeignKey(
        User, models.PROTECT, verbose_name=_("Teacher on the title page"), related_name="assignments"
    )
    language = models.CharField(_("Language of the reports"), max_length=8, choices=settings.LANGUAGES, default="ru")
    created_at = models.DateTimeField(auto_now_add=True)
    archived = models.BooleanField(default=False)
    # It holds work that students brought from another group. The rest of the group has not been given the lab.
    brought = models.BooleanField(default=False, editable=False)
    # The lab's problem keys as they were before a handout got a new revision. Empty while it follows the lab.
    kept_problems = models.JSONField(default=list, editable=False)
    # The versions above 1 that its problems had when it was handed out, by key.
    problem_versions = models.JSONField(default=dict, editable=False)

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
    specimen = models.CharField(_("What students measure"), max_length=10, choices=Specimen, default=Specimen.REAL)
    vernier = models.FloatField(
        _("Vernier of the caliper on the screen"), choices=[(0.1, _("0.1 mm")), (0.05, _("0.05 mm"))], default=0.1
    )
    scatter = models.BooleanField(
        _("Vary the sizes a little for each student"),
        default=True,
        help_text=_(
            "By up to 1.5 % of the variant's sizes, on the screen and on paper. The review shows each student's own."
        ),
    )
    remeasure = models.BooleanField(
        _("With a real specimen too, ask to measure again when a size is out of tolerance"), default=False
    )

    self_calculation = models.BooleanField(
        _("Students calculate for themselves"),
        default=False,
        help_text=_(
            "They type the results and write the conclusion. They see the right values once you accept the work."
        ),
    )
    answer_tolerance = models.FloatField(
        _("Tolerance of answers, %"),
        default=marks.USUAL_TOLERANCE,
        validators=[MinValueValidator(0.1), MaxValueValidator(20)],
    )
    checks_allowed = models.PositiveSmallIntegerField(
        _("How many times a student may have the answers checked"),
        null=True,
        blank=True,
        default=3,
        validators=[MaxValueValidator(999)],
        help_text=_("Leave it blank for no limit."),
    )
    handout_costs = models.BooleanField(_("Count a formula from a printed handout as a mistake"), default=False)

    # Blank follows the department, until the first grade fixes it.
    scale = models.CharField(_("Grading scale"), max_length=10, choices=Scale, blank=True)
    pass_mark = models.PositiveSmallIntegerField(
        _("Pass mark on the scale of 100"),
        default=USUAL_PASS_MARK,
        validators=[MinValueValidator(1), MaxValueValidator(100)],
    )
    has_defence = models.BooleanField(_("An oral defence follows the report"), default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["lab", "group"], name="lab_assigned_to_group_once")]

    def __str__(self) -> str:
        return f"{self.lab.heading}, {self.group}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self._state.adding and not self.problem_versions:
            self.problem_versions = {each.key: each.version for each in all_problems() if each.version > 1}
        super().save(*args, **kwargs)

    def unasked(self, problem: Problem) -> frozenset[str]:
        """The results and checks that are newer than the assignment. The report states them all the same."""
        return problem.added_after(self.problem_versions.get(problem.key, 1)) if self.pk else frozenset()

    @property
    def problems(self) -> list[str]:
        keys: list[str] = self.kept_problems or self.lab.problems
        return keys

    @property
    def is_behind(self) -> bool:
        """Its lab has moved on to a newer revision of a handout."""
        return bool(self.problems != self.lab.problems)

    @property
    def has_virtual_specimen(self) -> bool:
        return self.specimen in (self.Specimen.BROWSER, self.Specimen.PAPER)

    @property
    def grading_scale(self) -> str:
        return self.scale or self.group.department.grading_scale

    @property
    def is_over(self) -> bool:
        return self.archived or self.group.archived


# Generic, so that the type checker follows annotations.
_Row = TypeVar("_Row", bound=models.Model, covariant=True)


class AllocationQuerySet(models.QuerySet[_Row]):
    def units(self) -> "AllocationQuerySet[Allocation]":
        """The allocations that hold these students' drafts and attempts, each once."""
        return Allocation.objects.filter(pk__in=self.order_by().values(held_by=Coalesce("holder", "pk")))


class Allocation(models.Model):
    """One student's piece of work: their variant of an assignment."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="allocations")
    student = models.ForeignKey(User, models.PROTECT, related_name="allocations")
    variant = models.ForeignKey(Variant, models.PROTECT, related_name="allocations")
    extended_until = models.DateTimeField(null=True, blank=True)
    # Decides how this student's specimen differs from the variant's.
    seed = models.PositiveIntegerField(default=new_seed, editable=False)
    digital_readout = models.BooleanField(default=False)
    team = models.ForeignKey(Team, models.SET_NULL, null=True, blank=True, related_name="allocations")
    # In a team with one report, the member's allocation that holds the draft and attempts. Null for that member.
    holder = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="partners")
    # The subgroup's dates, copied here by `schedule.apply_subgroups` so that no list has to look them up.
    subgroup_opens_at = models.DateTimeField(null=True, editable=False)
    subgroup_deadline = models.DateTimeField(null=True, editable=False)

    objects = AllocationQuerySet.as_manager()
    # Of a unit that a member has opened: that member's own allocation.
    opened_as: "Allocation | None" = None

    class Meta:
        constraints = [models.UniqueConstraint(fields=["assignment", "student"], name="one_variant_per_student")]

    def __str__(self) -> str:
        return f"{self.student}, {self.variant}"

    @property
    def piece(self) -> Piece | None:
        """The specimen to take from the shelf."""
        return self.variant.piece if self.assignment.specimen == Assignment.Specimen.REAL else None

    @property
    def unit(self) -> "Allocation":
        """The allocation that holds this student's draft and attempts."""
        return self.holder or self

    @property
    def unit_id(self) -> int:
        return self.holder_id or self.pk

    @property
    def own(self) -> "Allocation":
        """That of the student who has the page open."""
        return self.opened_as or self

    @property
    def member_allocations(self) -> list["Allocation"]:
        """Of everybody whose work the unit is, by name."""
        unit = self.unit
        partners = unit.partners.all() if unit.team_id else ()
        return sorted([unit, *partners], key=lambda each: (each.student.name_key, each.pk))

    @property
    def members(self) -> list[User]:
        return [each.student for each in self.member_allocations]

    @property
    def names(self) -> str:
        return ", ".join(student.listed_name for student in self.members)


class News(models.Model):
    """Kept until the student opens the work."""

    class Kind(models.TextChoices):
        ASSIGNED = "assigned", _("You have a new assignment")
        VARIANT = "variant", _("Your variant has changed")
        HANDOUT = "handout", _("The handout has changed")
        DEADLINE = "deadline", _("The deadline has changed")
        RETURNED = "returned", _("Your report was returned for correction")
        ACCEPTED = "accepted", _("Your report was accepted")
        TEAM = "team", _("Your team has changed")
        GRADE = "grade", _("Your entry in the gradebook has changed")
        WITHDRAWN = "withdrawn", _("The teacher has withdrawn a decision")
        COMMENTED = "commented", _("The teacher has commented on your report")

    allocation = models.ForeignKey(Allocation, models.CASCADE, related_name="news")
    kind = models.CharField(max_length=10, choices=Kind)
    made_at = models.DateTimeField(auto_now_add=True)
    to_mail = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["id"], condition=models.Q(to_mail=True), name="news_to_mail")]

    def __str__(self) -> str:
        return self.get_kind_display()
