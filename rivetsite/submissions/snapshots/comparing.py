"""The figures of a solved attempt that are checked: against the true sizes, and against the printed report."""

from dataclasses import dataclass, replace

from calculations.blocks import Decision, Step
from calculations.expressions import Quantity
from calculations.formatting import NBSP, format_number
from calculations.inputs import Input, NumberInput
from calculations.marking.questions import number_question, written
from rivetsite.courses.models.pieces import UNKNOWN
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
                true="" if specimen.typed.get(item.key) == UNKNOWN else specimen.shown(item),
                differs=[task.index, item.key] in attempt.deviations,
                deviation=deviation_of(item, measured, true) if measured != true else "",
            )
        )
    return rows


def deviation_of(item: Input, measured: float | None, true: float | None) -> str:
    if not isinstance(item, NumberInput) or measured is None or true is None:
        return ""
    difference = round(measured - true, 9)
    sign = "+" if difference > 0 else "−"
    absolute = f"{sign}{item.show(abs(difference))}"
    return f"{absolute} ({sign}{format_number(abs(100 * difference / true), 1)}{NBSP}%)" if true else absolute


def figures_of(attempt: Attempt, task: VariantTask) -> list[tuple[Quantity, str]]:
    """The results that the report prints: ours as they were stored, or the student's."""
    if not (sheet := task.sheet):
        return []
    stored, answers = attempt.outcomes[task.index]["results"], attempt.report.tasks[task.index].answers
    shown = []
    for result in (block.result for block in sheet.blocks if isinstance(block, Step | Decision)):
        if result.key not in stored:
            continue
        if answers is None:
            value = stored[result.key]
            shown.append((result, sheet.show(result if result.value == value else replace(result, value=value))))
        elif result.key in answers or result.key not in sheet.problem.added:
            shown.append((result, written(number_question(result, ""), answers.get(str(result.key), "")) or "—"))
    return shown
