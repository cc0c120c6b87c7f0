"""What the group's results suggest about an attempt. It is judged anew each time, as the group's reports come in."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from calculations.markup import plain_sentence
from calculations.repeated import Mean
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.results.entries import Entry, by_task, entries_of, latest_attempts, with_numbers
from rivetsite.submissions.results.measures import Origin
from rivetsite.submissions.results.outliers import Outlier, outliers_of
from rivetsite.submissions.results.samples import Sample, samples_of
from rivetsite.submissions.results.twins import Shared, Twins, twins_of


@dataclass(frozen=True)
class Hints:
    """Plain text, for teachers only."""

    main: list[str]
    further: list[str]
    """One wrong reading drags many results after it."""

    def __iter__(self) -> Iterator[str]:
        return iter(self.main + self.further)

    def __len__(self) -> int:
        return len(self.main) + len(self.further)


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

    def hints(self, entry: Entry) -> Hints:
        """Readings come first, then the last result that stands apart."""
        first: dict[object, Outlier] = {}
        for outlier in self.outliers if entry.unconfirmed else ():
            if outlier.entry is entry:
                first.setdefault(outlier.sample.measure, outlier)
        apart = [first[measure] for measure in entry.values if measure in first]
        readings = [each for each in apart if each.sample.measure.origin is Origin.READING]
        rest = [each for each in apart if each not in readings]
        results = [each for each in rest if each.sample.measure.origin is Origin.RESULT and not each.sample.is_mean]
        final = (results or rest)[-1:]
        copies = [twins_text(each, entry) for each in self.twins if entry in each.entries]
        return Hints(
            [*map(_outlier_text, readings), *_stray_texts(entry), *map(_outlier_text, final), *copies],
            [_outlier_text(each) for each in rest if each not in final],
        )


def _stray_texts(entry: Entry) -> Iterator[str]:
    for measure, value in entry.values.items():
        if isinstance(value, Mean) and value.stray is not None:
            readings = f"{'; '.join(value.shown_readings)} {measure.unit}".strip()
            names = {"name": plain_sentence(measure.title), "readings": readings}
            yield _("%(name)s: one of the repeated readings is far from the others (%(readings)s).") % names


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
    team = besides and besides.attempt.allocation.team_id
    others = (each for each in twins.entries if each is not besides)
    students = ", ".join(each.attempt.names for each in others if not team or each.attempt.allocation.team_id != team)
    texts = {
        Shared.EVERY_READING: _("Every reading is the same as that of: %(students)s."),
        Shared.TABLE: _("The whole table (%(name)s) is the same as that of: %(students)s."),
        Shared.COLUMN: _("The column “%(name)s” is the same as that of: %(students)s."),
        Shared.PHOTO: _("A photo is the same as that of: %(students)s."),
    }
    name = ", ".join(plain_sentence(each.title) for each in twins.measures)
    return texts[twins.shared] % {"students": students, "name": name}


def results_of(attempts: Sequence[Attempt]) -> list[TaskResults]:
    return [TaskResults(entries) for entries in by_task(attempts)]


def hints_for(attempt: Attempt) -> Hints:
    """An earlier attempt takes the place of its student's latest."""
    assignment = attempt.allocation.assignment_id
    others = [each for each in latest_attempts([assignment])[assignment] if each.allocation_id != attempt.allocation_id]
    tasks = results_of([attempt, *others])
    found = Hints([], [])
    for task in tasks:
        lead = f"{task.title}. " if len(tasks) > 1 and task.title else ""
        for hints in (task.hints(entry) for entry in task.entries if entry.attempt is attempt):
            found.main.extend(lead + text for text in hints.main)
            found.further.extend(lead + text for text in hints.further)
    return found


def outlying(attempts: QuerySet[Attempt]) -> set[int]:
    """The ids of those with an outlier. Only their own groups are read, and none where true values settle it."""
    in_doubt = [each for each in with_numbers(attempts) if any(entry.unconfirmed for entry in entries_of(each))]
    groups = latest_attempts({each.allocation.assignment_id for each in in_doubt}) if in_doubt else {}
    found = {
        outlier.entry.attempt.pk for group in groups.values() for task in results_of(group) for outlier in task.outliers
    }
    return found & {each.pk for each in in_doubt}


def outlying_among(attempts: Iterable[Attempt]) -> set[int]:
    """Of those that would otherwise be clean."""
    clean = [each.pk for each in attempts if each.clean_work]
    return outlying(Attempt.objects.filter(pk__in=clean)) if clean else set()
