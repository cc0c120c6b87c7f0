"""An attempt read back from its own copy of everything, whatever has become of the variant or the lab."""

from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from calculations.blocks import Decision, Step
from calculations.expressions import Quantity
from calculations.formatting import NBSP, format_number
from calculations.inputs import Input, NumberInput
from calculations.marking.questions import number_question, questions_of, written
from calculations.markup import plain_sentence
from calculations.problems import get_problem
from calculations.text import Text
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions.models import Attempt


@dataclass(frozen=True)
class Comparison:
    input: Input
    typed: str
    measured: str
    true: str
    differs: bool
    """By more than the tolerance."""
    deviation: str
    """Such as "+0.5 mm (+2.5 %)"; blank where the values agree or are not numbers."""


def submitted_tasks(attempt: Attempt) -> list[VariantTask]:
    return [
        VariantTask(index, get_problem(task.problem, measured=task.measured), task.inputs)
        for index, task in enumerate(attempt.report.tasks)
    ]


def method_changed(attempt: Attempt) -> bool:
    """If so, the tables on a page may differ from the stored PDF."""
    return any(get_problem(outcome["problem"]).version != outcome["version"] for outcome in attempt.outcomes)


def compare(attempt: Attempt, task: VariantTask) -> list[Comparison]:
    """Measured against true dimensions. For teachers only."""
    specimen = VariantTask(task.index, task.problem, attempt.variant_tasks[task.index])
    rows = []
    for item in task.problem.measured:
        measured, true = task.reading.values.get(item.key), specimen.reading.values.get(item.key)
        rows.append(
            Comparison(
                input=item,
                typed=attempt.typed[task.index].get(item.key, ""),
                measured=task.shown(item),
                true=specimen.shown(item),
                differs=[task.index, item.key] in attempt.deviations,
                deviation=_deviation(item, measured, true) if measured != true else "",
            )
        )
    return rows


def _deviation(item: Input, measured: float | None, true: float | None) -> str:
    if not isinstance(item, NumberInput) or measured is None or true is None:
        return ""
    difference = round(measured - true, 9)
    sign = "+" if difference > 0 else "−"
    absolute = f"{sign}{item.show(abs(difference))}"
    return f"{absolute} ({sign}{format_number(abs(100 * difference / true), 1)}{NBSP}%)" if true else absolute


def changes_since(previous: Attempt, attempt: Attempt) -> list[tuple[str, str, str]]:
    """Label, text before and text now, for all that differs."""
    rows = [
        (str(item.label), before.shown(item), now.shown(item))
        for before, now in zip(submitted_tasks(previous), submitted_tasks(attempt), strict=True)
        for item in now.problem.inputs
    ]
    for task, before, now in zip(submitted_tasks(attempt), previous.report.tasks, attempt.report.tasks, strict=True):
        if task.sheet and now.answers is not None:
            for question in questions_of(task.sheet):
                texts = (written(question, (each.answers or {}).get(question.key, "")) for each in (before, now))
                rows.append((plain_sentence(question.label), next(texts), next(texts)))
    earlier_replies = dict(previous.report.replies)
    rows += [(question, earlier_replies.get(question, ""), text) for question, text in attempt.report.replies]
    rows.append((_("Added to the conclusion by the student"), previous.report.own_words, attempt.report.own_words))
    return [row for row in rows if row[1] != row[2]]


def key_figures(attempt: Attempt) -> list[tuple[Text, list[tuple[Quantity, str]]]]:
    """For each task, its title and the results that the report prints: ours as they were stored, or the student's."""
    figures = []
    for task, frozen, outcome in zip(submitted_tasks(attempt), attempt.report.tasks, attempt.outcomes, strict=True):
        if not (sheet := task.sheet):
            continue
        shown = []
        for result in (block.result for block in sheet.blocks if isinstance(block, Step | Decision)):
            if result.key not in outcome["results"]:
                continue
            if frozen.answers is None:
                stored = outcome["results"][result.key]
                shown.append((result, sheet.show(result if result.value == stored else replace(result, value=stored))))
            else:
                shown.append(
                    (result, written(number_question(result, ""), frozen.answers.get(str(result.key), "")) or "—")
                )
        figures.append((task.problem.title, shown))
    return figures
