"""Groups by labs, at a glance."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.db.models import Exists, OuterRef

from rivetsite.accounts.models import User
from rivetsite.courses.access import assignments_for
from rivetsite.courses.models import Allocation, Assignment, Group, Lab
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


def _tallies(assignments: Sequence[Assignment]) -> Iterator[Tally]:
    """What the gradebook's standings add up to, from bare values: an admin sees every group at once."""
    members = defaultdict(set)
    places = Group.students.through.objects.filter(group__in={each.group_id for each in assignments})
    for group, student in places.values_list("group", "user"):
        members[group].add(student)
    works = Allocation.objects.filter(assignment__in=assignments)
    attempts = Attempt.objects.filter(allocation__in=works.units()).order_by("number")
    sent, accepted, waiting = {}, {}, set()
    for unit, state, grade, moment in attempts.values_list("allocation", "state", "grade", "submitted_at"):
        sent[unit] = moment
        if grade is not None:
            accepted[unit] = state == State.ACCEPTED
        if state == State.SUBMITTED:
            waiting.add(unit)
    units: dict[int, dict[int, int]] = defaultdict(dict)
    begun, waits = defaultdict(set), Counter[int]()
    drafted = works.annotate(drafted=Exists(Draft.objects.filter(allocation=OuterRef("pk"))))
    rows = list(drafted.values_list("pk", "holder", "assignment", "student", "drafted"))
    started = {pk for pk, *_rest, has_draft in rows if has_draft} | set(sent)
    for pk, holder, assignment, student, _has_draft in rows:
        units[assignment][student] = holder or pk
        waits[assignment] += pk in waiting and not holder
        if (holder or pk) in started:
            begun[assignment].add(student)
    entries = {}
    for row in GradeEntry.objects.filter(assignment__in=assignments).defer("comment"):
        entries[row.assignment_id, row.student_id, row.at_defence] = None if row.kind == Kind.CLEARED else row
        begun[row.assignment_id].add(row.student_id)
    for each in assignments:
        given = passed = 0
        for student in members[each.group_id] | begun[each.pk]:
            unit = units[each.pk].get(student, 0)
            entry, defence = (entries.get((each.pk, student, at_defence)) for at_defence in (False, True))
            if entry and not entry.given and unit in sent and sent[unit] > entry.made_at:
                entry = None
            if entry.kind != Kind.EXCUSED if entry else unit or not each.brought:
                given += 1
                is_defended = defence.passed if defence else not each.has_defence
                passed += (entry.passed if entry else accepted.get(unit, False)) and is_defended
        yield Tally(each, given, waits[each.pk], passed)


def overview_of(user: User) -> tuple[list[Lab], list[tuple[Group, list[Tally | None]]]]:
    current = assignments_for(user).filter(archived=False, group__archived=False)
    assignments = list(current.select_related("lab", "group"))
    tallies = {(each.assignment.group, each.assignment.lab): each for each in _tallies(assignments)}
    labs = sorted({lab for _group, lab in tallies}, key=lambda lab: (lab.kind, lab.number, lab.pk))
    groups = sorted({group for group, _lab in tallies}, key=lambda group: group.name)
    return labs, [(group, [tallies.get((group, lab)) for lab in labs]) for group in groups]
