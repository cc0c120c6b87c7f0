from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from rivetsite.courses.forms.schedule import END_OF_DAY, START_OF_DAY, MomentField
from rivetsite.courses.models import Assignment
from rivetsite.courses.subgroups.saving import Part

NUMBERS = (1, 2, 3, 4)


class SubgroupsForm(forms.Form):
    def __init__(self, assignment: Assignment, data: QueryDict | None = None) -> None:
        super().__init__(data)
        self.assignment = assignment
        self.students = list(assignment.group.students.order_by("name_key", "pk"))
        for student in self.students:
            self.fields[f"subgroup-{student.pk}"] = forms.TypedChoiceField(
                label=student.listed_name,
                choices=[("", "—"), *((number, number) for number in NUMBERS)],
                coerce=int,
                required=False,
                widget=forms.Select({"class": "form-select"}),
            )
        for number in NUMBERS:
            self.fields[f"opens-{number}"] = MomentField(_("Opens"), START_OF_DAY)
            self.fields[f"deadline-{number}"] = MomentField(_("Deadline"), END_OF_DAY)
        for pk, number in assignment.group.subgroups.values_list("students", "number"):
            self.initial[f"subgroup-{pk}"] = number
        for number, *dates in assignment.subgroup_dates.values_list("subgroup__number", "opens_at", "deadline"):
            self.initial[f"opens-{number}"], self.initial[f"deadline-{number}"] = dates

    def propose(self, count: int) -> None:
        for place, student in enumerate(self.students):
            self.initial[f"subgroup-{student.pk}"] = place * count // len(self.students) + 1

    @property
    def student_fields(self) -> list[forms.BoundField]:
        return [self[f"subgroup-{student.pk}"] for student in self.students]

    @property
    def date_fields(self) -> list[tuple[int, bool, list[forms.BoundField]]]:
        """With whether they are unfolded."""
        used = {"1", "2", *(str(field.value()) for field in self.student_fields)}
        dates = {number: [self[f"opens-{number}"], self[f"deadline-{number}"]] for number in NUMBERS}
        return [
            (number, str(number) in used or any(each.errors or each.initial for each in fields), fields)
            for number, fields in dates.items()
        ]

    @property
    def parts(self) -> dict[int, Part]:
        chosen = self.cleaned_data
        return {
            number: Part(
                [each for each in self.students if chosen.get(f"subgroup-{each.pk}") == number],
                chosen.get(f"opens-{number}"),
                chosen.get(f"deadline-{number}"),
            )
            for number in NUMBERS
        }

    def clean(self) -> None:
        for number, part in self.parts.items():
            opens_at, deadline = part.opens_at or self.assignment.opens_at, part.deadline or self.assignment.deadline
            if opens_at and deadline and deadline < opens_at:
                self.add_error(f"deadline-{number}", _("The deadline is before the opening time."))
