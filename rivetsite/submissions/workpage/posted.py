"""Reads the work page's form."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from calculations.unfinished import tables_of
from rivetsite.courses.handouts.places import carried_writings
from rivetsite.courses.input_fields import plain_text, typed_from, whole
from rivetsite.courses.models.problems import find_problem
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions.answers import answer_prefix, answers_from
from rivetsite.submissions.workpage.cells import posted_text
from rivetsite.submissions.workpage.tables import table_id

MOST_NAMES = 1000
"""Twice the statements that a handout may have."""
LONGEST_NAME = 250


class PostedTask(NamedTuple):
    measurements: dict[str, str]
    answers: dict[str, str]
    writings: dict[str, str]


def _names(data: Mapping[str, object], start: str) -> list[str]:
    names = (name for name in data if name.startswith(start) and len(name) <= LONGEST_NAME and "\0" not in name)
    return [name.removeprefix(start) for name in islice(names, MOST_NAMES)]


def starting_with(data: Mapping[str, object], start: str) -> dict[str, str]:
    return {name: plain_text(data[start + name]) for name in _names(data, start)}


def posted_task(data: Mapping[str, object], task: VariantTask) -> PostedTask:
    """Of a handout it takes every name, as the page may be that of another revision."""
    start, answers = f"{task.prefix}-", answers_from(data, task.prefix)
    if not task.problem.source:
        return PostedTask(typed_from(data, task.problem.measured, task.prefix), answers, {})
    measurements = {name: posted_text(data, start + name) for name in _names(data, start) if "-" not in name}
    # A browser with no scripts removes a row by sending the form.
    removed_from, _colon, row = str(data.get("remove_row", "")).partition(":")
    for table, columns in tables_of(task.problem):
        for column in columns if table_id(task, table) == removed_from else ():
            typed, prefix = (measurements, task.prefix) if column.input else (answers, answer_prefix(task.prefix))
            if column.name in typed:
                typed[column.name] = posted_text(data, f"{prefix}-{column.name}", whole(row))
    writings = {f"write-{name}": text for name, text in starting_with(data, f"{start}write-").items()}
    with suppress(LookupError, ValueError):
        pages_problem = find_problem(plain_text(data.get("problems", "")).split()[task.index])
        writings = carried_writings(pages_problem, task.problem, writings)
    return PostedTask(measurements, {name: answers[name] for name in _names(answers, "")}, writings)
