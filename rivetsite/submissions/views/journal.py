"""Who changed which grade or variant, when, from what and to what."""

from typing import Any

from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from rivetsite.courses.access import groups_for, students_for, teacher_or_404, variants_for
from rivetsite.courses.input_fields import whole
from rivetsite.courses.models import Record
from rivetsite.submissions.grades.record import GradeRecord

PAGE = 100


@require_safe
def grades(request: HttpRequest) -> HttpResponse:
    return _page(request, "grades", GradeRecord(groups_for(teacher_or_404(request))))


@require_safe
def variants(request: HttpRequest) -> HttpResponse:
    user = teacher_or_404(request)
    records = Record.objects.filter(department__memberships__user=user)
    if not user.is_department_admin:
        theirs = Q(variant__in=variants_for(user), student=None) | Q(student__in=students_for(user))
        records = records.filter(theirs | Q(author=user))
    return _page(request, "variants", records.select_related("author", "lab", "student"))


def _page(request: HttpRequest, subject: str, entries: QuerySet[Any] | GradeRecord) -> HttpResponse:
    """Without a count of pages, which would read the whole journal."""
    number = max(1, whole(request.GET.get("page")))
    rows = list(entries[(number - 1) * PAGE : number * PAGE + 1])
    context = {"subject": subject, "page": rows[:PAGE], "previous": number - 1, "next": len(rows) > PAGE and number + 1}
    return render(request, "submissions/journal.html", context)
