"""The results and verdicts that a student types for one task."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from calculations.inputs import Input
from calculations.marking.marks import Mark, mark_answers
from calculations.marking.questions import ListQuestion, Question, questions_of
from calculations.problem import Reading
from calculations.typed_numbers import InputError, clean
from rivetsite.courses.input_fields import MAX_TYPED_LENGTH, plain_text
from rivetsite.courses.tasks import VariantTask


def answer_prefix(task_prefix: str) -> str:
    return f"{task_prefix}-answer"


def answers_from(data: Mapping[str, object], task_prefix: str) -> dict[str, str]:
    start = f"{answer_prefix(task_prefix)}-"
    return {
        name.removeprefix(start): plain_text(data[name])[:MAX_TYPED_LENGTH] for name in data if name.startswith(start)
    }


@dataclass(frozen=True)
class AnswerSheet:
    task: VariantTask
    true_task: VariantTask
    answers: Mapping[str, str]
    tolerance: float

    @cached_property
    def questions(self) -> list[Question]:
        """Those of the variant, so that the fields are there before anything is measured."""
        sheet = self.true_task.sheet or self.task.sheet
        return questions_of(sheet) if sheet else []

    @property
    def typed(self) -> dict[str, str]:
        return {question.key: self.answers.get(question.key, "") for question in self.questions}

    @cached_property
    def reading(self) -> Reading:
        reading = Reading()
        # A list is as long as the student's own count of rivets, or its error would tell the true count.
        known = [each for each in self.questions if not isinstance(each, ListQuestion)]
        asked: Sequence[Input] = questions_of(self.task.sheet) if self.task.sheet else known
        for question in asked:
            if clean(typed := self.answers.get(question.key, "")):
                try:
                    reading.echoes[question.key] = question.echo(typed, question.read(typed))
                except InputError as error:
                    reading.errors[question.key] = str(error)
        return reading

    @property
    def basis(self) -> str:
        """Changes with whatever the right values depend on."""
        return hashlib.sha256(json.dumps([self.task.typed, self.tolerance], sort_keys=True).encode()).hexdigest()[:20]

    @cached_property
    def marks(self) -> dict[str, Mark]:
        marks = mark_answers(self.task.sheet, self.typed, self.tolerance) if self.task.sheet else {}
        return {key: mark for key, mark in marks.items() if key in self.typed}
