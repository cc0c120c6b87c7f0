"""What a student opens from the work page."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db.models import Exists, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from reports.html import worksheet_html
from rivetsite.courses.access import allocations_for
from rivetsite.courses.downloads import safe_name
from rivetsite.courses.models import Allocation, Assignment
from rivetsite.courses.pictures import picture_response
from rivetsite.courses.steps import steps_html
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions import scratch, specimens
from rivetsite.submissions.access import is_ahead, own_work_or_404
from rivetsite.submissions.models import Draft
from rivetsite.submissions.pdfs import RenderFailed
from rivetsite.submissions.snapshots.solving import is_available
from rivetsite.submissions.views.files import own_pdf
from rivetsite.submissions.work import Work
from rivetsite.submissions.workpage.addresses import Addresses
from rivetsite.submissions.workpage.photos import may_see

PICTURE_LIFETIME = 600
"""Seconds in a browser's cache, so that a live preview does not fetch its pictures at every key."""


def step_panels(work: Work, addresses: Addresses) -> list[tuple[VariantTask, str]]:
    return [
        (
            task,
            worksheet_html(
                task.sheet, task.section, pictures=addresses.pictures(work.pictures(task)), writings=work.writings(task)
            )
            if task.problem.source
            else steps_html(task.sheet, task.section),
        )
        for task in work.tasks
        if task.sheet
    ]


@never_cache
@require_safe
def steps(request: HttpRequest, pk: int) -> HttpResponse:
    """Every step of the saved draft, which the live preview leaves out."""
    allocation = own_work_or_404(request, pk)
    if not is_available(allocation.assignment):
        return redirect("submissions:work", pk)
    work = Work.saved(allocation, Draft.objects.filter(allocation=allocation).first())
    addresses = Addresses.of(allocation)
    panels = step_panels(work, addresses)
    if is_ahead(allocation) or work.is_own_calculation or not panels:
        return redirect("submissions:work", pk)
    return render(
        request,
        "submissions/steps.html",
        {"work": work, "addresses": addresses, "lab": allocation.assignment.lab, "panels": panels},
    )


@require_safe
def picture(request: HttpRequest, pk: int, digest: str) -> HttpResponse:
    visible = allocations_for(request.user)
    works = Allocation.objects.filter(Exists(visible.filter(Q(pk=pk) | Q(holder=pk))))
    allocation = get_object_or_404(works.select_related("assignment__lab"), pk=pk)
    if not may_see(request.user.pk, allocation, digest):
        raise Http404
    response = picture_response(digest)
    patch_cache_control(response, private=True, max_age=PICTURE_LIFETIME)
    return response


@require_safe
def printed_specimen(request: HttpRequest, pk: int) -> HttpResponse:
    allocation = own_work_or_404(request, pk)
    if is_ahead(allocation) or allocation.assignment.specimen != Assignment.Specimen.PAPER:
        return redirect("submissions:work", pk)
    if not is_available(allocation.assignment):
        return redirect("submissions:work", pk)
    name = safe_name(allocation.own.student.last_name, _("Drawing to measure"), extension="pdf")
    try:
        back = reverse("submissions:work", args=[pk])
        return own_pdf(request, allocation.own.student, specimens.printed_html(allocation), name, back)
    except (scratch.TooOften, scratch.Busy, RenderFailed):
        messages.warning(request, _("The drawing cannot be made just now. Try again in a minute."))
        return redirect("submissions:work", pk)


@login_not_required
@never_cache
@require_safe
def reachable(request: HttpRequest) -> HttpResponse:
    """The work page asks this before it lets the form go."""
    return HttpResponse(status=204)
