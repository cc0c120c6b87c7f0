from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import User
from rivetsite.courses.models.departments import Department
from rivetsite.courses.models.pieces import Piece
from rivetsite.courses.models.problems import find_problem, input_name
from rivetsite.courses.sources import LONGEST_LIST, sources_in


def in_language(model: models.Model, field: str, language: str | None = None) -> str:
    """A text in a language (by default the active one), or else the main text."""
    english = (language or get_language() or "").startswith("en")
    return str((english and getattr(model, f"{field}_en")) or getattr(model, field))


class Lab(models.Model):
    class Kind(models.TextChoices):
        LAB = "lab", _("Laboratory work")
        PRACTICAL = "practical", _("Practical work")

    department = models.ForeignKey(Department, models.PROTECT, related_name="labs")
    # No owner: the lab is in the department's bank.
    owner = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="own_labs")
    kind = models.CharField(_("Kind of work"), max_length=10, choices=Kind, default=Kind.LAB)
    number = models.PositiveSmallIntegerField(_("Number of the work"), validators=[MaxValueValidator(999)])
    title = models.CharField(_("Title of the work"), max_length=300)
    title_en = models.CharField(_("Title in English"), max_length=300, blank=True)
    aim = models.TextField(_("Aim"), max_length=2000, blank=True)
    aim_en = models.TextField(_("Aim in English"), max_length=2000, blank=True)
    equipment = models.TextField(_("Equipment"), max_length=1000, blank=True)
    equipment_en = models.TextField(_("Equipment in English"), max_length=1000, blank=True)
    sources = models.TextField(_("Sources"), max_length=LONGEST_LIST, blank=True, default="")
    # Problem keys, in report order.
    problems = models.JSONField(default=list)
    measured = models.BooleanField(
        _("Students measure the dimensions"),
        default=True,
        help_text=_("Untick it for a work with no specimen: the variant then gives every value."),
    )
    archived = models.BooleanField(default=False)

    class Meta:
        ordering = ["archived", "kind", "number", "pk"]
        constraints = [models.CheckConstraint(condition=models.Q(kind__in=["lab", "practical"]), name="lab_kind_known")]

    def __str__(self) -> str:
        return f"{self.heading}. {self.local_title}"

    def text(self, field: str, language: str | None = None) -> str:
        return in_language(self, field, language)

    @property
    def heading(self) -> str:
        return gettext("%(kind)s No.\u00a0%(number)d") % {"kind": self.get_kind_display(), "number": self.number}

    @property
    def brief_heading(self) -> str:
        """For the head of a narrow column."""
        form = gettext("Lab\u00a0%(number)d") if self.kind == self.Kind.LAB else gettext("Pr.\u00a0%(number)d")
        return form % {"number": self.number}

    @property
    def local_title(self) -> str:
        return self.text("title")

    @property
    def local_aim(self) -> str:
        return self.text("aim")

    @property
    def local_equipment(self) -> str:
        return self.text("equipment")

    @property
    def source_list(self) -> tuple[str, ...]:
        """The same in both languages: a source is cited in its own."""
        return sources_in(self.sources)


class Question(models.Model):
    class Kind(models.TextChoices):
        ORAL = "oral", _("Orally, at the defence")
        WRITTEN = "written", _("In writing, in the report")

    lab = models.ForeignKey(Lab, models.CASCADE, related_name="questions")
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.ORAL)
    text = models.TextField(max_length=500)
    text_en = models.TextField(max_length=500, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return in_language(self, "text")

    @property
    def is_written(self) -> bool:
        return self.kind == self.Kind.WRITTEN


class Variant(models.Model):
    lab = models.ForeignKey(Lab, models.CASCADE, related_name="variants")
    # No owner: the variant is in the department's bank.
    owner = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="own_variants")
    number = models.PositiveSmallIntegerField()
    # For each problem of the lab: given values and the specimen's true dimensions, as the teacher typed them.
    tasks = models.JSONField(default=list)
    piece = models.ForeignKey(Piece, models.PROTECT, null=True, blank=True, related_name="variants")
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


class Record(models.Model):
    """One change to a variant, or to who has it."""

    class Event(models.TextChoices):
        CREATED = "created", _("Variant created")
        RENUMBERED = "renumbered", _("Variant number")
        PIECE = "specimen", _("Specimen number")
        GIVEN = "given", _("Variant given")
        ARCHIVED = "archived", _("Variant archived")
        RESTORED = "restored", _("Variant restored")
        DELETED = "deleted", _("Variant deleted")

    department = models.ForeignKey(Department, models.PROTECT, related_name="records")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)
    lab = models.ForeignKey(Lab, models.SET_NULL, null=True, related_name="+")
    variant = models.ForeignKey(Variant, models.SET_NULL, null=True, related_name="records")
    variant_number = models.PositiveSmallIntegerField()
    student = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    # An event, or an input as "task index/problem/key".
    what = models.CharField(max_length=100)
    old = models.TextField(blank=True)
    new = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        if self.what in self.Event.values:
            return str(self.Event(self.what).label)
        index, problem, key = self.what.split("/")
        try:
            label = input_name(find_problem(problem).input(key))
        except (KeyError, StopIteration):
            # The record outlives a deleted handout.
            label = key
        task = gettext("Task %(number)s") % {"number": int(index) + 1}
        return f"{task}: {label}" if int(index) else label
