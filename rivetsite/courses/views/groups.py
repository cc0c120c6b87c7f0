from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from rivetsite.accounts.models import User
from rivetsite.courses.access import groups_for, staff_of, teacher_or_404
from rivetsite.courses.assigning import assign_lab
from rivetsite.courses.forms.assigning import AssignLabForm
from rivetsite.courses.forms.people import GroupForm
from rivetsite.courses.forms.roster import SourceForm
from rivetsite.courses.office.forms import groups_to_copy
from rivetsite.courses.views.common import form_page, page_with_form, posted

PAGE = 60


@require_safe
def group_list(request: HttpRequest) -> HttpResponse:
    own, in_archive = groups_for(teacher_or_404(request)), "archive" in request.GET
    groups = (
        own.filter(archived=in_archive)
        .annotate(student_count=Count("students", distinct=True))
        .order_by("name", "pk")
        .prefetch_related("teachers", "assignments__lab")
    )
    context = {
        "page": Paginator(groups, PAGE).get_page(request.GET.get("page")),
        "in_archive": in_archive,
        "archived_count": own.filter(archived=True).count(),
    }
    return render(request, "courses/groups.html", context)


@page_with_form
def group_page(request: HttpRequest, pk: int) -> HttpResponse:
    """A group's students and assignments; a POST assigns it a lab."""
    user = teacher_or_404(request)
    group = get_object_or_404(groups_for(user), pk=pk)
    form = AssignLabForm(user, group, posted(request))
    if not group.archived and form.is_valid():
        assignment, created = assign_lab(user, form.cleaned_data["lab"], group, form.cleaned_data["language"])
        if created:
            messages.success(request, _("The lab is assigned. Now give each student a variant."))
            if not group.department.university.strip():
                messages.warning(request, _no_university(user))
        else:
            messages.info(request, _("The group already has this lab."))
        return redirect("courses:assignment", assignment.pk)
    assignments = group.assignments.select_related("lab").annotate(given=Count("allocations")).order_by("pk")
    students = list(group.students.all())
    context = {
        "group": group,
        "students": students,
        "without_password": any(student.awaits_code and student.is_active for student in students),
        "assignments": assignments,
        "form": form,
        "source": SourceForm(),
        "teachers": list(group.teachers.all()),
        "colleagues": staff_of(group.department).filter(is_active=True).exclude(taught_groups=group),
        "can_copy": groups_to_copy(user, group).exists(),
    }
    return render(request, "courses/group.html", context)


def _no_university(user: User) -> str:
    warning = _("Reports for this lab will have no university on the title page, and cannot be mended once submitted.")
    if not user.is_department_admin:
        return f"{warning} " + _("Ask the department's admin to fill it in.")
    link = reverse("courses:department") + "#department"
    return format_html('{} <a href="{}">{}</a>', warning, link, _("Name the university now"))


@page_with_form
def new_group(request: HttpRequest) -> HttpResponse:
    user = teacher_or_404(request)
    form = GroupForm(user, posted(request))
    if form.is_valid():
        group = form.save()
        if not user.is_department_admin:
            group.teachers.add(user)
        return redirect("courses:group", group.pk)
    return form_page(request, form, _("New group"), [(_("Groups"), reverse("courses:groups"))])


@page_with_form
def edit_group(request: HttpRequest, pk: int) -> HttpResponse:
    user = teacher_or_404(request)
    group = get_object_or_404(groups_for(user), pk=pk)
    crumbs = [(_("Groups"), reverse("courses:groups")), (group.name, reverse("courses:group", args=[pk]))]
    form = GroupForm(user, posted(request), instance=group)
    if form.is_valid():
        form.save()
        return redirect("courses:group", pk)
    return form_page(
        request, form, _("Settings of the group"), crumbs, thing=group, archive_url="courses:group_archive"
    )
