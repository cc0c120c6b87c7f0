"""The student's page once the report is submitted."""

from typing import Any, cast

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from rivetsite.accounts.models import User
from rivetsite.accounts.unsent import UnsentForm
from rivetsite.courses.access import allocations_for
from rivetsite.courses.models import Allocation
from rivetsite.submissions import recalling
from rivetsite.submissions.access import attempts_for
from rivetsite.submissions.grades.standings import graded_standing
from rivetsite.submissions.margins.showing import Margin
from rivetsite.submissions.models import Attempt, State
from rivetsite.submissions.progress import history_of
from rivetsite.submissions.snapshots.content import TaskText
from rivetsite.submissions.snapshots.showing import appendix_of, page_html
from rivetsite.submissions.snapshots.storing import shown_of
from rivetsite.submissions.views.work_context import task_panels
from rivetsite.submissions.work import Work


def submitted_page(
    request: HttpRequest, attempt: Attempt, unsaved: Work | None = None, *, unavailable: bool = False
) -> HttpResponse:
    snapshot, history = shown_of(attempt), history_of(attempt.allocation, attempt)
    margin = Margin(request, attempt, None if attempt.hides_results else snapshot)
    context = {
        "attempt": attempt,
        "standing": graded_standing(attempt.allocation.assignment, cast(User, request.user), history),
        "margin": margin,
        "why_not_recall": recalling.why_not_recall(attempt, history),
        "would_turn_late": attempt.state == State.SUBMITTED and recalling.would_turn_late(attempt, history),
        "lab": attempt.allocation.assignment.lab,
        "history": history,
        "snapshot": snapshot,
        "panels": [_panel(attempt, task, margin) for task in snapshot.tasks],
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


def work_address(student: User, attempt: Attempt) -> str:
    """Each member of a team has an address of their own for its work."""
    own = allocations_for(student).filter(assignment=attempt.allocation.assignment_id).first()
    return reverse("submissions:work", args=[own.pk]) if own else reverse("submissions:home")


@require_POST
def recall(request: HttpRequest, pk: int) -> HttpResponse:
    attempt = get_object_or_404(attempts_for(request.user), pk=pk)
    student = request.user
    if not (isinstance(student, User) and student in attempt.allocation.members):
        raise Http404
    try:
        recalling.recall(attempt, accepts_lateness="late" in request.POST)
    except ValidationError as error:
        messages.error(request, error.message)
    return redirect(work_address(student, attempt))


def _panel(attempt: Attempt, task: TaskText, margin: Margin) -> dict[str, Any]:
    if attempt.hides_results:
        return {"title": task.title, "preview": page_html(attempt, task.own_work)}
    return {"title": task.title, "preview": margin.at_steps(page_html(attempt, task.solution)), "marked": task.answers}
