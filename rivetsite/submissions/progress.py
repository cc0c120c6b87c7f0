"""Where each piece of work stands, for lists. The number of queries does not grow with the list."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Prefetch, QuerySet

from rivetsite.courses.models import Allocation
from rivetsite.courses.schedule import deadline_of, has_opened, is_overdue
from rivetsite.submissions.models import Attempt, Draft

FROZEN_FIELDS = ("typed", "variant_tasks", "report_data", "outcomes", "marks")


@dataclass(frozen=True)
class Progress:
    allocation: Allocation
    attempt: Attempt | None
    """The latest one."""
    started: bool

    @property
    def deadline(self) -> datetime | None:
        return deadline_of(self.allocation)

    @property
    def is_overdue(self) -> bool:
        return self.attempt is None and is_overdue(self.allocation)

    @property
    def has_opened(self) -> bool:
        return self.attempt is not None or has_opened(self.allocation.assignment)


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
