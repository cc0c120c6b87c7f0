"""A student's work as it stands: the variant's given values with the student's own measurements."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, repeat
from typing import Self

from django.utils import timezone
from django.utils.translation import gettext as _

from reports.document import Report, Task, TitlePage
from rivetsite.courses.input_fields import typed_from
from rivetsite.courses.models import Allocation
from rivetsite.courses.tasks import VariantTask, read_tasks

MAX_TEXT_LENGTH = 4000


def plain_text(typed: object) -> str:
    """A form sends line ends as CRLF and a script may not; PostgreSQL cannot store NUL."""
    return str(typed).replace("\r\n", "\n").replace("\0", "")


def length_error(text: str) -> str:
    if len(text) <= MAX_TEXT_LENGTH:
        return ""
    message = _("The text is too long. Characters: %(length)d, allowed: %(limit)d.")
    return message % {"length": len(text), "limit": MAX_TEXT_LENGTH}


@dataclass(frozen=True)
class Work:
    allocation: Allocation
    measurements: Sequence[Mapping[str, str]] = ()
    own_words: str = ""

    @classmethod
    def posted(cls, allocation: Allocation, data: Mapping[str, object]) -> Self:
        blank = read_tasks(allocation.assignment.lab, [])
        measurements = [typed_from(data, task.problem.measured, task.prefix) for task in blank]
        return cls(allocation, measurements, plain_text(data.get("own_words", "")))

    @cached_property
    def tasks(self) -> list[VariantTask]:
        """Only given keys are taken from the variant, so a blank field never falls back on a true dimension."""
        variant_tasks = read_tasks(self.allocation.assignment.lab, self.allocation.variant.tasks)
        return [
            VariantTask(
                task.index,
                task.problem,
                {item.key: (own if item.measured else task.typed).get(item.key, "") for item in task.problem.inputs},
            )
            for task, own in zip(variant_tasks, chain(self.measurements, repeat({})), strict=False)
        ]

    @property
    def typed(self) -> list[dict[str, str]]:
        return [{item.key: task.typed[item.key] for item in task.problem.measured} for task in self.tasks]

    @property
    def given_digest(self) -> str:
        """Changes with what the student is shown of the variant, and tells nothing of the rest."""
        given = [[task.problem.key, *(task.typed[item.key] for item in task.problem.given)] for task in self.tasks]
        return hashlib.sha256(json.dumps([self.allocation.variant.number, given]).encode()).hexdigest()[:20]

    @property
    def own_words_error(self) -> str:
        return length_error(self.own_words)

    @property
    def is_complete(self) -> bool:
        return not self.own_words_error and all(task.reading.ok for task in self.tasks)

    def report(self, *, draft: bool) -> Report:
        """The report of a complete work."""
        assignment = self.allocation.assignment
        lab, department, language = assignment.lab, assignment.group.department, assignment.language
        title_page = TitlePage(
            ministry=department.ministry,
            university=department.university,
            department=department.name,
            discipline=department.discipline,
            kind=str(lab.kind),
            number=str(lab.number),
            topic=lab.text("title", language),
            variant=str(self.allocation.variant.number),
            student=self.allocation.student.full_name,
            group=assignment.group.name,
            teacher=assignment.teacher.full_name,
            city=department.city,
            year=str(timezone.localdate().year),
        )
        return Report(
            title_page,
            tuple(Task.of(task.sheet) for task in self.tasks if task.sheet),
            aim=lab.text("aim", language),
            equipment=lab.text("equipment", language),
            own_words=self.own_words.strip(),
            language=language,
            draft=draft,
        )
