"""One module per problem, found by its `PROBLEM`."""

import importlib
import pkgutil
from functools import cache

from calculations.problem import Problem


@cache
def all_problems() -> tuple[Problem, ...]:
    modules = (importlib.import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__))
    return tuple(sorted((module.PROBLEM for module in modules), key=lambda problem: problem.position))


def get_problem(key: str, *, measured: bool = True) -> Problem:
    problem = {problem.key: problem for problem in all_problems()}[key]
    return problem if measured else problem.all_given
