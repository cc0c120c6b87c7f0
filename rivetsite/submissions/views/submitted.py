"""The student's page once the report is submitted."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from reports.html import own_work_html
from rivetsite.courses.steps import steps_html
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions import frozen, marked
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.progress import history_of
from rivetsite.submissions.views.work_context import task_panels
from rivetsite.submissions.work import Work


def submitted_page(request: HttpRequest, attempt: Attempt, unsaved: Work | None = None) -> HttpResponse:
    context = {
        "attempt": attempt,
        "lab": attempt.allocation.assignment.lab,
        "history": history_of(attempt.allocation),
        "method_changed": frozen.method_changed(attempt),
        "panels": [_submitted_panel(attempt, task) for task in frozen.submitted_tasks(attempt)],
        "unsaved": unsaved,
        "unsaved_panels": task_panels(unsaved) if unsaved else [],
    }
    return render(request, "submissions/submitted.html", context, status=409 if unsaved else 200)


def _submitted_panel(attempt: Attempt, task: VariantTask) -> dict[str, Any]:
    if task.sheet is None:
        return {"task": task}
    if attempt.hides_results:
        answers = attempt.report.tasks[task.index].answers or {}
        return {"task": task, "preview": own_work_html(task.sheet, task.section, answers)}
    return {
        "task": task,
        "preview": steps_html(task.sheet, task.section),
        "marked": marked.marked_answers(attempt, task),
    }
