"""What the group's results suggest about an attempt. It is judged anew each time, as the group's reports come in."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from calculations.markup import plain_sentence
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.results.entries import Entry, by_task, entries_of, latest_attempts, with_numbers
from rivetsite.submissions.results.outliers import Outlier, outliers_of
from rivetsite.submissions.results.samples import Sample, samples_of
from rivetsite.submissions.results.twins import Twins, twins_of

MOST_SPELLED_OUT = 3
"""One wrong reading drags many results after it."""


@dataclass(frozen=True)
class TaskResults:
    entries: Sequence[Entry]

    @cached_property
    def title(self) -> str:
        newest = sorted(self.entries, key=lambda entry: -entry.attempt.pk)
        return next((str(each.problem.title) for each in newest if each.problem), "")

    @cached_property
    def samples(self) -> list[Sample]:
        return samples_of(self.entries)

    @cached_property
    def outliers(self) -> list[Outlier]:
        return [outlier for sample in self.samples for outlier in outliers_of(sample)]

    @cached_property
    def twins(self) -> list[Twins]:
        return twins_of(self.entries)

    def outlier_hints(self, entry: Entry) -> list[str]:
        first: dict[object, Outlier] = {}
        for outlier in (each for each in self.outliers if each.entry is entry):
            first.setdefault(outlier.sample.measure, outlier)
        hints = [_outlier_text(each) for each in list(first.values())[:MOST_SPELLED_OUT]]
        if rest := len(first) - len(hints):
            hints.append(_("Other values that stand apart: %(count)s.") % {"count": rest})
        return hints

    def hints(self, entry: Entry) -> list[str]:
        return self.outlier_hints(entry) + [twins_text(each, entry) for each in self.twins if entry in each.entries]


def _outlier_text(outlier: Outlier) -> str:
    sample = outlier.sample
    text = (
        _("%(name)s: %(value)s stands apart from the median, %(median)s (students compared: %(count)s).")
        if outlier.compared == len(sample.values)
        else _("%(name)s: %(value)s stands apart from the median of like variants, %(median)s (compared: %(count)s).")
    )
    return text % {
        "name": plain_sentence(sample.title),
        "value": sample.show(sample.values[outlier.entry]),
        "median": sample.show(outlier.median),
        "count": outlier.compared,
    }


def twins_text(twins: Twins, besides: Entry | None = None) -> str:
    students = ", ".join(each.attempt.allocation.student.full_name for each in twins.entries if each is not besides)
    names = {"students": students, "name": plain_sentence(twins.column.title) if twins.column else ""}
    if twins.column:
        return _("The column “%(name)s” is the same as that of: %(students)s.") % names
    return _("Every reading is the same as that of: %(students)s.") % names


def results_of(attempts: Sequence[Attempt]) -> list[TaskResults]:
    return [TaskResults(entries) for entries in by_task(attempts)]


def hints_for(attempt: Attempt) -> list[str]:
    """Plain text, for teachers only. An earlier attempt takes the place of its student's latest."""
    assignment = attempt.allocation.assignment_id
    others = [each for each in latest_attempts([assignment])[assignment] if each.allocation_id != attempt.allocation_id]
    tasks = results_of([attempt, *others])
    return [
        f"{task.title}. {hint}" if len(tasks) > 1 and task.title else hint
        for task in tasks
        for entry in task.entries
        if entry.attempt is attempt
        for hint in task.hints(entry)
    ]


def outlying(attempts: QuerySet[Attempt]) -> set[int]:
    """The ids of those with an outlier. Only their own groups are read, and none where true values settle it."""
    in_doubt = [each for each in with_numbers(attempts) if any(entry.unconfirmed for entry in entries_of(each))]
    groups = latest_attempts({each.allocation.assignment_id for each in in_doubt})
    found = {
        outlier.entry.attempt.pk for group in groups.values() for task in results_of(group) for outlier in task.outliers
    }
    return found & {each.pk for each in in_doubt}


def outlying_among(attempts: Iterable[Attempt]) -> set[int]:
    """Of those that would otherwise be clean."""
    return outlying(Attempt.objects.filter(pk__in=[each.pk for each in attempts if each.clean_work]))
