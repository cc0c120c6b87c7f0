"""A variant's typed values, read and solved by the lab's problems."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, repeat

from calculations.inputs import Input
from calculations.problem import Problem, Reading
from calculations.worksheet import Worksheet
from reports.document import FIRST_TASK_SECTION
from reports.drawings import can_be_printed, has_specimen
from rivetsite.courses.input_fields import task_prefix, typed_from
from rivetsite.courses.models import Assignment, Lab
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
        return self.problem.solve(self.reading.values) if self.reading.ok else None

    def shown(self, declared: Input) -> str:
        """The value with its unit, or the typed text if it cannot be read."""
        if declared.key in self.reading.values:
            value = self.reading.values[declared.key]
            return "" if value is None else declared.show(value)
        return self.typed.get(declared.key, "")

    @property
    def given(self) -> list[tuple[Input, str]]:
        return [(declared, shown) for declared in self.problem.given if (shown := self.shown(declared))]

    @property
    def measured(self) -> list[tuple[Input, str]]:
        return [(declared, shown) for declared in self.problem.measured if (shown := self.shown(declared))]

    @property
    def remarks(self) -> list[tuple[Input, str]]:
        """Errors and questions about the values, in the order of the form."""
        remarks = {**self.reading.questions, **self.reading.errors}
        return [(declared, remarks[declared.key]) for declared in self.problem.inputs if declared.key in remarks]


@dataclass(frozen=True)
class Verdict:
    solved: bool
    failed: int
    checks: int


def read_tasks(lab: Lab, typed: Sequence[Mapping[str, str]]) -> list[VariantTask]:
    """One task for each problem of the lab; those that `typed` lacks are blank."""
    return _tasks([find_problem(key, measured=lab.measured) for key in lab.problems], typed)


def _tasks(problems: Sequence[Problem], typed: Sequence[Mapping[str, str]]) -> list[VariantTask]:
    padded = zip(problems, chain(typed, repeat({})), strict=False)
    return [VariantTask(index, problem, dict(values)) for index, (problem, values) in enumerate(padded)]


def offers_specimen(problem: str, specimen: str) -> bool:
    return has_specimen(problem) if specimen == Assignment.Specimen.BROWSER else can_be_printed(problem)


def assigned_tasks(assignment: Assignment, typed: Sequence[Mapping[str, str]]) -> list[VariantTask]:
    """With no real specimen, students measure the tasks that have a virtual one, and are given the rest."""

    def is_measured(key: str) -> bool:
        return offers_specimen(key, assignment.specimen) if assignment.has_virtual_specimen else assignment.lab.measured

    return _tasks([find_problem(key, measured=is_measured(key)) for key in assignment.problems], typed)


def posted_tasks(lab: Lab, data: Mapping[str, object]) -> list[VariantTask]:
    return read_tasks(lab, [typed_from(data, task.problem.inputs, task.prefix) for task in read_tasks(lab, [])])


def verdict_of(tasks: Sequence[VariantTask]) -> Verdict:
    checks = [holds for task in tasks if task.sheet for holds in task.sheet.checks.values()]
    return Verdict(solved=all(task.sheet for task in tasks), failed=checks.count(False), checks=len(checks))
