"""What a student opens from the work page."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from rivetsite.courses.downloads import download, safe_name
from rivetsite.courses.models import Assignment
from rivetsite.courses.steps import steps_html
from rivetsite.submissions import scratch, specimens
from rivetsite.submissions.access import is_ahead, own_work_or_404
from rivetsite.submissions.models import Draft
from rivetsite.submissions.work import Work


@never_cache
@require_safe
def steps(request: HttpRequest, pk: int) -> HttpResponse:
    """Every step of the saved draft, which the live preview leaves out."""
    allocation = own_work_or_404(request, pk)
    work = Work.saved(allocation, Draft.objects.filter(allocation=allocation).first())
    panels = [(task, steps_html(task.sheet, task.section)) for task in work.tasks if task.sheet]
    if is_ahead(allocation) or work.is_own_calculation or not panels:
        return redirect("submissions:work", pk)
    return render(request, "submissions/steps.html", {"work": work, "lab": allocation.assignment.lab, "panels": panels})


@require_safe
def printed_specimen(request: HttpRequest, pk: int) -> HttpResponse:
    allocation = own_work_or_404(request, pk)
    if is_ahead(allocation) or allocation.assignment.specimen != Assignment.Specimen.PAPER:
        return redirect("submissions:work", pk)
    name = safe_name(allocation.student.last_name, _("Drawing to measure"), extension="pdf")
    try:
        return download(scratch.page_pdf(allocation.student, specimens.printed_html(allocation)), name)
    except (scratch.TooOften, scratch.Busy):
        messages.warning(request, _("The drawing cannot be made just now. Try again in a minute."))
        return redirect("submissions:work", pk)
