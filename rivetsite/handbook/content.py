"""The handbook's pages and examples, read from the TOML files beside this module.

A text is a table with `ru` and `en`, in the notation of `calculations.markup`.
"""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from django.utils.translation import get_language

from calculations.problem import Problem
from calculations.problems import all_problems, get_problem
from calculations.worksheet import Worksheet

FOLDER = Path(__file__).parent


def _in_language(value: Any, language: str) -> Any:
    if isinstance(value, list):
        return [_in_language(each, language) for each in value]
    if not isinstance(value, dict):
        return value
    return value[language] if "ru" in value else {key: _in_language(each, language) for key, each in value.items()}


@cache
def _read(path: Path, language: str) -> dict[str, Any]:
    content: dict[str, Any] = _in_language(tomllib.loads(path.read_text(encoding="utf-8")), language)
    return content


def pages() -> dict[str, dict[str, Any]]:
    """By topic, in reading order. A file is named by its place and its topic."""
    paths = sorted((FOLDER / "pages").glob("*.toml"))
    return {path.stem.partition("-")[2]: _read(path, get_language()[:2]) for path in paths}


@dataclass(frozen=True)
class Example:
    title: str
    problem: Problem
    inputs: dict[str, Any]
    note: str = ""

    def solve(self) -> Worksheet:
        return self.problem.solve(self.problem.read(self.inputs).values)


def examples() -> dict[str, Example]:
    """The course's numbered examples, and for every other problem the one that it declares."""
    found = {
        name: Example(**(facts | {"problem": get_problem(facts["problem"], measured=False)}))
        for name, facts in _read(FOLDER / "examples.toml", get_language()[:2]).items()
    }
    covered = {each.problem.key for each in found.values()}
    rest = (problem for problem in all_problems() if problem.key not in covered)
    return found | {each.key: Example(str(each.title), each.all_given, dict(each.example)) for each in rest}
