"""Labs that come with the site, for a department's bank. Each is a TOML file in this folder."""

import tomllib
from pathlib import Path
from typing import Any

from rivetsite.courses.models import Department, Lab


def ready_labs() -> list[dict[str, Any]]:
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in sorted(Path(__file__).parent.glob("*.toml"))]


def stock_bank(department: Department) -> list[Lab]:
    return [_add(department, **ready) for ready in ready_labs()]


def _add(
    department: Department, questions: list[dict[str, str]], variants: list[list[dict[str, Any]]], **facts: Any
) -> Lab:
    lab = department.labs.create(**facts)
    for question in questions:
        lab.questions.create(**question)
    for number, tasks in enumerate(variants, start=1):
        lab.variants.create(number=number, tasks=[{key: str(value) for key, value in task.items()} for task in tasks])
    return lab
