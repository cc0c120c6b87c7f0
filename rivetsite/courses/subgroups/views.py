from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from rivetsite.courses.access import assignments_for
from rivetsite.courses.input_fields import whole
from rivetsite.courses.subgroups.forms import NUMBERS, SubgroupsForm
from rivetsite.courses.subgroups.mixed import warn_of_mixed_teams
from rivetsite.courses.subgroups.saving import save_subgroups
from rivetsite.courses.views.common import page_with_form, posted


@page_with_form
def subgroups_page(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = get_object_or_404(assignments_for(request.user).select_related("lab", "group"), pk=pk)
    form = SubgroupsForm(assignment, posted(request))
    if form.is_valid():
        save_subgroups(assignment, form.parts)
        messages.success(request, _("Saved."))
        warn_of_mixed_teams(request, assignment)
        return redirect("courses:assignment", pk)
    if (count := whole(request.GET.get("split"))) in NUMBERS:
        form.propose(count)
    context = {"assignment": assignment, "form": form, "zone": timezone.get_current_timezone_name()}
    return render(request, "courses/subgroups/page.html", context)
