from collections import defaultdict
from itertools import count, groupby

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import User
from rivetsite.courses.models import Assignment, Team
from rivetsite.submissions.teams.forming import in_runs, submitted_units

HIGHEST_NUMBER = 999


class TeamsForm(forms.Form):
    """A team's number beside each student of the group."""

    sharing = forms.ChoiceField(label=_("What a team shares"), choices=Team.Sharing.choices, widget=forms.RadioSelect)

    def __init__(self, assignment: Assignment, data: QueryDict | None = None) -> None:
        super().__init__(data)
        self.assignment = assignment
        self.students = list(assignment.group.students.order_by("name_key", "pk"))
        self.allocations = {each.student_id: each for each in assignment.allocations.select_related("team", "variant")}
        self.subgroups = dict(assignment.group.subgroups.values_list("students", "number"))
        submitted = submitted_units(assignment)
        self.submitted = {pk for pk, each in self.allocations.items() if each.unit_id in submitted}
        teams = {pk: each.team for pk, each in self.allocations.items() if each.team}
        self.initial["sharing"] = next((team.sharing for team in teams.values()), Team.Sharing.REPORT)
        for student in self.students:
            self.fields[self._name(student)] = forms.IntegerField(
                required=False,
                min_value=1,
                max_value=HIGHEST_NUMBER,
                initial=teams[student.pk].number if student.pk in teams else None,
                widget=forms.NumberInput({"class": "form-control"}),
            )

    @staticmethod
    def _name(student: User) -> str:
        return f"team-{student.pk}"

    @property
    def rows(self) -> list[dict[str, object]]:
        return [
            {
                "student": each,
                "field": self[self._name(each)],
                "allocation": self.allocations.get(each.pk),
                "subgroup": self.subgroups.get(each.pk),
                "submitted": each.pk in self.submitted,
            }
            for each in self.students
        ]

    @property
    def wanted(self) -> dict[int, list[User]]:
        teams = defaultdict(list)
        for student in self.students:
            if number := self.cleaned_data[self._name(student)]:
                teams[number].append(student)
        return teams

    @property
    def _free(self) -> list[User]:
        return [each for each in self.students if each.pk not in self.submitted]

    def propose_by_list(self, size: int) -> None:
        """Within each subgroup, as its students come on the same day."""

        def subgroup(student: User) -> int:
            return int(self.subgroups.get(student.pk, 0))

        parts = groupby(sorted(self._free, key=subgroup), subgroup)
        self._propose([team for _number, part in parts for team in in_runs(list(part), size)])

    def propose_as_in(self, other: Assignment) -> None:
        numbers, teams = dict(other.allocations.values_list("student", "team__number")), defaultdict(list)
        for student in self._free:
            if number := numbers.get(student.pk):
                teams[number].append(student)
        self._propose([team for _number, team in sorted(teams.items()) if len(team) > 1])
        if not self.submitted and (first := other.teams.first()):
            self.initial["sharing"] = first.sharing

    def _propose(self, teams: list[list[User]]) -> None:
        """Whoever has submitted stays where they are."""
        taken = {self.fields[self._name(each)].initial for each in self.students if each.pk in self.submitted}
        self.initial.update({self._name(each): None for each in self._free})
        for team, number in zip(teams, (each for each in count(1) if each not in taken), strict=False):
            self.initial.update({self._name(each): number for each in team})

    def propose_none(self) -> None:
        self._propose([])
