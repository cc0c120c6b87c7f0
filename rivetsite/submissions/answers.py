"""The results and verdicts that a student types for one task."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from calculations.column_inputs import NO_READING
from calculations.inputs import Input
from calculations.marking.allowances import Allowances
from calculations.marking.marks import Mark, mark_answers
from calculations.marking.questions import ColumnQuestion, ListQuestion, NumberQuestion, Question, questions_of
from calculations.problem import Reading
from calculations.typed_numbers import InputError, clean
from calculations.unfinished import blank_questions
from calculations.worksheet import Worksheet
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions.workpage.cells import cells_of, joined, posted_text


def answer_prefix(task_prefix: str) -> str:
    return f"{task_prefix}-answer"


def answers_from(data: Mapping[str, object], task_prefix: str) -> dict[str, str]:
    start = f"{answer_prefix(task_prefix)}-"
    return {name.removeprefix(start): posted_text(data, name) for name in data if name.startswith(start)}


def _filled_out(question: Input, typed: str) -> str:
    """The last rows of a column may be left without an answer, like any others."""
    if not isinstance(question, ColumnQuestion) or ", " in typed:
        return typed
    cells = cells_of(typed)
    if not cells or len(cells) >= len(question.cells) or (all(cells) and len(cells) == len(question.quantities)):
        return typed
    return joined([*cells, *[NO_READING] * (len(question.cells) - len(cells))])


@dataclass(frozen=True)
class AnswerSheet:
    task: VariantTask
    true_task: VariantTask
    answers: Mapping[str, str]
    tolerance: float
    unasked: frozenset[str] = frozenset()
    """Results and checks that the problem has gained since the assignment was handed out."""

    def _asked(self, sheet: Worksheet) -> list[Question]:
        return [question for question in questions_of(sheet) if question.key not in self.unasked]

    @cached_property
    def questions(self) -> list[Question]:
        """Those of the variant, so that the fields are there before anything is measured."""
        if self.task.problem.source:
            return questions_of(self.task.sheet) if self.task.sheet else blank_questions(self.task.problem)
        sheet = self.true_task.sheet or self.task.sheet
        return self._asked(sheet) if sheet else []

    @cached_property
    def may_be_rounded_up(self) -> set[str]:
        sheet = self.task.sheet if self.task.problem.source else self.true_task.sheet or self.task.sheet
        allowances = sheet and Allowances(sheet, self.tolerance)
        numbers = (each for each in self.questions if isinstance(each, NumberQuestion))
        return {each.key for each in numbers if allowances and allowances.may_round_up(each)}

    @cached_property
    def free_choices(self) -> set[str]:
        sheet = self.true_task.sheet or self.task.sheet
        return {str(result.key) for result in sheet.choices} if sheet else set()

    @property
    def typed(self) -> dict[str, str]:
        return {question.key: _filled_out(question, self.answers.get(question.key, "")) for question in self.questions}

    @property
    def to_keep(self) -> dict[str, str]:
        """A handout's questions change with its revisions, so every answer is kept."""
        return dict(self.answers) if self.task.problem.source else self.typed

    @cached_property
    def reading(self) -> Reading:
        reading = Reading()
        # A list is as long as the student's own count of rivets, or its error would tell the true count.
        known = [each for each in self.questions if not isinstance(each, ListQuestion)]
        asked: Sequence[Input] = self._asked(self.task.sheet) if self.task.sheet else known
        for question in asked:
            if clean(typed := _filled_out(question, self.answers.get(question.key, ""))):
                try:
                    reading.echoes[question.key] = question.echo(typed, question.read(typed))
                    if doubt := question.comma_question(typed):
                        reading.questions[question.key] = doubt
                except InputError as error:
                    reading.errors[question.key] = str(error)
        return reading

    @property
    def basis(self) -> str:
        """Changes with whatever the right values depend on."""
        revision = [self.task.problem.key] if self.task.problem.source else []
        return hashlib.sha256(
            json.dumps([self.task.typed, self.tolerance, *revision], sort_keys=True).encode()
        ).hexdigest()[:20]

    @cached_property
    def marks(self) -> dict[str, Mark]:
        sheet = self.task.sheet
        marks = mark_answers(sheet, self.typed, self.tolerance, self._asked(sheet)) if sheet else {}
        return {key: mark for key, mark in marks.items() if key in self.typed}
