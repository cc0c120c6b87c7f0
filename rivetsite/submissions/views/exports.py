from collections.abc import Sequence

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from rivetsite.courses.access import assignments_for, groups_for
from rivetsite.courses.downloads import download, safe_name, stream
from rivetsite.courses.models import Assignment, Group
from rivetsite.courses.views.progress import Job, progress_page
from rivetsite.submissions import bundles, gradebook
from rivetsite.submissions.grades.totals import in_order
from rivetsite.submissions.grades.views import book_context
from rivetsite.submissions.moodle.export import IDENTIFIERS, moodle_export
from rivetsite.submissions.moodle.forms import ItemForm


def _group(request: HttpRequest, pk: int) -> tuple[Group, list[Assignment]]:
    group = get_object_or_404(groups_for(request.user), pk=pk)
    return group, in_order(group.assignments.all())


@require_safe
def gradebook_page(request: HttpRequest, pk: int) -> HttpResponse:
    group = get_object_or_404(groups_for(request.user), pk=pk)
    return render(request, "submissions/gradebook.html", book_context(group))


@require_safe
def gradebook_file(request: HttpRequest, pk: int) -> HttpResponse:
    group, assignments = _group(request, pk)
    return download(gradebook.gradebook_xlsx(group, assignments), safe_name(group, _("Gradebook"), extension="xlsx"))


@require_safe
def moodle(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = get_object_or_404(assignments_for(request.user).select_related("lab", "group"), pk=pk)
    form = ItemForm(assignment, request.GET.dict() if "item" in request.GET else None)
    item = form.chosen() if form.is_valid() else None
    # An address that names no item gets the grades on their own scale.
    if (identifier := request.GET.get("by")) in IDENTIFIERS and not form.errors:
        content = moodle_export(assignment, identifier).csv(item, with_comments=bool(form["comments"].value()))
        return download(content, safe_name(assignment.group, assignment.lab.heading, "Moodle", extension="csv"))
    exports = [moodle_export(assignment, identifier) for identifier in IDENTIFIERS]
    context = {"assignment": assignment, "exports": exports, "form": form}
    return render(request, "submissions/moodle.html", context, status=400 if form.errors else 200)


@require_safe
def group_zip(request: HttpRequest, pk: int) -> HttpResponseBase:
    group, assignments = _group(request, pk)
    return _zip(request, group, assignments, safe_name(group, extension="zip"))


@require_safe
def assignment_zip(request: HttpRequest, pk: int) -> HttpResponseBase:
    assignment = get_object_or_404(assignments_for(request.user), pk=pk)
    name = safe_name(assignment.group, assignment.lab.heading, extension="zip")
    return _zip(request, assignment.group, [assignment], name)


def _zip(request: HttpRequest, group: Group, assignments: Sequence[Assignment], name: str) -> HttpResponseBase:
    attempts = bundles.latest_attempts(assignments)
    if not attempts:
        messages.info(request, _("No report has been submitted yet."))
        return redirect("submissions:gradebook", group.pk)
    missing = bundles.prepare(attempts)
    if missing or "waiting" in request.GET:
        back = reverse("submissions:gradebook", args=[group.pk])
        job = Job(name, len(attempts) - missing, len(attempts), f"{request.path}?waiting", back)
        return progress_page(request, job, ready_at="" if missing else request.path)
    return stream(bundles.zip_chunks(attempts), name, bundles.zip_size(attempts))
