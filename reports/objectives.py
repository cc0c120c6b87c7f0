"""The tasks of the work, which a report lists after its aim."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from calculations.formatting import NBSP
from calculations.problem import Problem


def objective_lines(problems: Iterable[Problem]) -> list[str]:
    objectives = [objective for problem in problems for objective in problem.objectives]
    lines = [
        f"{number}){NBSP}{objective}{';' if number < len(objectives) else '.'}"
        for number, objective in enumerate(objectives, 1)
    ]
    return [_("The tasks of the work are to:"), *lines] if lines else []
