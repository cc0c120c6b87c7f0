from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_safe

from rivetsite.submissions import pdfs, worked
from rivetsite.submissions.access import attempt_or_404
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.snapshots.storing import shown_of
from rivetsite.submissions.views.files import awaited_pdf


@require_safe
def attempt_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    attempt = attempt_or_404(request.user, pk)
    return awaited_pdf(request, pdfs.awaited(attempt), attempt.file_name, _back(request, attempt), is_report=True)


@require_safe
def worked_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    attempt = attempt_or_404(request.user, pk)
    if not attempt.shows_working:
        raise Http404
    name = worked.worked_name(attempt.file_name, attempt.report.language)
    return awaited_pdf(request, worked.awaited(attempt), name, _back(request, attempt), is_report=True)


def _back(request: HttpRequest, attempt: Attempt) -> str:
    if request.user.is_authenticated and request.user.can_teach:
        return reverse("submissions:review", args=[attempt.pk])
    return reverse("submissions:home")


@login_not_required
@require_safe
def verify(request: HttpRequest, token: str) -> HttpResponse:
    """For whoever holds the printed report. It names the student by surname and initials, and shows no grade."""
    attempt = get_object_or_404(
        Attempt.objects.select_related("allocation__assignment__group__department"), token=token
    )
    context = {
        "attempt": attempt,
        "superseded": attempt.allocation.attempts.filter(number__gt=attempt.number).exists(),
        "snapshot": shown_of(attempt),
    }
    with timezone.override(attempt.allocation.assignment.group.department.zone):
        response = render(request, "submissions/verify.html", context)
    response["X-Robots-Tag"] = "noindex"
    return response
