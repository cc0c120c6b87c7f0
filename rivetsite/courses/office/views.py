from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rivetsite.accounts import disabling
from rivetsite.courses.access import admin_or_404, groups_for, managed_people_for, staff_of, teacher_or_404
from rivetsite.courses.office.copying import copy_assignments
from rivetsite.courses.office.forms import CopyAssignmentsForm, HandOverForm
from rivetsite.courses.office.handover import hand_over, holdings_of
from rivetsite.courses.views.common import chosen, form_page, page_with_form, posted


@require_POST
def change_teachers(request: HttpRequest, pk: int) -> HttpResponse:
    user = teacher_or_404(request)
    group = get_object_or_404(groups_for(user), pk=pk)
    if added := chosen(request, "add", staff_of(group.department).filter(is_active=True)):
        group.teachers.add(added)
        messages.success(request, _("%(name)s now teaches the group too.") % {"name": added})
    elif removed := chosen(request, "remove", group.teachers.all()):
        if group.teachers.count() == 1:
            messages.error(request, _("Add another teacher first: the group would be left with none."))
        else:
            with transaction.atomic():
                group.teachers.remove(removed)
                group.assignments.filter(teacher=removed).update(teacher=group.teachers.first())
            messages.success(request, _("%(name)s no longer teaches the group.") % {"name": removed})
    return redirect("courses:group", pk) if groups_for(user).filter(pk=pk).exists() else redirect("courses:groups")


@page_with_form
def copy_year(request: HttpRequest, pk: int) -> HttpResponse:
    user = teacher_or_404(request)
    group = get_object_or_404(groups_for(user), pk=pk, archived=False)
    form = CopyAssignmentsForm(user, group, posted(request))
    if form.is_valid():
        copied, passed = copy_assignments(user, form.cleaned_data["source"], group, form.cleaned_data["days"])
        if copied:
            messages.success(request, _("Assignments copied: %s. Check the dates and hand out the variants.") % copied)
        if passed:
            messages.info(request, _("Passed over, as archived or already assigned: %s.") % passed)
        return redirect("courses:group", pk)
    return form_page(
        request,
        form,
        _("Copy another group's assignments"),
        [(_("Groups"), reverse("courses:groups")), (group.name, reverse("courses:group", args=[pk]))],
        lead=_("The labs come with their settings and dates. Students, teams, subgroups and grades do not."),
        button=_("Copy the assignments"),
    )


@page_with_form
def hand_over_page(request: HttpRequest, pk: int) -> HttpResponse:
    admin = admin_or_404(request)
    leaver = get_object_or_404(staff_of(admin.membership.department), pk=pk)
    form = HandOverForm(admin, leaver, posted(request))
    if form.is_valid():
        with transaction.atomic():
            hand_over(admin, leaver, form.cleaned_data["successor"])
            if form.cleaned_data.get("disable"):
                disabling.disable(leaver)
        messages.success(request, _("Everything is handed over to: %s.") % form.cleaned_data["successor"])
        return redirect("courses:department")
    lead = _(
        "Groups: %(groups)s, labs: %(labs)s, variants: %(variants)s, handouts: %(handouts)s. New reports will name "
        "the new teacher. A variant whose number is taken gets the next free one."
    )
    crumbs = [(_("Department"), reverse("courses:department")), (leaver, reverse("courses:teacher", args=[pk]))]
    title = _("Hand over groups and labs")
    return form_page(request, form, title, crumbs, lead=lead % holdings_of(leaver), button=_("Hand over"))


@require_POST
def switch_account(request: HttpRequest, pk: int) -> HttpResponse:
    """An admin is not among those they manage, so a department always keeps one."""
    person = get_object_or_404(managed_people_for(admin_or_404(request)), pk=pk)
    if "enable" in request.POST:
        disabling.enable(person)
        messages.success(request, _("The account is enabled."))
    else:
        disabling.disable(person)
        messages.success(request, _("The account is disabled, and signed out everywhere."))
    return redirect("courses:student" if person.is_student else "courses:teacher", pk)
