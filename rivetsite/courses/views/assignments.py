from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rivetsite.accounts.models import User
from rivetsite.courses import assigning
from rivetsite.courses.access import assignments_for, teacher_or_404
from rivetsite.courses.demands import NOTHING_ASKED, asks_nothing
from rivetsite.courses.forms.assigning import AllocationTable
from rivetsite.courses.forms.schedule import ExtensionForm
from rivetsite.courses.forms.settings import AssignmentForm
from rivetsite.courses.handouts.moving import unfit_variants
from rivetsite.courses.inventory.shelf import kind_of
from rivetsite.courses.models import Assignment, News
from rivetsite.courses.news import announce
from rivetsite.courses.schedule import apply_subgroups, extend_all
from rivetsite.courses.subgroups.mixed import mixed_teams
from rivetsite.courses.tasks import can_vary
from rivetsite.courses.views.common import Crumbs, form_page, page_with_form, posted


def _assignment(request: HttpRequest, pk: int) -> tuple[User, Assignment]:
    user = teacher_or_404(request)
    return user, get_object_or_404(assignments_for(user).select_related("lab", "group", "teacher"), pk=pk)


def _crumbs(assignment: Assignment) -> Crumbs:
    return [
        (assignment.group, reverse("courses:group", args=[assignment.group_id])),
        (assignment.lab.heading, reverse("courses:assignment", args=[assignment.pk])),
    ]


@page_with_form
def assignment_page(request: HttpRequest, pk: int) -> HttpResponse:
    """Who has which variant; a POST changes that."""
    user, assignment = _assignment(request, pk)
    table = AllocationTable(user, assignment)
    if request.method == "POST":
        changes = table.read(request.POST)
        if not table.has_errors:
            if overtaken := assigning.give_variants(user, assignment, changes):
                warning = _(
                    "While this page was open, these students were given another variant, and they keep it: "
                    "%(names)s. Your other changes are saved."
                )
                messages.warning(request, warning % {"names": ", ".join(each.full_name for each in overtaken)})
            else:
                messages.success(request, _("The variants are saved."))
            return redirect("courses:assignment", pk)
    context = {
        "assignment": assignment,
        "table": table,
        "unfit": unfit_variants(assignment, [row.current for row in table.rows if row.current]),
        "variant_query": f"?assignment={pk}" if assignment.is_behind else "",
        "nothing_asked": NOTHING_ASKED if asks_nothing(assignment) else "",
        "has_measuring": bool(kind_of(assignment.lab)),
        "can_vary": can_vary(assignment),
        "waiting": sum(row.current is None for row in table.rows),
        "without_password": any(row.student.awaits_code for row in table.rows),
        "teams": assignment.teams.prefetch_related("allocations__student"),
        "mixed_teams": mixed_teams(assignment),
        "extensions": assignment.allocations.exclude(extended_until=None).select_related("student"),
    }
    return render(request, "courses/assignment.html", context)


@require_POST
def hand_out(request: HttpRequest, pk: int) -> HttpResponse:
    user, assignment = _assignment(request, pk)
    variants = assigning.variants_on_offer(user, assignment)
    if "choosing" in request.POST:
        ticked = set(request.POST.getlist("variants"))
        if not (variants := [each for each in variants if str(each.pk) in ticked]):
            messages.error(request, _("Tick at least one variant to hand out."))
            return redirect("courses:assignment", pk)
    given = assigning.hand_out(user, assignment, variants, at_random=request.POST.get("hand_out") == "random")
    messages.success(request, _("Students given a variant: %(count)s.") % {"count": given})
    return redirect("courses:assignment", pk)


@page_with_form
def settings_page(request: HttpRequest, pk: int) -> HttpResponse:
    _user, assignment = _assignment(request, pk)
    deadline = assignment.deadline
    form = AssignmentForm(posted(request), instance=assignment)
    if form.is_valid():
        with transaction.atomic():
            form.save()
            announce(apply_subgroups(assignment), News.Kind.DEADLINE)
            if assignment.deadline != deadline:
                announce(assignment.allocations.filter(subgroup_deadline=None), News.Kind.DEADLINE)
        messages.success(request, _("Saved. Reports already submitted stay as they are."))
        if asks_nothing(assignment) and "self_calculation" in form.changed_data:
            messages.warning(request, str(NOTHING_ASKED))
        return redirect("courses:assignment", pk)
    lead = _("Times are in the department's zone, %(zone)s.") % {"zone": timezone.get_current_timezone_name()}
    return form_page(request, form, _("Deadline and settings"), _crumbs(assignment), lead=lead)


@page_with_form
def extension_page(request: HttpRequest, pk: int) -> HttpResponse:
    _user, assignment = _assignment(request, pk)
    form = ExtensionForm(assignment, posted(request))
    if form.is_valid():
        extend_all(form.chosen, form.cleaned_data["until"])
        messages.success(request, _("Saved."))
        return redirect("courses:assignment", pk)
    return form_page(request, form, _("Give an extension"), _crumbs(assignment))
