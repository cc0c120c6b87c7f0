"""Where each piece of work stands, for lists. The number of queries does not grow with the list."""

from dataclasses import dataclass

from django.db.models import Prefetch, QuerySet

from rivetsite.courses.models import Allocation
from rivetsite.submissions.models import Attempt, Draft

FROZEN_FIELDS = ("typed", "variant_tasks", "report_data", "outcomes")


@dataclass(frozen=True)
class Progress:
    allocation: Allocation
    attempt: Attempt | None
    """The latest one."""
    started: bool


def progress_of(allocations: QuerySet[Allocation]) -> list[Progress]:
    started = set(Draft.objects.filter(allocation__in=allocations).values_list("allocation", flat=True))
    attempts = Prefetch("attempts", Attempt.objects.defer(*FROZEN_FIELDS))
    return [
        Progress(allocation, next(iter(allocation.attempts.all()), None), allocation.pk in started)
        for allocation in allocations.prefetch_related(attempts)
    ]


def history_of(allocation: Allocation) -> list[Attempt]:
    """Newest first, with their decisions."""
    return list(allocation.attempts.prefetch_related("decisions__teacher"))
