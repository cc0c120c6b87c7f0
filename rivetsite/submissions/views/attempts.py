from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from reports.html import worksheet_html
from rivetsite.accounts.models import User
from rivetsite.courses.access import teacher_or_404
from rivetsite.courses.grading import grade_choices
from rivetsite.submissions import frozen, pdfs, reviewing
from rivetsite.submissions.access import attempts_for
from rivetsite.submissions.models import Attempt, State
from rivetsite.submissions.progress import history_of
from rivetsite.submissions.work import plain_text


@require_safe
def attempt_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    attempt = get_object_or_404(attempts_for(request.user), pk=pk)
    try:
        return pdfs.download(pdfs.pdf_of(attempt), attempt.file_name)
    except pdfs.RenderFailed:
        return render(request, "submissions/pdf_failed.html", status=503)


@require_http_methods(["GET", "HEAD", "POST"])
def review(request: HttpRequest, pk: int) -> HttpResponse:
    teacher = teacher_or_404(request)
    attempts = attempts_for(teacher).select_related("allocation__student", "allocation__assignment__group__department")
    attempt = get_object_or_404(attempts, pk=pk)
    if request.method != "POST":
        return _review_page(request, attempt)
    typed = {name: plain_text(request.POST.get(name, "")) for name in ("grade", "comment")}
    try:
        _decide(request.POST.get("action"), attempt, teacher, **typed)
    except ValidationError as error:
        return _review_page(request, attempt, typed=typed, errors=error.message_dict)
    except reviewing.AlreadyDecided as clash:
        attempt.refresh_from_db()
        return _review_page(request, attempt, status=409, typed=typed, overtaken_by=clash.decision)
    messages.success(request, _("Your decision is saved."))
    return redirect("submissions:review", pk)


def _decide(action: str | None, attempt: Attempt, teacher: User, grade: str, comment: str) -> None:
    if action == "accept":
        reviewing.accept(attempt, teacher, grade, comment)
    elif action == "return":
        reviewing.send_back(attempt, teacher, comment)
    else:
        raise ValidationError({"comment": _("Choose whether to accept the report or return it.")})


def _review_page(request: HttpRequest, attempt: Attempt, status: int = 200, **extra: Any) -> HttpResponse:
    waiting = attempts_for(request.user).filter(state=State.SUBMITTED).exclude(pk=attempt.pk)
    context = {
        "attempt": attempt,
        "assignment": attempt.allocation.assignment,
        "history": history_of(attempt.allocation),
        "method_changed": frozen.method_changed(attempt),
        "panels": [
            {
                "task": task,
                "comparisons": frozen.compare(attempt, task),
                "html": worksheet_html(task.sheet, task.section) if task.sheet else "",
            }
            for task in frozen.submitted_tasks(attempt)
        ],
        "grades": grade_choices(reviewing.scale_of(attempt)),
        "next_pk": waiting.order_by("submitted_at", "pk").values_list("pk", flat=True).first(),
    }
    return render(request, "submissions/review.html", context | extra, status=status)
