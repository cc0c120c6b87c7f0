"""Groups by labs, at a glance."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from rivetsite.accounts.models import User
from rivetsite.courses.access import assignments_for
from rivetsite.courses.grading import Grade
from rivetsite.courses.models import Allocation, Assignment, Group, Lab
from rivetsite.submissions.grades.standings import Reckoning
from rivetsite.submissions.models import Attempt, Draft, GradeEntry, State

Kind = GradeEntry.Kind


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


def _reports(assignments: Sequence[Assignment], entries: Iterable[GradeEntry]) -> _Reports:
    attempts = Attempt.objects.filter(allocation__assignment__in=assignments).order_by("number")
    drafts = Draft.objects.filter(allocation__assignment__in=assignments)
    found = _Reports({}, set(), set(drafts.values_list("allocation", flat=True)), {})
    for unit, state, grade, scale in attempts.values_list("allocation", "state", "grade", "scale"):
        found.started.add(unit)
        if grade is not None:
            found.grades[unit] = Grade(scale, grade, state == State.ACCEPTED)
        if state == State.SUBMITTED:
            found.waiting.add(unit)
    # Times are slow to read, and matter only beside an entry.
    if with_entries := {each.assignment_id for each in entries}:
        times = attempts.filter(allocation__assignment__in=with_entries).values_list("allocation", "submitted_at")
        found.sent_at.update(times)
    return found


def _tallies(assignments: Sequence[Assignment]) -> Iterator[Tally]:
    """What the gradebook's standings add up to, from bare values: an admin sees every group at once."""
    members, begun = defaultdict(set), defaultdict(set)
    places = Group.students.through.objects.filter(group__in={each.group_id for each in assignments})
    for group, student in places.values_list("group", "user"):
        members[group].add(student)
    entries = {}
    for row in GradeEntry.objects.filter(assignment__in=assignments).defer("comment"):
        entries[row.assignment_id, row.student_id, row.at_defence] = row
        begun[row.assignment_id].add(row.student_id)
    reports = _reports(assignments, entries.values())
    units, waiting = {}, Counter[int]()
    works = Allocation.objects.filter(assignment__in=assignments)
    for pk, holder, assignment, student in works.values_list("pk", "holder", "assignment", "student"):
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
    current = assignments_for(user).filter(archived=False, group__archived=False)
    assignments = list(current.select_related("group").prefetch_related("lab", "group__department"))
    tallies = {(each.assignment.group, each.assignment.lab): each for each in _tallies(assignments)}
    labs = sorted({lab for _group, lab in tallies}, key=lambda lab: (lab.kind, lab.number, lab.pk))
    groups = sorted({group for group, _lab in tallies}, key=lambda group: group.name)
    return labs, [(group, [tallies.get((group, lab)) for lab in labs]) for group in groups]
