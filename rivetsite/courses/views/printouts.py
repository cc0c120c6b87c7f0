from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from django.views.decorators.http import require_safe

from reports.pdf import parts_to_pdf
from rivetsite.courses import print_jobs, printouts
from rivetsite.courses.access import assignments_for
from rivetsite.courses.downloads import download, safe_name
from rivetsite.courses.models import PrintJob
from rivetsite.courses.views.progress import Job, progress_page


@require_safe
def printout(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    assignment = get_object_or_404(assignments_for(request.user), pk=pk)
    if not assignment.allocations.exists():
        messages.info(request, _("Hand out the variants first."))
        return redirect("courses:assignment", pk)
    if kind == "key":
        parts, title = printouts.answer_key_parts(assignment), pgettext("printout", "Answer key")
    else:
        parts, title = printouts.task_sheet_parts(assignment), _("Task sheets")
    name = safe_name(assignment.group, title, assignment.lab.number, extension="pdf")
    if len(parts) == 1:
        return download(parts_to_pdf(parts), name)
    return redirect("courses:print_job", print_jobs.order(assignment, name, parts).pk)


@require_safe
def print_job(request: HttpRequest, pk: int) -> HttpResponse:
    jobs = PrintJob.objects.filter(assignment__in=assignments_for(request.user)).defer("parts", "content")
    job = get_object_or_404(jobs, pk=pk)
    if print_jobs.render_if_neglected(job):
        job.refresh_from_db()
    if "file" in request.GET and job.content:
        return download(bytes(job.content), job.file_name)
    back = reverse("courses:assignment", args=[job.assignment_id])
    # Joining the parts is the last step.
    shown = Job(job.file_name, job.done, job.total + 1, request.path, back)
    return progress_page(request, shown, ready_at="" if job.due else f"{request.path}?file")
