"""An attempt solved again by the present code, which may refuse it. Pages and PDFs read `snapshots` instead."""

from calculations.expressions import Quantity
from calculations.text import Text
from rivetsite.courses.models.problems import find_problem
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.snapshots.comparing import Comparison, compare, figures_of
from rivetsite.submissions.snapshots.showing import Change, changes_between
from rivetsite.submissions.snapshots.storing import shown_of

__all__ = ["Comparison", "changes_since", "compare", "key_figures", "method_changed", "submitted_tasks"]


def submitted_tasks(attempt: Attempt) -> list[VariantTask]:
    return [
        VariantTask(index, find_problem(task.problem, measured=task.measured), task.inputs)
        for index, task in enumerate(attempt.report.tasks)
    ]


def method_changed(attempt: Attempt) -> bool:
    return any(find_problem(outcome["problem"]).version != outcome["version"] for outcome in attempt.outcomes)


def changes_since(previous: Attempt, attempt: Attempt) -> list[Change]:
    return changes_between(previous, shown_of(previous), attempt, shown_of(attempt))


def key_figures(attempt: Attempt) -> list[tuple[Text, list[tuple[Quantity, str]]]]:
    return [(task.problem.title, figures_of(attempt, task)) for task in submitted_tasks(attempt) if task.sheet]
