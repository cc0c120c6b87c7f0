"""One person has two results in one lab: under two accounts, or in two groups."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.models import Assignment, Group
from rivetsite.submissions.grades.models import GradeEntry
from rivetsite.submissions.grades.standings import Standing, standings
from rivetsite.submissions.grades.totals import in_order


@dataclass(frozen=True)
class Clash:
    kept: Standing
    double: Standing

    @property
    def field(self) -> str:
        return f"counts-{self.kept.assignment.pk}"

    @property
    def options(self) -> list[tuple[str, Standing, str]]:
        """A choice names what the page showed, so a grade changed since then has to be chosen again."""
        seen = f"{self.kept.version}/{self.double.version}"
        return [(f"{each.student.pk}/{seen}", each, result_of(each)) for each in (self.kept, self.double)]

    def chosen(self, value: object) -> Standing | None:
        return next((standing for offered, standing, _result in self.options if offered == value), None)


def has_result(standing: Standing) -> bool:
    return bool(standing.entry or standing.graded)


def result_of(standing: Standing) -> str:
    grade = standing.grade or standing.work_grade
    return f"{standing.label}, {grade}" if grade else standing.label


def pairs_of(kept: User, double: User) -> list[Clash]:
    """Every assignment in which both accounts have a variant or an entry."""
    first, second = (
        {*each.allocations.values_list("assignment", flat=True)}
        | {*each.grade_entries.values_list("assignment", flat=True)}
        for each in (kept, double)
    )
    shared = in_order(Assignment.objects.filter(pk__in=first & second))
    found = standings(shared, [kept, double])
    return [Clash(found[kept.pk, each.pk], found[double.pk, each.pk]) for each in shared]


def clashes_of(kept: User, double: User) -> list[Clash]:
    """Those that need the admin's choice."""
    pairs = (each for each in pairs_of(kept, double) if has_result(each.kept) and has_result(each.double))
    return [each for each in pairs if result_of(each.kept) != result_of(each.double)]


def merit(standing: Standing) -> tuple[bool, bool, float]:
    """Where nobody chooses, the better result counts."""
    grade = standing.grade or standing.work_grade
    return bool(grade and grade.passed), bool(standing.grade), grade.share if grade else -1


def put_on_record(counting: Standing, other: Standing, assignment: Assignment, shelf: Group, author: User) -> None:
    """The new entry restates what counts, so it changes no grade."""
    names = {"lab": assignment.lab.heading, "kept": result_of(counting), "other": result_of(other), "group": shelf.name}
    note = _("%(lab)s had two results. “%(kept)s” counts; “%(other)s” is kept in the archived group “%(group)s”.")
    entry = GradeEntry(assignment=assignment, student=counting.student, teacher=author, replaces=other.entry)
    entry.kind, entry.comment = GradeEntry.Kind.CLEARED, note % names
    if own := counting.entry:
        entry.kind, entry.grade, entry.scale, entry.passed = own.kind, own.grade, own.scale, own.passed
        entry.comment = f"{entry.comment}\n{own.comment}".strip()
    if other.graded and not other.entry:
        entry.overrides = other.graded.decisions.last()
    entry.save()
