from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from rivetsite.courses.downloads import download
from rivetsite.submissions import pdfs, worked
from rivetsite.submissions.access import attempts_for
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.snapshots.storing import shown_of


@require_safe
def attempt_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    attempt = get_object_or_404(attempts_for(request.user).only("file_name", "submitted_at"), pk=pk)
    try:
        return download(pdfs.pdf_of(attempt), attempt.file_name)
    except pdfs.RenderFailed:
        return render(request, "submissions/pdf_failed.html", status=503)


@require_safe
def worked_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    attempt = get_object_or_404(attempts_for(request.user), pk=pk)
    if not attempt.shows_working:
        raise Http404
    try:
        return download(worked.worked_pdf_of(attempt), worked.worked_name(attempt.file_name, attempt.report.language))
    except pdfs.RenderFailed:
        return render(request, "submissions/pdf_failed.html", status=503)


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
