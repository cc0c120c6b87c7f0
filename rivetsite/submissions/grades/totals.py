"""Rows of standings with their totals: a group's, or one student's."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from django.db.models import Q, QuerySet

from rivetsite.accounts.models import User
from rivetsite.courses.grading import Scale
from rivetsite.courses.models import Allocation, Assignment, Group
from rivetsite.submissions.grades.models import GradeEntry
from rivetsite.submissions.grades.standings import Stage, Standing, standings

NUMERIC = ({Scale.FIVE_POINT, Scale.HALVES}, {Scale.HUNDRED_POINT})
"""Scales whose grades can be averaged as they are."""


@dataclass(frozen=True)
class Ledger:
    """One student's labs in one group."""

    student: User
    standings: list[Standing]

    @property
    def passed(self) -> int:
        return sum(each.stage == Stage.PASSED for each in self.standings)

    @property
    def required(self) -> int:
        return sum(each.is_owed and each.stage != Stage.EXCUSED for each in self.standings)

    @property
    def has_passed_all(self) -> bool:
        return 0 < self.passed == self.required

    @property
    def mean_is_percent(self) -> bool:
        scales = {each.assignment.grading_scale for each in self.standings} - {Scale.PASS_FAIL}
        return not any(scales <= alike for alike in NUMERIC)

    @property
    def mean(self) -> float | None:
        """Of the grades given so far. A bare pass or fail says nothing of how well, and is left out."""
        counted = [each for each in self.standings if each.grade and each.grade.scale != Scale.PASS_FAIL]
        if self.mean_is_percent:
            values = [each.weight * 100 for each in counted if each.weight is not None]
        else:
            values = [each.grade.value for each in counted if each.grade]
        return fmean(values) if values else None


def in_order(assignments: QuerySet[Assignment]) -> list[Assignment]:
    return list(assignments.select_related("lab", "group__department").order_by("lab__kind", "lab__number", "pk"))


def students_of(group: Group, assignments: Sequence[Assignment]) -> QuerySet[User]:
    """Everyone in the group, and anyone who has left it with work in hand or an entry."""
    begun = Q(draft__isnull=False) | Q(attempts__isnull=False) | Q(holder__draft__isnull=False)
    return User.objects.filter(
        Q(pk__in=group.students.values("pk"))
        | Q(pk__in=Allocation.objects.filter(begun, assignment__in=assignments).values("student"))
        | Q(pk__in=GradeEntry.objects.filter(assignment__in=assignments).values("student"))
    )


def ledgers_of(group: Group, assignments: Sequence[Assignment]) -> list[Ledger]:
    students = list(students_of(group, assignments))
    found = standings(assignments, students)
    return [Ledger(student, [found[student.pk, each.pk] for each in assignments]) for student in students]


def ledgers_by_group(student: User, among: QuerySet[Assignment]) -> list[tuple[Group, Ledger]]:
    """Current groups first."""
    theirs = (
        Q(group__in=student.study_groups.all())
        | Q(pk__in=student.allocations.values("assignment"))
        | Q(pk__in=student.grade_entries.values("assignment"))
    )
    by_group: dict[Group, Ledger] = {}
    for standing in standings(in_order(among.filter(theirs)), [student]).values():
        if standing.is_owed:
            by_group.setdefault(standing.assignment.group, Ledger(student, [])).standings.append(standing)
    return sorted(by_group.items(), key=lambda pair: (pair[0].archived, pair[0].name))
