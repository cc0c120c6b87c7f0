"""The numbers of each student's latest attempt, read from what the attempt stores."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.db.models.fields.json import KeyTransform

from calculations.handouts import HandoutError, compile_handout
from calculations.inputs import Input, NumberInput
from calculations.measuring import RULER_STEP, measured_well
from calculations.problem import Problem
from calculations.problems import get_problem
from calculations.repeated import Mean
from calculations.typed_numbers import InputError, clean
from rivetsite.accounts.prepared import Prepared
from rivetsite.submissions.models import Attempt, superseded
from rivetsite.submissions.progress import load_authors
from rivetsite.submissions.rechecking.findings import Findings
from rivetsite.submissions.results.measures import Meaning, Measure, Origin, meaning_of, reading_measure
from rivetsite.submissions.results.statistics import LEAST_SHARE

LOADED = (
    "allocation",
    "number",
    "state",
    "typed",
    "variant_tasks",
    "outcomes",
    "deviations",
    "recheck",
    "recalled_at",
    "grade",
    "variant__number",
)


@dataclass(frozen=True, eq=False)
class Entry:
    """One task of one attempt."""

    attempt: Attempt
    index: int
    stored: Mapping[str, Any]
    """The task as the report has it."""

    @cached_property
    def problem(self) -> Problem | None:
        try:
            text = self.stored.get("handout")
            problem = compile_handout(text) if text else get_problem(self.stored["problem"])
        except (KeyError, HandoutError):
            return None
        return problem if self.stored.get("measured", True) else problem.all_given

    @cached_property
    def items(self) -> dict[str, Input]:
        return {item.key: item for item in self.problem.inputs} if self.problem else {}

    @cached_property
    def readings(self) -> dict[str, Any]:
        """By key: a number, a tuple for a column, or a choice."""
        measured = self.attempt.typed[self.index]
        return {key: self._value(key, value) for key, value in self.stored["inputs"].items() if key in measured}

    def _value(self, key: str, stored: Any) -> Any:
        if not isinstance(stored, list):
            return stored
        return Mean.of(stored) if isinstance(self.items.get(key), NumberInput) else tuple(stored)

    @cached_property
    def true_values(self) -> dict[str, Any]:
        """Of the readings for which the variant has one."""
        found, known = {}, Findings.of(self.attempt).values(self.attempt, self.index)
        for key in self.readings.keys() & self.items.keys():
            if clean(typed := known.get(key)):
                with suppress(InputError):
                    found[key] = self.items[key].read(typed)
        return found

    @cached_property
    def unconfirmed(self) -> set[str]:
        """The readings that have no true value, or are off it. Only these can make an outlier."""
        return {
            key
            for key, value in self.readings.items()
            if key not in self.true_values
            or [self.index, key] in self.attempt.deviations
            or not measured_well(self.items[key], value, self.true_values[key], 100 * LEAST_SHARE, RULER_STEP)
        }

    @cached_property
    def conditions(self) -> dict[str, Any]:
        """All that the variant decides: the given values and the true ones."""
        given = {key: value for key, value in self.stored["inputs"].items() if key not in self.readings}
        return {key: tuple(v) if isinstance(v, list) else v for key, v in (given | self.true_values).items()}

    @cached_property
    def meaning(self) -> Meaning:
        return meaning_of(self.problem, self.stored["inputs"])

    @cached_property
    def values(self) -> dict[Measure, Any]:
        """In the order of the report, readings first."""
        found = {reading_measure(key, self.items.get(key)): self.readings[key] for key in self.in_order(self.readings)}
        stored = self.attempt.outcomes[self.index]["results"]
        for key in dict.fromkeys([*self.meaning.results, *stored]):
            if (value := stored.get(key)) is not None and key not in self.stored["inputs"]:
                measure = self.meaning.results.get(key) or Measure(key, Origin.RESULT)
                found[measure] = tuple(value) if isinstance(value, list) else value
        return found | self.meaning.deviations

    @cached_property
    def photos(self) -> set[str]:
        """The digests of the student's own pictures. The appendix goes with the first task."""
        placed = {digest for key, digest in self.stored.get("pictures", {}).items() if key.startswith("photo:")}
        appendix = () if self.index else _stored(self.attempt, "appendix")
        return placed | {digest for digest, _caption in appendix or ()}

    def in_order(self, keys: Collection[str]) -> list[str]:
        # PostgreSQL does not keep the order of a JSON object's keys.
        return [key for key in dict.fromkeys([*self.items, *keys]) if key in keys]

    def worded(self, key: str, choice: str) -> str:
        return dict(self.items[key].options()).get(choice, choice) if key in self.items else choice


def with_numbers(attempts: QuerySet[Attempt]) -> QuerySet[Attempt]:
    """Leaves out all that is bulky and not needed here."""
    return _with_parts(attempts.select_related("allocation__student", "variant").only(*LOADED))


def _with_parts(attempts: QuerySet[Attempt]) -> QuerySet[Attempt]:
    return attempts.annotate(
        stored_tasks=KeyTransform("tasks", "report_data"), stored_appendix=KeyTransform("appendix", "report_data")
    )


def _stored(attempt: Attempt, key: str) -> Any:
    name = f"stored_{key}"
    return getattr(attempt, name) if hasattr(attempt, name) else attempt.report_data.get(key)


def entries_of(attempt: Attempt) -> list[Entry]:
    tasks = _stored(attempt, "tasks")
    return [Entry(attempt, index, task) for index, task in enumerate(tasks)]


def _latest(assignments: Collection[int]) -> QuerySet[Attempt]:
    latest = Attempt.objects.filter(~superseded(), allocation__holder=None, allocation__assignment__in=assignments)
    return _with_parts(latest).order_by("allocation__student__name_key", "pk")


_LATEST = Prepared(
    _latest, ["allocation", "allocation__student", "variant"], without=["report_data", "marks", "variant__tasks"]
)


def latest_attempts(assignments: Collection[int]) -> dict[int, list[Attempt]]:
    """By assignment, in the order of the students' names. What a student sent before joining a team is left out."""
    found, attempts = defaultdict(list), _LATEST.all(assignments)
    load_authors(attempts)
    for attempt in attempts:
        found[attempt.allocation.assignment_id].append(attempt)
    return found


def by_task(attempts: Collection[Attempt]) -> list[list[Entry]]:
    tasks = defaultdict(list)
    for attempt in attempts:
        for entry in entries_of(attempt):
            tasks[entry.index].append(entry)
    return list(tasks.values())
