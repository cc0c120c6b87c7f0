from dataclasses import dataclass
from typing import Any

from django import forms
from django.conf import settings
from django.db.models import Prefetch
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import User
from rivetsite.courses.access import groups_for, labs_for
from rivetsite.courses.assigning import Change, variants_on_offer
from rivetsite.courses.handouts.library import usual_language
from rivetsite.courses.models import Allocation, Assignment, Group, Lab, Variant


class AssignLabForm(forms.Form):
    lab = forms.ModelChoiceField(Lab.objects.none(), label=_("Lab"), empty_label=None)
    language = forms.ChoiceField(
        label=_("Language of the reports"),
        choices=[("", _("That of the handout, or else Russian")), *settings.LANGUAGES],
        required=False,
    )

    def __init__(self, user: User, group: Group, data: QueryDict | None = None) -> None:
        super().__init__(data)
        labs = labs_for(user).filter(archived=False)
        # A form sent twice names a lab that the group already has, and that is no error.
        self.labs = labs if self.is_bound else labs.exclude(assignments__in=group.assignments.filter(brought=False))
        lab_field: Any = self.fields["lab"]
        lab_field.queryset = self.labs.select_related("owner")
        lab_field.label_from_instance = lambda lab: f"{lab} ({lab.owner.short_name})" if lab.owner else str(lab)

    def clean_language(self) -> str:
        lab = self.cleaned_data.get("lab")
        return self.cleaned_data["language"] or (usual_language(lab) if lab else "")


class GiveVariantForm(forms.Form):
    """Picks one student, of any of the teacher's groups, for a variant."""

    student = forms.ChoiceField(label=_("Student"))

    def __init__(self, user: User, variant: Variant, data: QueryDict | None = None) -> None:
        super().__init__(data)
        groups = groups_for(user).filter(archived=False)
        allocations = Allocation.objects.filter(assignment__lab=variant.lab, assignment__group__in=groups)
        numbers = {
            (group, student): number
            for group, student, number in allocations.values_list("assignment__group", "student", "variant__number")
        }
        self.students: dict[str, tuple[Group, User]] = {}
        choices: list[tuple[str, Any]] = [("", gettext("Choose a student"))]
        for group in groups.prefetch_related(Prefetch("students", User.objects.filter(is_active=True))):
            options = []
            for student in sorted(group.students.all(), key=lambda each: (group.pk, each.pk) in numbers):
                key = f"{group.pk}:{student.pk}"
                self.students[key] = (group, student)
                number = numbers.get((group.pk, student.pk))
                has = gettext("has variant %(number)s") % {"number": number} if number else gettext("no variant yet")
                options.append((key, f"{student.listed_name} — {has}"))
            choices.append((group.name, options))
        student_field: Any = self.fields["student"]
        student_field.choices = choices

    def chosen(self) -> tuple[Group, User]:
        return self.students[self.cleaned_data["student"]]


@dataclass
class AllocationRow:
    student: User
    current: Variant | None
    chosen: str = ""
    seen: str = ""
    error: str = ""

    def __post_init__(self) -> None:
        self.chosen = self.seen = str(self.current.pk) if self.current else ""

    @property
    def name(self) -> str:
        return f"variant-{self.student.pk}"

    @property
    def seen_name(self) -> str:
        return f"seen-{self.student.pk}"


class AllocationTable:
    """A variant for each student of the group. Only the rows that the teacher changed are saved."""

    def __init__(self, user: User, assignment: Assignment) -> None:
        self.variants = variants_on_offer(user, assignment)
        current = {work.student_id: work.variant for work in assignment.allocations.select_related("variant__owner")}
        self.rows = [AllocationRow(student, current.get(student.pk)) for student in assignment.group.students.all()]

    def read(self, data: QueryDict) -> list[Change]:
        """The changes asked for. A row that names a variant not on offer gets an error."""
        offered = {str(variant.pk): variant for variant in self.variants}
        changes = []
        for row in self.rows:
            chosen, seen = data.get(row.name, ""), data.get(row.seen_name, "")
            if not chosen or chosen == seen:
                continue
            if chosen in offered:
                row.chosen, row.seen = chosen, seen
                changes.append(Change(row.student, offered[chosen], seen))
            else:
                row.error = gettext("That variant is no longer available. Choose another.")
        return changes

    @property
    def has_errors(self) -> bool:
        return any(row.error for row in self.rows)
