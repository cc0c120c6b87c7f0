"""Values typed for one revision of a handout, made to mean the same in another."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain, repeat

from calculations.column_inputs import split_cells
from calculations.handouts.formulas.names import canonical
from calculations.inputs import Input
from calculations.problem import Problem
from calculations.typed_numbers import clean
from rivetsite.courses.models import Lab
from rivetsite.courses.models.problems import find_problem

Typed = dict[str, str]
_BARE_NUMBER = re.compile(r"[-+Ø⌀]? ?[.,]?\d[\d.,'/ ]*(?:(?:[eеEЕ]|[·*×x] ?10\^)[-+]?\d+)?")


def with_unit(typed: str, unit: str) -> str:
    """Each bare number of a value or a list gets the unit."""
    cells = [clean(cell) for cell in split_cells(typed)]
    if not (unit and any(map(_BARE_NUMBER.fullmatch, cells))):
        return typed
    return "; ".join(f"{cell} {unit}" if _BARE_NUMBER.fullmatch(cell) else cell for cell in cells)


def namesakes(old: Problem, new: Problem) -> list[tuple[Input, Input]]:
    by_name = {canonical(item.key): item for item in old.inputs}
    return [(by_name[name], item) for item in new.inputs if (name := canonical(item.key)) in by_name]


def carried(old: Problem, new: Problem, typed: Mapping[str, str]) -> Typed:
    """Nothing is dropped. Where the unit differs, the value is given its own, so both revisions read it alike."""
    values = dict(typed)
    for before, after in namesakes(old, new):
        if before.key in typed:
            same_unit = (before.unit.scale, before.unit.dimension) == (after.unit.scale, after.unit.dimension)
            text = typed[before.key]
            values[after.key] = text if same_unit else with_unit(text, str(before.unit.label))
    return values


def carried_tasks(old: Sequence[str], new: Sequence[str], tasks: Sequence[Mapping[str, str]]) -> list[Typed]:
    """The same for each task, between two lists of problem keys."""
    return [
        dict(typed) if before == after else carried(find_problem(before), find_problem(after), typed)
        for before, after, typed in zip(old, new, chain(tasks, repeat({})), strict=False)
    ]


def for_kept_revisions(lab: Lab, tasks: list[Typed]) -> list[Typed]:
    """A variant's values, fit also for the earlier revisions that the lab's assignments keep."""
    for kept in {tuple(keys) for keys in lab.assignments.values_list("kept_problems", flat=True) if keys}:
        tasks = carried_tasks(lab.problems, kept, tasks)
    return tasks
