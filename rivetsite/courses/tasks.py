"""A variant's typed values, read and solved by the lab's problems."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, repeat
from typing import TypeVar

from calculations.expressions import Quantity
from calculations.formatting import format_number
from calculations.givens import table_figures
from calculations.handouts.plan import Essay
from calculations.inputs import Input
from calculations.problem import Problem, Reading
from calculations.typed_numbers import clean
from calculations.unfinished import essays_of, photo_places_of
from calculations.worksheet import Worksheet
from reports.document import FIRST_TASK_SECTION
from reports.drawings import can_be_printed, has_specimen
from rivetsite.courses.handouts.carrying import with_unit
from rivetsite.courses.input_fields import task_prefix, typed_from
from rivetsite.courses.models import Assignment, Lab
from rivetsite.courses.models.pieces import UNKNOWN
from rivetsite.courses.models.problems import find_problem


@dataclass(frozen=True)
class VariantTask:
    index: int
    problem: Problem
    typed: dict[str, str]

    @property
    def prefix(self) -> str:
        return task_prefix(self.index)

    @property
    def section(self) -> int:
        return FIRST_TASK_SECTION + self.index

    @cached_property
    def reading(self) -> Reading:
        return self.problem.read(self.typed)

    @cached_property
    def sheet(self) -> Worksheet | None:
        return self.problem.solve_reading(self.reading) if self.reading.ok else None

    def shown(self, declared: Input) -> str:
        """The value with its unit, or the typed text if it cannot be read."""
        if declared.key in self.reading.values:
            value = self.reading.values[declared.key]
            return "" if value is None else declared.show(value)
        typed = self.typed.get(declared.key, "")
        return with_unit(typed, str(declared.unit.label)) if isinstance(typed, str) else typed

    @property
    def given(self) -> list[tuple[Input, str]]:
        return [(declared, shown) for declared in self.problem.given if (shown := self.shown(declared))]

    @property
    def table_figures(self) -> list[tuple[Quantity, str]]:
        figures = table_figures(self.problem, self.typed)
        return [(figure, figure.unit.after(format_number(figure.value))) for figure in figures]

    @property
    def measured(self) -> list[tuple[Input, str]]:
        return [(declared, shown) for declared in self.problem.measured if (shown := self.shown(declared))]

    @property
    def entered(self) -> list[tuple[Input, str]]:
        """Without the defaults of what was left blank."""
        return [(item, shown) for item, shown in (*self.measured, *self.given) if self.typed.get(item.key)]

    @property
    def essays(self) -> list[Essay]:
        return essays_of(self.problem)

    @property
    def photo_captions(self) -> list[str]:
        return [caption for _key, caption in photo_places_of(self.problem)]

    @property
    def remarks(self) -> list[tuple[Input, str]]:
        """Errors and questions about the values, in the order of the form."""
        remarks = {**self.reading.questions, **self.reading.errors}
        return [(declared, remarks[declared.key]) for declared in self.problem.inputs if declared.key in remarks]


Task = TypeVar("Task", bound=VariantTask)


class TeachersTask(VariantTask):
    """A variant as its teacher sets it. A handout's measured values may be blank: a breaking force has no true one.

    The handout's sample readings then stand in for them in the worksheet, so it is never for a student's eyes.
    A built-in problem's example does the same for a specimen's unknown sizes.
    """

    @cached_property
    def unknown(self) -> list[str]:
        marks = ("", UNKNOWN) if self.problem.source else (UNKNOWN,)
        return [item.key for item in self.problem.measured if clean(self.typed.get(item.key)) in marks]

    @cached_property
    def reading(self) -> Reading:
        reading = self.problem.read(self.typed)
        for key in self.unknown:
            reading.errors.pop(key, None)
        return reading

    @property
    def with_samples(self) -> dict[str, str]:
        return self.typed | {key: self._sample(key) for key in self.unknown}

    def _sample(self, key: str) -> str:
        problem = self.problem
        return str(problem.example.get(key, "")) if problem.source else problem.example_text(problem.input(key))

    @property
    def samples(self) -> list[tuple[Input, str]]:
        """The sample readings that its worksheet rests on."""
        measured = VariantTask(self.index, self.problem, self.with_samples).measured if self.unknown else []
        return [(item, shown) for item, shown in measured if item.key in self.unknown and self.sheet]

    @cached_property
    def sheet(self) -> Worksheet | None:
        """None also if the samples are lacking, or do not suit the variant's givens."""
        reading = self.problem.read(self.with_samples) if self.unknown else self.reading
        return self.problem.solve_reading(reading) if reading.ok else None


@dataclass(frozen=True)
class Verdict:
    solved: bool
    failed: int
    checks: int
    awaits_readings: bool = False
    """The checks, if any, were made on a handout's sample readings."""
    lacks_sizes: bool = False
    """Or on typical sizes, in place of a specimen's unknown ones."""


def read_tasks(lab: Lab, typed: Sequence[Mapping[str, str]]) -> list[TeachersTask]:
    """One task for each problem of the lab; those that `typed` lacks are blank."""
    return problem_tasks(lab.problems, typed, measured=lab.measured)


def problem_tasks(keys: Sequence[str], typed: Sequence[Mapping[str, str]], *, measured: bool) -> list[TeachersTask]:
    return _tasks(TeachersTask, [find_problem(key, measured=measured) for key in keys], typed)


def _tasks(kind: type[Task], problems: Sequence[Problem], typed: Sequence[Mapping[str, str]]) -> list[Task]:
    padded = zip(problems, chain(typed, repeat({})), strict=False)
    return [kind(index, problem, dict(values)) for index, (problem, values) in enumerate(padded)]


def offers_specimen(problem: str, specimen: str) -> bool:
    if find_problem(problem).source:
        return False
    return has_specimen(problem) if specimen == Assignment.Specimen.BROWSER else can_be_printed(problem)


def _assigned_problems(assignment: Assignment) -> list[Problem]:
    """With no real specimen, students measure the built-in tasks that have a virtual one, and are given the rest."""

    def is_measured(key: str) -> bool:
        if assignment.specimen != Assignment.Specimen.REAL and not find_problem(key).source:
            return assignment.has_virtual_specimen and offers_specimen(key, assignment.specimen)
        return assignment.lab.measured

    return [find_problem(key, measured=is_measured(key)) for key in assignment.problems]


def assigned_tasks(assignment: Assignment, typed: Sequence[Mapping[str, str]]) -> list[VariantTask]:
    return _tasks(VariantTask, _assigned_problems(assignment), typed)


def key_tasks(assignment: Assignment, typed: Sequence[Mapping[str, str]]) -> list[TeachersTask]:
    return _tasks(TeachersTask, _assigned_problems(assignment), typed)


def lacks_sizes(typed: Sequence[Mapping[str, str]], problems: Sequence[str]) -> bool:
    """Such a variant needs its real specimen: there is nothing to draw or to give."""
    return any(
        UNKNOWN in task.values() and not find_problem(key).source for key, task in zip(problems, typed, strict=False)
    )


def can_vary(assignment: Assignment) -> bool:
    """Whether the generator has a range to draw from in every task."""
    problems = _assigned_problems(assignment)
    return all(not each.source or any(item.key in each.ranges for item in each.given) for each in problems)


def posted_tasks(lab: Lab, data: Mapping[str, object]) -> list[TeachersTask]:
    return read_tasks(lab, [typed_from(data, task.problem.inputs, task.prefix) for task in read_tasks(lab, [])])


def _checks(task: VariantTask) -> list[bool]:
    if not task.sheet:
        return []
    # Sample readings were taken under the handout's own givens, so how they agree with another variant's tells nothing.
    on_samples = isinstance(task, TeachersTask) and task.unknown
    idle = task.sheet.geometry.get("comparisons", ()) if on_samples else ()
    return [holds for key, holds in task.sheet.checks.items() if key not in idle]


def verdict_of(tasks: Sequence[VariantTask]) -> Verdict:
    checks = [holds for task in tasks for holds in _checks(task)]
    awaits_readings = any(isinstance(task, TeachersTask) and task.unknown for task in tasks)
    guessed = any(UNKNOWN in task.typed.values() and not task.problem.source for task in tasks)
    solved = all(task.sheet or task.reading.ok for task in tasks)
    return Verdict(solved, checks.count(False), len(checks), awaits_readings, guessed)
