"""A student's work as it stands: the variant's given values with the student's own measurements."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, repeat
from typing import Any, Self

from django.utils.translation import gettext as _

from calculations.measuring import measured_well
from reports.document import Report, Task
from rivetsite.courses.input_fields import plain_text, typed_from
from rivetsite.courses.models import Allocation, Question
from rivetsite.courses.models.labs import in_language
from rivetsite.courses.tasks import VariantTask, read_tasks
from rivetsite.courses.title_pages import title_page_of
from rivetsite.submissions.models import Draft

MAX_TEXT_LENGTH = 4000


def length_error(text: str) -> str:
    if len(text) <= MAX_TEXT_LENGTH:
        return ""
    message = _("The text is too long. Characters: %(length)d, allowed: %(limit)d.")
    return message % {"length": len(text), "limit": MAX_TEXT_LENGTH}


@dataclass(frozen=True)
class Reply:
    """A written question with the student's answer."""

    question: Question
    text: str

    @property
    def name(self) -> str:
        return f"reply-{self.question.pk}"

    @property
    def error(self) -> str:
        return length_error(self.text) if self.text.strip() else _("Answer this question.")


@dataclass(frozen=True)
class Work:
    allocation: Allocation
    measurements: Sequence[Mapping[str, str]] = ()
    own_words: str = ""
    typed_replies: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def saved(cls, allocation: Allocation, draft: Draft | None) -> Self:
        return cls(allocation, draft.typed, draft.own_words, draft.replies) if draft else cls(allocation)

    @classmethod
    def posted(cls, allocation: Allocation, data: Mapping[str, object]) -> Self:
        blank = read_tasks(allocation.assignment.lab, [])
        measurements = [typed_from(data, task.problem.measured, task.prefix) for task in blank]
        replies = {key.removeprefix("reply-"): plain_text(data[key]) for key in data if key.startswith("reply-")}
        return cls(allocation, measurements, plain_text(data.get("own_words", "")), replies)

    @cached_property
    def true_tasks(self) -> list[VariantTask]:
        """With the specimen's true dimensions: never for the student's eyes."""
        return read_tasks(self.allocation.assignment.lab, self.allocation.variant.tasks)

    @cached_property
    def tasks(self) -> list[VariantTask]:
        """Only given keys are taken from the variant, so a blank field never falls back on a true dimension."""
        return [
            VariantTask(
                task.index,
                task.problem,
                {item.key: (own if item.measured else task.typed).get(item.key, "") for item in task.problem.inputs},
            )
            for task, own in zip(self.true_tasks, chain(self.measurements, repeat({})), strict=False)
        ]

    @property
    def typed(self) -> list[dict[str, str]]:
        return [{item.key: task.typed[item.key] for item in task.problem.measured} for task in self.tasks]

    @property
    def deviations(self) -> set[tuple[int, str]]:
        """The task and key of each readable measurement that is outside the teacher's tolerance."""
        tolerance = self.allocation.assignment.measuring_tolerance
        return {
            (task.index, item.key)
            for task, true in zip(self.tasks, self.true_tasks, strict=True)
            for item in task.problem.measured
            if item.key in task.reading.values
            and not measured_well(item, task.reading.values[item.key], true.reading.values.get(item.key), tolerance)
        }

    @cached_property
    def questions(self) -> list[Question]:
        return list(self.allocation.assignment.lab.questions.all())

    @property
    def replies(self) -> list[Reply]:
        return [Reply(each, self.typed_replies.get(str(each.pk), "")) for each in self.questions if each.is_written]

    @property
    def oral_questions(self) -> list[Question]:
        return [question for question in self.questions if not question.is_written]

    @property
    def content(self) -> dict[str, Any]:
        """What a draft stores, by its fields."""
        replies = {str(reply.question.pk): reply.text for reply in self.replies if reply.text}
        return {"typed": self.typed, "own_words": self.own_words, "replies": replies}

    @property
    def given_digest(self) -> str:
        """Changes with what the student is shown of the variant, and tells nothing of the rest."""
        given = [[task.problem.key, *(task.typed[item.key] for item in task.problem.given)] for task in self.tasks]
        return hashlib.sha256(json.dumps([self.allocation.variant.number, given]).encode()).hexdigest()[:20]

    @property
    def own_words_error(self) -> str:
        return length_error(self.own_words)

    @property
    def can_be_printed(self) -> bool:
        texts = (self.own_words, *(reply.text for reply in self.replies))
        return not any(map(length_error, texts)) and all(task.reading.ok for task in self.tasks)

    @property
    def is_complete(self) -> bool:
        return self.can_be_printed and not any(reply.error for reply in self.replies)

    def report(self, *, draft: bool, link: str = "") -> Report:
        """The report of a work that can be printed."""
        lab, language = self.allocation.assignment.lab, self.allocation.assignment.language
        return Report(
            title_page_of(self.allocation),
            tuple(Task.of(task.sheet) for task in self.tasks if task.sheet),
            aim=lab.text("aim", language),
            equipment=lab.text("equipment", language),
            own_words=self.own_words.strip(),
            language=language,
            draft=draft,
            replies=tuple((in_language(each.question, "text", language), each.text.strip()) for each in self.replies),
            oral_questions=tuple(in_language(question, "text", language) for question in self.oral_questions),
            link=link,
        )
