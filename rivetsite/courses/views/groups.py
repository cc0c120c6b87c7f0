from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from rivetsite.courses.access import groups_for, teacher_or_404
from rivetsite.courses.assigning import assign_lab
from rivetsite.courses.forms import AssignLabForm


@require_safe
def group_list(request: HttpRequest) -> HttpResponse:
    groups = (
        groups_for(teacher_or_404(request))
        .annotate(student_count=Count("students", distinct=True))
        .order_by("archived", "name")
        .prefetch_related("teachers", "assignments__lab")
    )
    return render(request, "courses/groups.html", {"groups": groups})


@require_http_methods(["GET", "HEAD", "POST"])
def group_page(request: HttpRequest, pk: int) -> HttpResponse:
    """A group's students and assignments; a POST assigns it a lab."""
    user = teacher_or_404(request)
    group = get_object_or_404(groups_for(user), pk=pk)
    form = AssignLabForm(user, group, request.POST if request.method == "POST" else None)
    if not group.archived and form.is_valid():
        assignment, created = assign_lab(user, form.cleaned_data["lab"], group, form.cleaned_data["language"])
        if created:
            messages.success(request, _("The lab is assigned. Now give each student a variant."))
        else:
            messages.info(request, _("The group already has this lab."))
        return redirect("courses:assignment", assignment.pk)
    assignments = group.assignments.select_related("lab").annotate(given=Count("allocations")).order_by("pk")
    context = {"group": group, "students": group.students.all(), "assignments": assignments, "form": form}
    return render(request, "courses/group.html", context)
