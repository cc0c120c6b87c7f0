"""Groups by labs, at a glance."""

from collections import Counter
from dataclasses import dataclass

from django.db.models import Count

from rivetsite.accounts.models import User
from rivetsite.courses.access import assignments_for
from rivetsite.courses.models import Assignment, Group, Lab
from rivetsite.submissions.models import Attempt, State


@dataclass(frozen=True)
class Tally:
    assignment: Assignment
    given: int
    waiting: int
    accepted: int


def overview_of(user: User) -> tuple[list[Lab], list[tuple[Group, list[Tally | None]]]]:
    current = assignments_for(user).filter(archived=False, group__archived=False)
    assignments = list(current.select_related("lab", "group").annotate(given=Count("allocations")))
    standing = Attempt.objects.filter(allocation__assignment__in=assignments).exclude(state=State.RETURNED)
    counted = standing.order_by().values_list("allocation__assignment", "state").annotate(Count("pk"))
    counts = Counter({(assignment, state): count for assignment, state, count in counted})
    tallies = {
        (each.group, each.lab): Tally(
            each, each.given, counts[each.pk, State.SUBMITTED], counts[each.pk, State.ACCEPTED]
        )
        for each in assignments
    }
    labs = sorted({lab for _group, lab in tallies}, key=lambda lab: (lab.kind, lab.number, lab.pk))
    groups = sorted({group for group, _lab in tallies}, key=lambda group: group.name)
    return labs, [(group, [tallies.get((group, lab)) for lab in labs]) for group in groups]
