"""Who changed which grade or variant, when, from what and to what."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from rivetsite.courses.access import students_for, teacher_or_404, variants_for
from rivetsite.courses.models import Record
from rivetsite.submissions.access import attempts_for
from rivetsite.submissions.models import Decision

PAGE = 100


@require_safe
def grades(request: HttpRequest) -> HttpResponse:
    decisions = Decision.objects.filter(attempt__in=attempts_for(teacher_or_404(request))).order_by("-pk")
    related = ("teacher", "replaces", "attempt__allocation__student", "attempt__allocation__assignment__lab")
    return _page(request, "grades", decisions.prefetch_related(*related))


@require_safe
def variants(request: HttpRequest) -> HttpResponse:
    user = teacher_or_404(request)
    records = Record.objects.filter(department__memberships__user=user)
    if not user.is_department_admin:
        theirs = Q(variant__in=variants_for(user), student=None) | Q(student__in=students_for(user))
        records = records.filter(theirs | Q(author=user))
    return _page(request, "variants", records.select_related("author", "lab", "student"))


def _page(request: HttpRequest, subject: str, entries: QuerySet[Any]) -> HttpResponse:
    page = Paginator(entries, PAGE).get_page(request.GET.get("page"))
    return render(request, "submissions/journal.html", {"subject": subject, "page": page})
