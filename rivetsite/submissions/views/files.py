"""Hands a PDF over, or shows a browser the page that waits for it. A program is kept waiting for the file itself."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from rivetsite.accounts.models import User
from rivetsite.courses.downloads import download
from rivetsite.courses.views.progress import Job, progress_page
from rivetsite.submissions import scratch, waiting
from rivetsite.submissions.models import ScratchPdf
from rivetsite.submissions.pdfs import RenderFailed


def _can_show_page(request: HttpRequest) -> bool:
    # Not `request.accepts`, which also takes the */* that programs send.
    return "text/html" in request.headers.get("Accept", "")


def awaited_pdf(request: HttpRequest, file: waiting.Awaited, name: str, back: str, *, is_report: bool) -> HttpResponse:
    context = {"file_name": name, "back": back, "is_report": is_report}
    has_waited = "waiting" in request.GET
    try:
        found = waiting.fetch(file, may_hold=not has_waited) if _can_show_page(request) else file.render()
    except RenderFailed:
        return render(request, "submissions/pdf_failed.html", context, status=503)
    if isinstance(found, waiting.Place):
        response = render(request, "submissions/pdf_waiting.html", context | {"place": found}, status=202)
        response["Refresh"] = f"{found.pause}; url={request.path}?waiting"
        response["Retry-After"] = found.pause
        return response
    if has_waited:
        return progress_page(request, Job(name, 1, 1, request.path, back), ready_at=request.path)
    return download(found, name)


def own_pdf(request: HttpRequest, user: User, source: scratch.Source, name: str, back: str) -> HttpResponse:
    """A draft or a drawing. Raises TooOften, Busy or RenderFailed."""
    if not (_can_show_page(request) and waiting.worker_is_expected()):
        return download(scratch.render_now(user, source), name)
    ticket = scratch.order(user, source, name, back)
    found = waiting.fetch(scratch.awaited(ticket))
    return redirect("submissions:ordered_pdf", ticket.pk) if isinstance(found, waiting.Place) else download(found, name)


@require_safe
def ordered_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    ticket = get_object_or_404(ScratchPdf.objects.only("file_name", "back"), pk=pk, user=request.user.pk)
    return awaited_pdf(request, scratch.awaited(ticket), ticket.file_name, ticket.back, is_report=False)
