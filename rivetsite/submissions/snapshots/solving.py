"""Whether the present code still makes of an attempt's inputs what the attempt has stored."""

import math
from typing import Any

from calculations.problem import Problem
from calculations.tolerance import NOISE
from rivetsite.courses.models import Assignment
from rivetsite.courses.models.problems import find_problem
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions.models import Attempt

UNSOLVABLE = (LookupError, ValueError, ArithmeticError)
"""The problem is gone, its handout no longer compiles, or a formula has no value."""


def is_available(assignment: Assignment) -> bool:
    try:
        return all(find_problem(key) for key in assignment.problems)
    except UNSOLVABLE:
        return False


def problem_now(attempt: Attempt, index: int) -> Problem | None:
    task = attempt.report.tasks[index]
    try:
        return find_problem(task.problem, measured=task.measured)
    except UNSOLVABLE:
        return None


def solved_now(attempt: Attempt, index: int) -> VariantTask | None:
    problem = problem_now(attempt, index)
    task = problem and VariantTask(index, problem, attempt.report.tasks[index].inputs)
    try:
        return task if task and task.sheet else None
    except UNSOLVABLE:
        return None


def gives_stored_figures(attempt: Attempt, task: VariantTask) -> bool:
    """It may give further ones as well."""
    stored, sheet = attempt.outcomes[task.index], task.sheet
    return (
        sheet is not None
        and all(_same(value, sheet.results.get(key)) for key, value in stored["results"].items())
        and stored["checks"].items() <= sheet.checks.items()
        and all(stored["checks"].values()) == sheet.holds
    )


def unchanged(attempt: Attempt, index: int) -> VariantTask | None:
    """The task, if the same version of its problem gives the same results and checks."""
    stored, task = attempt.outcomes[index], solved_now(attempt, index)
    if not (task and task.sheet and task.problem.version == stored["version"] and gives_stored_figures(attempt, task)):
        return None
    no_others = task.sheet.results.keys() == stored["results"].keys() and task.sheet.checks == stored["checks"]
    return task if no_others else None


def _same(stored: Any, now: Any) -> bool:
    if isinstance(stored, list) and isinstance(now, list | tuple):
        return len(stored) == len(now) and all(map(_same, stored, now))
    if isinstance(stored, int | float) and isinstance(now, int | float):
        return math.isclose(stored, now, rel_tol=NOISE)
    return bool(stored == now)
