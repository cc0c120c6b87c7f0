from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from rivetsite.accounts.models import User
from rivetsite.courses.access import assignments_for
from rivetsite.courses.grading import GRADES, Scale, as_typed, grade_choices
from rivetsite.submissions.agenda.views import student_home
from rivetsite.submissions.grades.totals import ledgers_of
from rivetsite.submissions.margins.writing import unread_replies
from rivetsite.submissions.mistakes import mistakes_of
from rivetsite.submissions.models import State
from rivetsite.submissions.overview import overview_of
from rivetsite.submissions.queue import QueueFilter, listed
from rivetsite.submissions.results.hints import outlying_among

QUEUE_PAGE = 50


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    if isinstance(request.user, User) and request.user.can_teach:
        return _teacher_home(request, request.user)
    return student_home(request)


def _teacher_home(request: HttpRequest, teacher: User) -> HttpResponse:
    queue = QueueFilter(teacher, request.GET)
    page: Page[Any] = Paginator(queue.ids(), QUEUE_PAGE).get_page(request.GET.get("page"))
    page.object_list = listed(list(page))
    scale = teacher.membership.department.grading_scale if hasattr(teacher, "membership") else Scale.FIVE_POINT
    labs, groups = overview_of(teacher)
    waiting = [attempt for attempt in page if attempt.state == State.SUBMITTED]
    outliers = outlying_among(waiting)
    context = {
        "queue": queue,
        "replies": unread_replies(teacher),
        "page": page,
        "clean": [attempt for attempt in waiting if attempt.clean_work and attempt.pk not in outliers],
        "outliers": outliers,
        "grades": grade_choices(scale),
        "top_grade": as_typed(scale, GRADES[scale][-1]),
        "labs": labs,
        "groups": groups,
    }
    return render(request, "submissions/teacher_home.html", context)


@require_safe
def assignment_reports(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = get_object_or_404(assignments_for(request.user).select_related("lab", "group"), pk=pk)
    column = [
        ledger.standings[0] for ledger in ledgers_of(assignment.group, [assignment]) if ledger.standings[0].is_owed
    ]
    return render(request, "submissions/assignment.html", {"assignment": assignment, "column": column})


@require_safe
def common_mistakes(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = get_object_or_404(assignments_for(request.user).select_related("lab", "group"), pk=pk)
    return render(request, "submissions/mistakes.html", {"assignment": assignment, "mistakes": mistakes_of(assignment)})
