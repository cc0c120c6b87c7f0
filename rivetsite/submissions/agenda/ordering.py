"""A student's labs, the most pressing first."""

from dataclasses import dataclass
from enum import IntEnum
from math import inf

from django.db.models import prefetch_related_objects

from rivetsite.accounts.models import User
from rivetsite.accounts.prepared import Prepared, prefetch
from rivetsite.courses.models import Allocation, News
from rivetsite.submissions.grades.standings import Stage, Standing, standings_from
from rivetsite.submissions.models import State
from rivetsite.submissions.progress import Progress, progress_of


class Urgency(IntEnum):
    RETURNED = 1
    TO_DO = 2
    NOT_OPEN = 3
    WAITING = 4
    DONE = 5
    ARCHIVED = 6


@dataclass(frozen=True)
class AgendaItem:
    progress: Progress
    standing: Standing

    @property
    def urgency(self) -> Urgency:
        attempt = self.progress.attempt
        if self.progress.allocation.assignment.is_over:
            return Urgency.ARCHIVED
        if attempt and attempt.state == State.SUBMITTED:
            return Urgency.WAITING
        if self.standing.is_settled:
            return Urgency.DONE
        if attempt and not attempt.recalled_at:
            return Urgency.RETURNED
        return Urgency.TO_DO if self.progress.has_opened or self.progress.started else Urgency.NOT_OPEN

    @property
    def is_to_submit(self) -> bool:
        return self.urgency <= Urgency.NOT_OPEN

    @property
    def news(self) -> list[News]:
        """Without what has been overtaken since, by a teammate's new attempt for instance."""
        standing, attempt = self.standing, self.progress.attempt
        state = attempt.state if attempt and not (attempt.recalled_at or standing.entry or standing.defence) else None
        holds: dict[str, bool] = {
            News.Kind.ASSIGNED: standing.stage == Stage.NONE,
            News.Kind.DEADLINE: self.is_to_submit,
            News.Kind.RETURNED: state == State.RETURNED,
            News.Kind.ACCEPTED: state == State.ACCEPTED,
            News.Kind.WITHDRAWN: state == State.SUBMITTED,
        }
        of_earlier = (News.Kind.TEAM, News.Kind.WITHDRAWN, News.Kind.COMMENTED, News.Kind.GRADE)
        return [
            each
            for each in self.progress.allocation.news.all()
            if holds.get(each.kind, True)
            and not (each.kind in of_earlier and attempt and each.made_at < attempt.submitted_at)
        ]

    @property
    def is_due(self) -> bool:
        """A report that the teacher has returned has no deadline."""
        return self.progress.deadline is not None and self.urgency in (Urgency.TO_DO, Urgency.NOT_OPEN)


_WITH = ("lab", "teacher", "group", "group__department")
_WORKS = Prepared(
    lambda student: Allocation.objects.filter(student=student),
    ("student", "variant", "assignment", *(f"assignment__{path}" for path in _WITH)),
)
_NEWS = Prepared(lambda works: News.objects.filter(allocation__in=works))


def agenda_of(student: User) -> list[AgendaItem]:
    works = _WORKS.all(student.pk)
    prefetch(works, "news", _NEWS, "allocation")
    in_teams = [each for each in works if each.team_id]
    prefetch_related_objects(in_teams, "holder__student", "partners__student", "holder__partners__student")
    rows = progress_of(works)
    known = standings_from(rows, [row.allocation.assignment for row in rows], [student])
    return sorted((AgendaItem(row, known[student.pk, row.allocation.assignment_id]) for row in rows), key=_place)


def _place(item: AgendaItem) -> tuple[int, float, int]:
    deadline = item.progress.deadline if item.is_to_submit else None
    return item.urgency, deadline.timestamp() if deadline else inf, -item.progress.allocation.assignment_id
