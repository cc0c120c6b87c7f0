from django.core.paginator import Paginator
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from rivetsite.accounts.models import User
from rivetsite.courses.access import allocations_for, assignments_for
from rivetsite.submissions.access import attempts_for
from rivetsite.submissions.models import State
from rivetsite.submissions.progress import FROZEN_FIELDS, progress_of

QUEUE_PAGE = 50


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    if isinstance(request.user, User) and request.user.can_teach:
        return _teacher_home(request)
    allocations = allocations_for(request.user).select_related("assignment__lab", "assignment__teacher", "variant")
    rows = progress_of(allocations.order_by("assignment__group__archived", "-assignment"))
    return render(request, "submissions/student_home.html", {"rows": rows})


def _teacher_home(request: HttpRequest) -> HttpResponse:
    waiting = (
        attempts_for(request.user)
        .filter(state=State.SUBMITTED)
        .select_related("allocation__student", "allocation__assignment__lab", "allocation__assignment__group")
        .defer(*FROZEN_FIELDS)
        .order_by("submitted_at", "pk")
    )
    assignments = (
        assignments_for(request.user)
        .filter(group__archived=False)
        .select_related("lab", "group")
        .annotate(
            given=Count("allocations", distinct=True),
            accepted=Count("allocations__attempts", filter=Q(allocations__attempts__state=State.ACCEPTED)),
        )
        .order_by("group__name", "pk")
    )
    context = {"waiting": Paginator(waiting, QUEUE_PAGE).get_page(request.GET.get("page")), "assignments": assignments}
    return render(request, "submissions/teacher_home.html", context)


@require_safe
def assignment_reports(request: HttpRequest, pk: int) -> HttpResponse:
    """Everyone in the group, and anyone who has left it with work in hand."""
    assignment = get_object_or_404(assignments_for(request.user).select_related("lab", "group"), pk=pk)
    progress = {row.allocation.student_id: row for row in progress_of(assignment.allocations.select_related("variant"))}
    students = User.objects.filter(
        Q(pk__in=assignment.group.students.all()) | Q(pk__in=assignment.allocations.values("student"))
    )
    context = {"assignment": assignment, "rows": [(student, progress.get(student.pk)) for student in students]}
    return render(request, "submissions/assignment.html", context)
