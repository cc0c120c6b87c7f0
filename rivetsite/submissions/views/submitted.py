"""The student's page once the report is submitted."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from rivetsite.accounts.unsent import UnsentForm
from rivetsite.courses.models import Allocation
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.progress import history_of
from rivetsite.submissions.snapshots.content import TaskText
from rivetsite.submissions.snapshots.showing import appendix_of, page_html
from rivetsite.submissions.snapshots.storing import shown_of
from rivetsite.submissions.views.work_context import task_panels
from rivetsite.submissions.work import Work


def submitted_page(
    request: HttpRequest, attempt: Attempt, unsaved: Work | None = None, *, unavailable: bool = False
) -> HttpResponse:
    snapshot = shown_of(attempt)
    context = {
        "attempt": attempt,
        "lab": attempt.allocation.assignment.lab,
        "history": history_of(attempt.allocation),
        "snapshot": snapshot,
        "panels": [_panel(attempt, task) for task in snapshot.tasks],
        "appendix": appendix_of(attempt),
        "unavailable": unavailable,
        "unsaved": unsaved,
        "unsaved_panels": task_panels(unsaved) if unsaved else [],
    }
    return render(request, "submissions/submitted.html", context, status=409 if unsaved else 200)


def unavailable_page(request: HttpRequest, allocation: Allocation) -> HttpResponse:
    """For a work that can no longer be filled in. What was submitted is still there to read."""
    if unsent := UnsentForm.posted_with(request):
        context = {"lab": allocation.assignment.lab, "unsent": unsent}
        return render(request, "submissions/unavailable.html", context, status=409)
    if attempt := allocation.attempts.first():
        return submitted_page(request, attempt, unavailable=True)
    return render(request, "submissions/unavailable.html", {"lab": allocation.assignment.lab})


def _panel(attempt: Attempt, task: TaskText) -> dict[str, Any]:
    if attempt.hides_results:
        return {"title": task.title, "preview": page_html(attempt, task.own_work)}
    return {"title": task.title, "preview": page_html(attempt, task.solution), "marked": task.answers}
