"""Groups by labs, at a glance."""

from collections import Counter
from dataclasses import dataclass

from django.db.models import BigIntegerField, Count, Exists, OuterRef, Q, Subquery, Value
from django.db.models.functions import Coalesce

from rivetsite.accounts.models import User
from rivetsite.courses.access import assignments_for
from rivetsite.courses.models import Allocation, Assignment, Group, Lab
from rivetsite.submissions.models import Attempt, GradeEntry, State


@dataclass(frozen=True)
class Tally:
    assignment: Assignment
    given: int
    waiting: int
    accepted: int


def overview_of(user: User) -> tuple[list[Lab], list[tuple[Group, list[Tally | None]]]]:
    current = assignments_for(user).filter(archived=False, group__archived=False)
    assignments = list(current.select_related("lab", "group").annotate(given=Count("allocations")))
    # Counted by student, so that a team's report counts for each member.
    reports = Attempt.objects.filter(
        allocation=Coalesce(OuterRef("holder"), OuterRef("pk"), output_field=BigIntegerField())
    )
    waits = Exists(reports.filter(state=State.SUBMITTED))
    entry = GradeEntry.objects.filter(assignment=OuterRef("assignment"), student=OuterRef("student"), at_defence=False)
    last = entry.order_by("-pk")[:1]
    students = Allocation.objects.filter(assignment__in=assignments).alias(
        kind=Coalesce(Subquery(last.values("kind")), Value(GradeEntry.Kind.CLEARED)),
        passed=Subquery(last.values("passed")),
    )
    by_report = Q(Exists(reports.filter(state=State.ACCEPTED)), kind=GradeEntry.Kind.CLEARED)
    accepted = Counter(students.filter(by_report | Q(passed=True)).values_list("assignment", flat=True))
    waiting = Counter(students.filter(waits, holder=None).values_list("assignment", flat=True))
    tallies = {
        (each.group, each.lab): Tally(each, each.given, waiting[each.pk], accepted[each.pk]) for each in assignments
    }
    labs = sorted({lab for _group, lab in tallies}, key=lambda lab: (lab.kind, lab.number, lab.pk))
    groups = sorted({group for group, _lab in tallies}, key=lambda group: group.name)
    return labs, [(group, [tallies.get((group, lab)) for lab in labs]) for group in groups]
