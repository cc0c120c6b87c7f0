"""An attempt read back from its own copy of everything, whatever has become of the variant or the lab."""

from dataclasses import dataclass

from calculations.formatting import NBSP, format_number
from calculations.inputs import Input, NumberInput
from calculations.problems import get_problem
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions.models import Attempt


@dataclass(frozen=True)
class Comparison:
    input: Input
    typed: str
    measured: str
    true: str
    differs: bool
    deviation: str
    """Such as "+0.5 mm (+2.5 %)"; blank where the values agree or are not numbers."""


def submitted_tasks(attempt: Attempt) -> list[VariantTask]:
    return [
        VariantTask(index, get_problem(task.problem), task.inputs) for index, task in enumerate(attempt.report.tasks)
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
        differs = measured is not None and true is not None and measured != true
        rows.append(
            Comparison(
                input=item,
                typed=attempt.typed[task.index].get(item.key, ""),
                measured=task.shown(item),
                true=specimen.shown(item),
                differs=differs,
                deviation=_deviation(item, measured, true) if differs else "",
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
