"""A teacher's page about a course: its list, and who is who."""

from itertools import groupby

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.access import groups_for, students_for, teacher_or_404
from rivetsite.courses.views.common import chosen, page_with_form
from rivetsite.lti import people, rosters
from rivetsite.lti.claims import Refusal
from rivetsite.lti.models import Course


@page_with_form
def course_page(request: HttpRequest, pk: int) -> HttpResponse:
    teacher = teacher_or_404(request)
    course = get_object_or_404(Course.objects.select_related("platform"), pk=pk, group__in=groups_for(teacher))
    if "unlink" in request.POST:
        course.delete()
        messages.success(request, _("The course is unlinked. The group and its work are kept."))
        return redirect("courses:group", course.group_id)
    if request.method == "POST":
        try:
            _act(request, teacher, course)
        except Refusal as refusal:
            messages.error(request, str(refusal))
        return redirect("lti:course", pk)
    rows = course.lookalikes.select_related("account").prefetch_related("account__study_groups")
    questions = [list(same) for _subject, same in groupby(rows.order_by("subject", "pk"), lambda row: row.subject)]
    links = list(course.links.select_related("assignment__lab"))
    context = {
        "course": course,
        "questions": sorted(
            ((people.described_in(same[0]), same) for same in questions), key=lambda pair: pair[0].name
        ),
        "own_students": set(students_for(teacher).filter(pk__in=rows.values("account")).values_list("pk", flat=True)),
        "learners": course.learners.filter(active=True).count(),
        "activities": [(link, link.label_among(links)) for link in links],
    }
    return render(request, "lti/course.html", context)


def _act(request: HttpRequest, teacher: User, course: Course) -> None:
    if "refresh" in request.POST:
        if rosters.refresh(course):
            messages.success(request, _("The list is up to date."))
    elif same := chosen(request, "same", course.lookalikes.filter(account__in=students_for(teacher))):
        people.confirm(same)
    elif other := chosen(request, "other", course.lookalikes.all()):
        people.make_accounts(course.platform, [people.described_in(other)])
    else:
        messages.info(request, _("That question is no longer open."))
