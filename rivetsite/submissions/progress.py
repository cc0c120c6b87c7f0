"""Where each piece of work stands, for lists. The number of queries does not grow with the list."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Q, QuerySet, prefetch_related_objects

from rivetsite.accounts.prepared import Prepared, PreparedValues, prefetch
from rivetsite.courses.models import Allocation
from rivetsite.courses.schedule import deadline_of, is_open_to, is_overdue, opening_of
from rivetsite.submissions.models import Attempt, Decision, Draft

FROZEN_FIELDS = ("typed", "variant_tasks", "report_data", "outcomes", "marks")

_ATTEMPTS = Prepared(lambda works: Attempt.objects.filter(allocation__in=works), without=FROZEN_FIELDS)
_STARTED = PreparedValues(lambda works: Draft.objects.filter(allocation__in=works).values_list("allocation"))
_DECISIONS = Prepared(lambda attempts: Decision.objects.filter(attempt__in=attempts), ["teacher"])
_AUTHORS = Prepared(
    lambda attempts: Attempt.authors.through.objects.filter(attempt__in=attempts), ["allocation", "allocation__student"]
)


@dataclass(frozen=True)
class Progress:
    allocation: Allocation
    attempt: Attempt | None
    """The latest one."""
    started: bool

    @property
    def graded(self) -> Attempt | None:
        """The latest attempt that has a grade."""
        attempts = self.allocation.unit.attempts.all() if self.attempt else ()
        return next((each for each in attempts if each.grade is not None), None)

    @property
    def deadline(self) -> datetime | None:
        return deadline_of(self.allocation)

    @property
    def opens_at(self) -> datetime | None:
        return opening_of(self.allocation)

    @property
    def is_overdue(self) -> bool:
        return (self.attempt is None or self.attempt.recalled_at is not None) and is_overdue(self.allocation)

    @property
    def has_opened(self) -> bool:
        return self.attempt is not None or is_open_to(self.allocation)


def progress_of(allocations: Iterable[Allocation]) -> list[Progress]:
    """A member's row has the team's attempt."""
    rows = list(allocations)
    prefetch_related_objects(
        [row for row in rows if row.team_id or row.holder_id], "holder", "team__allocations__student"
    )
    prefetch([*rows, *(row.unit for row in rows if row.holder_id)], "attempts", _ATTEMPTS, "allocation")
    started = set(_STARTED.flat({row.unit_id for row in rows}))
    return [Progress(row, next(iter(row.unit.attempts.all()), None), row.unit_id in started) for row in rows]


def attempts_of(unit: Allocation | int) -> QuerySet[Attempt]:
    """Newest first, with those that its student sent as a member of an earlier team."""
    signed = Attempt.authors.through.objects.filter(allocation=unit).values("attempt")
    return Attempt.objects.filter(Q(allocation=unit) | Q(pk__in=signed)).order_by("-pk")


_SENT = Prepared(attempts_of)


def sent_by(unit: Allocation) -> list[Attempt]:
    """All of `attempts_of`, at less cost."""
    return _SENT.all(unit.pk)


def held_by(unit: Allocation, sent: Iterable[Attempt] | None = None) -> list[Attempt]:
    """Those of `sent_by` that are the unit's own, and not an earlier team's."""
    return [each for each in (sent_by(unit) if sent is None else sent) if each.allocation_id == unit.pk]


def history_of(allocation: Allocation, shown: Attempt | None = None) -> list[Attempt]:
    """Newest first, with their decisions. The one that a page has `shown` gets its decisions too."""
    history = sent_by(allocation)
    prefetch([*history, shown] if shown else history, "decisions", _DECISIONS, "attempt")
    return history


def load_authors(attempts: Iterable[Attempt]) -> None:
    """For `Attempt.students`, in one query."""
    prefetch(attempts, "authors", _AUTHORS, "attempt", through="allocation")
