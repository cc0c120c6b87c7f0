"""A student's work as it stands: the variant's given values with the student's own measurements."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, repeat
from typing import Any, Self

from django.utils.translation import gettext as _

from calculations.measuring import CALIPER_STEP, measured_well
from reports.document import Report, Task
from rivetsite.courses.input_fields import plain_text, typed_from
from rivetsite.courses.models import Allocation, Question
from rivetsite.courses.models.labs import in_language
from rivetsite.courses.tasks import VariantTask, assigned_tasks
from rivetsite.courses.title_pages import title_page_of
from rivetsite.submissions import specimens
from rivetsite.submissions.answers import AnswerSheet, answers_from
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
    typed_answers: Sequence[Mapping[str, str]] = ()

    @classmethod
    def saved(cls, allocation: Allocation, draft: Draft | None) -> Self:
        return cls(allocation, draft.typed, draft.own_words, draft.replies, draft.answers) if draft else cls(allocation)

    @classmethod
    def posted(cls, allocation: Allocation, data: Mapping[str, object]) -> Self:
        blank = assigned_tasks(allocation.assignment, [])
        measurements = [typed_from(data, task.problem.measured, task.prefix) for task in blank]
        replies = {key.removeprefix("reply-"): plain_text(data[key]) for key in data if key.startswith("reply-")}
        answers = [answers_from(data, task.prefix) for task in blank]
        return cls(allocation, measurements, plain_text(data.get("own_words", "")), replies, answers)

    @cached_property
    def true_tasks(self) -> list[VariantTask]:
        """With the specimen's true dimensions: never for the student's eyes."""
        return specimens.true_tasks(self.allocation)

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

    @cached_property
    def deviations(self) -> list[tuple[int, str]]:
        """The task and key of each readable measurement that is outside the teacher's tolerance."""
        assignment, found = self.allocation.assignment, []
        for task, true in zip(self.tasks, self.true_tasks, strict=True):
            finest = specimens.finest_steps(assignment, true)
            for item in (item for item in task.problem.measured if item.key in task.reading.values):
                values = task.reading.values[item.key], true.reading.values.get(item.key)
                if not measured_well(item, *values, assignment.measuring_tolerance, finest.get(item.key, CALIPER_STEP)):
                    found.append((task.index, item.key))
        return found

    @property
    def to_remeasure(self) -> list[tuple[int, str]]:
        assignment = self.allocation.assignment
        return self.deviations if assignment.remeasure or assignment.has_virtual_specimen else []

    @property
    def is_own_calculation(self) -> bool:
        return self.allocation.assignment.self_calculation

    @cached_property
    def answer_sheets(self) -> list[AnswerSheet]:
        """One for each task, or none if the site does the calculation."""
        answered = zip(self.tasks, self.true_tasks, chain(self.typed_answers, repeat({})), strict=False)
        tolerance = self.allocation.assignment.answer_tolerance
        return [AnswerSheet(*each, tolerance) for each in answered] if self.is_own_calculation else []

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
        # Answers outlast a spell with the option switched off.
        answers = {"answers": [sheet.typed for sheet in self.answer_sheets]} if self.is_own_calculation else {}
        return {"typed": self.typed, "own_words": self.own_words, "replies": replies, **answers}

    @property
    def given_digest(self) -> str:
        """Changes with what the student is shown of the variant, and tells nothing of the rest."""
        given = [[task.problem.key, *(task.typed[item.key] for item in task.problem.given)] for task in self.tasks]
        return hashlib.sha256(
            json.dumps([self.allocation.variant.number, self.is_own_calculation, given]).encode()
        ).hexdigest()[:20]

    @property
    def own_words_error(self) -> str:
        if self.is_own_calculation and not self.own_words.strip():
            return _("Write your conclusion.")
        return length_error(self.own_words)

    @property
    def can_be_marked(self) -> bool:
        return all(task.reading.ok for task in self.tasks) and all(sheet.reading.ok for sheet in self.answer_sheets)

    @property
    def can_be_printed(self) -> bool:
        texts = (self.own_words, *(reply.text for reply in self.replies))
        return not any(map(length_error, texts)) and self.can_be_marked

    @property
    def is_complete(self) -> bool:
        return self.can_be_printed and not self.own_words_error and not any(reply.error for reply in self.replies)

    def report(self, *, draft: bool, link: str = "") -> Report:
        """The report of a work that can be printed."""
        lab, language = self.allocation.assignment.lab, self.allocation.assignment.language
        answers = {sheet.task.index: sheet.typed for sheet in self.answer_sheets}
        return Report(
            title_page_of(self.allocation),
            tuple(Task.of(task.sheet, answers.get(task.index)) for task in self.tasks if task.sheet),
            aim=lab.text("aim", language),
            equipment=lab.text("equipment", language),
            own_words=self.own_words.strip(),
            language=language,
            draft=draft,
            replies=tuple((in_language(each.question, "text", language), each.text.strip()) for each in self.replies),
            oral_questions=tuple(in_language(question, "text", language) for question in self.oral_questions),
            link=link,
        )
