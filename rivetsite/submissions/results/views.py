from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from rivetsite.courses.access import assignments_for
from rivetsite.courses.downloads import download, safe_name
from rivetsite.courses.models import Assignment
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.results.entries import latest_attempts
from rivetsite.submissions.results.export import results_xlsx
from rivetsite.submissions.results.hints import results_of
from rivetsite.submissions.results.panels import Panel
from rivetsite.submissions.results.statistics import FEWEST


def _submitted(request: HttpRequest, pk: int) -> tuple[Assignment, list[Attempt]]:
    assignment = get_object_or_404(assignments_for(request.user).select_related("lab", "group"), pk=pk)
    return assignment, latest_attempts([pk])[pk]


@require_safe
def results_page(request: HttpRequest, pk: int) -> HttpResponse:
    assignment, attempts = _submitted(request, pk)
    context = {
        "assignment": assignment,
        "count": len(attempts),
        "fewest": FEWEST,
        "panels": [Panel(task) for task in results_of(attempts)],
    }
    return render(request, "submissions/results/page.html", context)


@require_safe
def results_file(request: HttpRequest, pk: int) -> HttpResponse:
    assignment, attempts = _submitted(request, pk)
    name = safe_name(assignment.group, assignment.lab.heading, _("The group’s results"), extension="xlsx")
    return download(results_xlsx(assignment.group.name, attempts), name)
