"""Groups by labs, at a glance."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet

from rivetsite.accounts.models import User
from rivetsite.accounts.prepared import Prepared, PreparedFor, PreparedValues
from rivetsite.courses.access import assignments_for
from rivetsite.courses.grading import Grade
from rivetsite.courses.models import Allocation, Assignment, Group, Lab
from rivetsite.submissions.grades.standings import Reckoning
from rivetsite.submissions.models import Attempt, Draft, GradeEntry, State

Kind = GradeEntry.Kind


def _attempts(assignments: Iterable[int]) -> QuerySet[Attempt]:
    return Attempt.objects.filter(allocation__assignment__in=assignments).order_by("number")


_CURRENT = PreparedFor(
    lambda user: assignments_for(user).filter(archived=False, group__archived=False),
    ["lab", "group", "group__department"],
    without=[f"lab__{text}" for text in ("aim", "aim_en", "equipment", "equipment_en", "sources", "problems")],
)
_PLACES = PreparedValues(
    lambda groups: Group.students.through.objects.filter(group__in=groups).values_list("group", "user")
)
# These take the ids of assignments.
_ENTRIES = Prepared(lambda pks: GradeEntry.objects.filter(assignment__in=pks), without=["comment"])
_WORKS = PreparedValues(
    lambda pks: Allocation.objects.filter(assignment__in=pks).values_list("pk", "holder", "assignment", "student")
)
_DRAFTS = PreparedValues(lambda pks: Draft.objects.filter(allocation__assignment__in=pks).values_list("allocation"))
_STATES = PreparedValues(lambda pks: _attempts(pks).values_list("allocation", "state", "grade", "scale"))


@dataclass(frozen=True)
class Tally:
    assignment: Assignment
    given: int
    """Students who owe the lab."""
    waiting: int
    accepted: int
    """Those who have passed it, the defence included."""


@dataclass(frozen=True)
class _Reports:
    """By the ids of units."""

    grades: dict[int, Grade]
    waiting: set[int]
    started: set[int]
    sent_at: dict[int, datetime]


def _reports(assignments: Collection[int], entries: Iterable[GradeEntry]) -> _Reports:
    found = _Reports({}, set(), set(_DRAFTS.flat(assignments)), {})
    for unit, state, grade, scale in _STATES.all(assignments):
        found.started.add(unit)
        if grade is not None:
            found.grades[unit] = Grade(scale, grade, state == State.ACCEPTED)
        if state == State.SUBMITTED:
            found.waiting.add(unit)
    # Times are slow to read, and matter only beside an entry.
    if with_entries := {each.assignment_id for each in entries}:
        found.sent_at.update(_attempts(with_entries).values_list("allocation", "submitted_at"))
    return found


def _tallies(assignments: Sequence[Assignment]) -> Iterator[Tally]:
    """What the gradebook's standings add up to, from bare values: an admin sees every group at once."""
    members, begun = defaultdict(set), defaultdict(set)
    pks = [each.pk for each in assignments]
    for group, student in _PLACES.all({each.group_id for each in assignments}):
        members[group].add(student)
    entries = {}
    for row in _ENTRIES.all(pks):
        entries[row.assignment_id, row.student_id, row.at_defence] = row
        begun[row.assignment_id].add(row.student_id)
    reports = _reports(pks, entries.values())
    units, waiting = {}, Counter[int]()
    for pk, holder, assignment, student in _WORKS.all(pks):
        units[assignment, student] = holder or pk
        if not holder and pk in reports.waiting:
            waiting[assignment] += 1
        if (holder or pk) in reports.started:
            begun[assignment].add(student)
    for each in assignments:
        cases = []
        for student in members[each.group_id] | begun[each.pk]:
            unit = units.get((each.pk, student), 0)
            entry, defence = entries.get((each.pk, student, False)), entries.get((each.pk, student, True))
            sent_at = reports.sent_at.get(unit) if entry else None
            cases.append((bool(unit), reports.grades.get(unit), sent_at, entry, defence))
        # Most of a group stand alike, and are reckoned once.
        alike = [(Reckoning(each, *facts), count) for facts, count in Counter(cases).items()]
        given = sum(count for case, count in alike if case.is_owed and not _is_excused(case))
        yield Tally(each, given, waiting[each.pk], sum(count for case, count in alike if case.is_passed))


def _is_excused(case: Reckoning) -> bool:
    return case.entry is not None and case.entry.kind == Kind.EXCUSED


def overview_of(user: User) -> tuple[list[Lab], list[tuple[Group, list[Tally | None]]]]:
    tallies = {(each.assignment.group, each.assignment.lab): each for each in _tallies(_CURRENT.all(user))}
    labs = sorted({lab for _group, lab in tallies}, key=lambda lab: (lab.kind, lab.number, lab.pk))
    groups = sorted({group for group, _lab in tallies}, key=lambda group: group.name)
    return labs, [(group, [tallies.get((group, lab)) for lab in labs]) for group in groups]
