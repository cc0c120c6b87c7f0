"""Finding students, correcting their details, and letting people in."""

from typing import Any

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from rivetsite.accounts import codes
from rivetsite.accounts.mail import site_address
from rivetsite.accounts.models import User
from rivetsite.courses.access import groups_for, managed_people_for, named, students_for, teacher_or_404
from rivetsite.courses.downloads import download, safe_name
from rivetsite.courses.forms.people import StudentForm
from rivetsite.courses.models import Group
from rivetsite.courses.office import enrolment
from rivetsite.courses.printouts import SLIPS_IN_A_FILE, slip_batches, slips_pdf
from rivetsite.courses.views.common import chosen, page_with_form, posted

MOST_FOUND = 100


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    students = students_for(teacher_or_404(request)).filter(named(query)).prefetch_related("study_groups")
    found = list(students[: MOST_FOUND + 1]) if query else []
    context = {"query": query, "students": found[:MOST_FOUND], "more": len(found) > MOST_FOUND}
    return render(request, "courses/search.html", context)


@page_with_form
def student_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = teacher_or_404(request)
    student = get_object_or_404(students_for(user), pk=pk)
    groups = groups_for(user).filter(students=student)
    if left := chosen(request, "leave", groups):
        if heir := enrolment.leave(student, left, teacher_or_404(request)):
            messages.success(request, _moved(student, heir))
        else:
            messages.success(request, _("%(student)s has left the group. Their work is kept.") % {"student": student})
        return redirect("courses:group", left.pk)
    joinable = groups_for(user).filter(archived=False).exclude(students=student)
    if joined := chosen(request, "join", joinable):
        enrolment.join(student, joined)
        return redirect("courses:student", pk)
    sources = [group for group in groups if not group.archived]
    targets = user.membership.department.groups.filter(archived=False)
    if "move_to" in request.POST:
        return _transfer(request, student, chosen(request, "move_from", sources), chosen(request, "move_to", targets))
    choices = {
        "places": [(group, enrolment.heir_of(student, group)) for group in groups],
        "sources": sources,
        "targets": [group for group in targets if [group] != sources],
    }
    form = StudentForm(posted(request), instance=User.objects.get(pk=pk))
    if form.is_valid():
        form.save()
        messages.success(request, _("Saved. Reports already submitted stay as they are."))
        return redirect("courses:student", pk)
    return person_page(request, student, form, groups=groups, joinable=joinable, **choices)


def _transfer(request: HttpRequest, student: User, source: Group | None, target: Group | None) -> HttpResponse:
    if not source or not target or source == target:
        messages.error(request, _("Nothing was moved. Choose the student's present group and another one."))
        return redirect("courses:student", student.pk)
    earlier = list(student.grade_entries.values_list("pk", flat=True))
    enrolment.transfer(student, source, target, teacher_or_404(request))
    messages.success(request, _moved(student, target))
    for settled in student.grade_entries.exclude(pk__in=earlier):
        messages.warning(request, settled.comment)
    return redirect("courses:group", source.pk)


def _moved(student: User, group: Group) -> str:
    moved = _("%(student)s is now in %(group)s, with their work and grades.") % {"student": student, "group": group}
    own = [pk for rows in (student.allocations, student.grade_entries) for (pk,) in rows.values_list("assignment")]
    if brought := group.assignments.filter(brought=True, pk__in=own).select_related("lab"):
        added = _("Added to that group’s gradebook for this student alone: %(labs)s.")
        moved += " " + added % {"labs": ", ".join(each.lab.heading for each in brought)}
    return moved


def person_page(request: HttpRequest, person: User, form: BaseForm, **more: Any) -> HttpResponse:
    code = codes.codes_for([person])[person.pk] if person.awaits_code and person.is_active else ""
    response = render(request, "courses/person.html", {"person": person, "form": form, "code": code, **more})
    response["Cache-Control"] = "no-store"
    return response


@require_POST
def reset_password(request: HttpRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(managed_people_for(teacher_or_404(request)), pk=pk)
    codes.reset_password(person)
    messages.success(request, _("The old password no longer works. Pass on the new code below."))
    return redirect("courses:student" if person.is_student else "courses:teacher", pk)


@never_cache
@require_safe
def person_slip(request: HttpRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(managed_people_for(teacher_or_404(request)), pk=pk)
    if not (person.awaits_code and person.is_active):
        reason = _("This person has already set a password.") if person.is_active else _("The account is disabled.")
        messages.info(request, reason)
        return redirect("courses:student" if person.is_student else "courses:teacher", pk)
    return download(
        slips_pdf([person], site_address(request)), safe_name(person.last_name, _("codes"), extension="pdf")
    )


@never_cache
@require_safe
def group_slips(request: HttpRequest, pk: int) -> HttpResponse:
    group = get_object_or_404(groups_for(teacher_or_404(request)), pk=pk)
    batches = slip_batches(list(group.students.filter(is_active=True).order_by("name_key", "pk")))
    part = request.GET.get("part", "")
    waiting = batches.get(part) or [student for batch in batches.values() for student in batch]
    if not waiting:
        messages.info(request, _("Everyone in the group has set a password. To reset one, open the student."))
        return redirect("courses:group", pk)
    if len(waiting) > SLIPS_IN_A_FILE:
        context = {"group": group, "batches": batches.items(), "most": SLIPS_IN_A_FILE}
        return render(request, "courses/slip_batches.html", context)
    name = safe_name(group, _("codes"), *([part] if part in batches else []), extension="pdf")
    return download(slips_pdf(waiting, site_address(request), group.name), name)
