"""All that a report is made from. It is plain data, so an attempt can keep it unchanged for good."""

import json
from dataclasses import asdict, dataclass, field
from typing import Any, Self

from calculations.handouts import compile_handout
from calculations.problems import get_problem
from calculations.worksheet import Worksheet

FIRST_TASK_SECTION = 2
"""Section 1 is the aim, which is why the main lab's tables are 2.1–2.3."""

NAME_BREAK = ",\n"
"""It reads as a comma on a page, and no name holds it."""


@dataclass(frozen=True)
class TitlePage:
    ministry: str = ""
    university: str = ""
    department: str = ""
    discipline: str = ""
    kind: str = ""
    """Either "lab" or "practical"."""
    number: str = ""
    topic: str = ""
    variant: str = ""
    student: str = ""
    """A team's names stand with NAME_BREAK between them."""
    group: str = ""
    teacher: str = ""
    city: str = ""
    year: str = ""
    specimen: str = ""
    """The number of the real specimen that was measured."""

    @property
    def students(self) -> list[str]:
        return self.student.split(NAME_BREAK)


@dataclass(frozen=True)
class Task:
    problem: str
    inputs: dict[str, Any]
    measured: bool = True
    """Otherwise the variant gave every value."""
    answers: dict[str, str] | None = None
    """What the student typed, if they calculate for themselves. The report then shows no result of ours."""
    handout: str = ""
    """The text that the problem is compiled from, unless it is built in."""
    pictures: dict[str, str] = field(default_factory=dict)
    """By a picture's key, the id of its bytes, which are kept elsewhere."""
    writings: dict[str, str] = field(default_factory=dict)
    """The sections that the student wrote, by key."""
    marks: dict[str, list[Any]] | None = None
    """Of the answers, as JSON. With them the report prints the student's working, which gives the method away."""

    @classmethod
    def of(cls, sheet: Worksheet, answers: dict[str, str] | None = None) -> Self:
        problem = sheet.problem
        return cls(problem.key, problem.dump(sheet.values), bool(problem.measured), answers, problem.source)

    def solve(self) -> Worksheet:
        if self.handout:
            problem = compile_handout(self.handout)
            problem = problem if self.measured else problem.all_given
        else:
            problem = get_problem(self.problem, measured=self.measured)
        reading = problem.read(self.inputs)
        if not reading.ok:
            raise ValueError(f"{self.problem} cannot be solved: {reading.errors}")
        return problem.solve_reading(reading)


@dataclass(frozen=True)
class Report:
    title_page: TitlePage = field(default_factory=TitlePage)
    tasks: tuple[Task, ...] = ()
    aim: str = ""
    equipment: str = ""
    own_words: str = ""
    language: str = "ru"
    draft: bool = False
    replies: tuple[tuple[str, str], ...] = ()
    """The written questions, each with the student's answer."""
    oral_questions: tuple[str, ...] = ()
    link: str = ""
    """The page that the QR code on the title page leads to."""
    appendix: tuple[tuple[str, str], ...] = ()
    """The id and the caption of each photo."""
    sources: tuple[str, ...] = ()
    bare: bool = False
    """A calculation alone, with no title page and no aim."""

    @property
    def picture_ids(self) -> list[str]:
        in_tasks = (each for task in self.tasks for each in task.pictures.values())
        return list(dict.fromkeys([*in_tasks, *(each for each, _caption in self.appendix)]))

    @property
    def is_own_calculation(self) -> bool:
        return any(task.answers is not None for task in self.tasks)

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = json.loads(json.dumps(asdict(self)))
        return data

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        parts: dict[str, Any] = {
            "title_page": TitlePage(**data["title_page"]),
            "tasks": tuple(Task(**task) for task in data["tasks"]),
            "replies": tuple(map(tuple, data["replies"])),
            "oral_questions": tuple(data["oral_questions"]),
            "sources": tuple(data.get("sources", ())),
            "appendix": tuple(map(tuple, data.get("appendix", ()))),
        }
        return cls(**(data | parts))
