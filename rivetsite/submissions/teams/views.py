from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from rivetsite.courses.access import assignments_for, teacher_or_404
from rivetsite.courses.input_fields import whole
from rivetsite.courses.subgroups.mixed import warn_of_mixed_teams
from rivetsite.courses.views.common import page_with_form, posted
from rivetsite.submissions.access import own_work_or_404
from rivetsite.submissions.drafts import standing_attempt
from rivetsite.submissions.models import Draft
from rivetsite.submissions.teams.forming import FEWEST, MOST, NotFormed, arrange
from rivetsite.submissions.teams.forms import TeamsForm
from rivetsite.submissions.teams.page import photo_ids


@page_with_form
def teams_page(request: HttpRequest, pk: int) -> HttpResponse:
    """The quick ways only fill in the form, so the teacher sees the teams before they are made."""
    user = teacher_or_404(request)
    assignment = get_object_or_404(assignments_for(user).select_related("lab", "group"), pk=pk)
    form = TeamsForm(assignment, posted(request))
    if form.is_valid():
        try:
            arrange(user, assignment, form.wanted, form.cleaned_data["sharing"])
        except NotFormed as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("The teams are saved."))
            warn_of_mixed_teams(request, assignment)
            return redirect("courses:assignment", pk)
    others = assignment.group.assignments.exclude(pk=pk).exclude(teams=None).select_related("lab")
    sizes, size, is_proposal = range(FEWEST, MOST + 1), whole(request.GET.get("size")), not form.is_bound
    if size in sizes:
        form.propose_by_list(size)
    elif other := others.filter(pk=whole(request.GET.get("like"))).first():
        form.propose_as_in(other)
    elif "none" in request.GET:
        form.propose_none()
    else:
        is_proposal = False
    context = {"assignment": assignment, "form": form, "others": others, "sizes": sizes, "is_proposal": is_proposal}
    return render(request, "submissions/teams/page.html", context)


@never_cache
@require_safe
def draft_state(request: HttpRequest, pk: int) -> HttpResponse:
    """Every open page of a team asks this every few seconds, so it solves and writes nothing."""
    unit = own_work_or_404(request, pk)
    revision = Draft.objects.filter(allocation=unit).values_list("revision", flat=True).first() or 0
    return JsonResponse({"revision": revision, "photos": photo_ids(unit), "closed": bool(standing_attempt(unit))})
