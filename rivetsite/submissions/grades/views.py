from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from rivetsite.accounts.models import User
from rivetsite.courses.access import assignments_for, students_for, teacher_or_404
from rivetsite.courses.grading import grade_choices
from rivetsite.courses.input_fields import plain_text, whole
from rivetsite.courses.models import Assignment, Group, Question
from rivetsite.courses.views.common import form_page, page_with_form, posted
from rivetsite.submissions.grades import cells, writing
from rivetsite.submissions.grades.forms import DefenceForm, RulesForm
from rivetsite.submissions.grades.standings import SIGNS, Stage, Standing, standing_of
from rivetsite.submissions.grades.totals import in_order, ledgers_by_group, ledgers_of, students_of
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.snapshots.storing import shown_of


def _assignment(request: HttpRequest, pk: int) -> Assignment:
    return get_object_or_404(assignments_for(request.user).select_related("lab", "group__department"), pk=pk)


def _column(assignment: Assignment) -> list[Standing]:
    return [ledger.standings[0] for ledger in ledgers_of(assignment.group, [assignment])]


def book_context(group: Group) -> dict[str, Any]:
    assignments = in_order(group.assignments.all())
    ledgers = ledgers_of(group, assignments)
    columns = [[ledger.standings[index] for ledger in ledgers] for index in range(len(assignments))]
    return {
        "group": group,
        "assignments": assignments,
        "ledgers": ledgers,
        "rows": [(ledger, None) for ledger in ledgers],
        "passed_by_lab": [
            (assignment, sum(each.stage == Stage.PASSED for each in column))
            for assignment, column in zip(assignments, columns, strict=True)
        ],
        "passed_all": sum(ledger.has_passed_all for ledger in ledgers),
        "legend": [(sign, stage.label) for stage, sign in SIGNS.items()],
    }


@page_with_form
def column(request: HttpRequest, pk: int) -> HttpResponse:
    """The gradebook with one lab's cells open."""
    assignment = _assignment(request, pk)
    comment = plain_text(request.POST.get("comment", ""))
    refused: dict[int, cells.Cell] = {}
    if request.method == "POST":
        changed = cells.save_column(_column(assignment), teacher_or_404(request), request.POST, comment)
        refused = {student: cell for student, cell in changed.items() if cell.error}
        if saved := len(changed) - len(refused):
            messages.success(request, _("Entries saved: %(count)d.") % {"count": saved})
        if not refused:
            return redirect("submissions:gradebook", assignment.group_id)
    context = book_context(assignment.group)
    index = context["assignments"].index(assignment)
    context |= {
        "edited": context["assignments"][index],
        "rows": [
            (ledger, refused.get(ledger.student.pk) or cells.Cell.of(ledger.standings[index]))
            for ledger in context["ledgers"]
        ],
        "refused": refused,
        "comment": comment,
        "focus": next(iter(refused), whole(request.GET.get("student"))),
        "choices": cells.choices_for(assignment.grading_scale),
        "defence_choices": cells.choices_for(assignment.grading_scale, at_defence=True),
        "is_typed": not grade_choices(assignment.grading_scale),
    }
    status = 409 if any(cell.is_clash for cell in refused.values()) else 200
    return render(request, "submissions/gradebook.html", context, status=status)


@page_with_form
def rules(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = _assignment(request, pk)
    form = RulesForm(posted(request), instance=assignment)
    book = reverse("submissions:gradebook", args=[assignment.group_id])
    if form.is_valid():
        writing.set_rules(assignment, teacher_or_404(request), **form.cleaned_data)
        messages.success(request, _("Saved."))
        return redirect(book)
    crumbs = [(f"{_('Gradebook')}: {assignment.group}", book)]
    return form_page(request, form, _("Scale and defence"), crumbs, lead=assignment)


@require_safe
def defences(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = _assignment(request, pk)
    column = sorted(_column(assignment), key=lambda each: (not each.can_defend, each.stage == Stage.PASSED))
    return render(request, "submissions/grades/defences.html", {"assignment": assignment, "column": column})


@page_with_form
def defence(request: HttpRequest, pk: int, student: int) -> HttpResponse:
    assignment = _assignment(request, pk)
    person = get_object_or_404(students_of(assignment.group, [assignment]), pk=student)
    standing = standing_of(assignment, person)
    passed = standing.defence if standing.stage == Stage.PASSED else None
    initial = {
        "grade": cells.Cell.of(standing).defence if passed else "",
        "held_on": passed.held_on if passed else timezone.localdate(),
    }
    form, status = DefenceForm(posted(request), initial=initial), 200
    if form.is_valid():
        typed, day, comment = (form.cleaned_data[name] for name in ("grade", "held_on", "comment"))
        try:
            if not (typed := cells.meaning_of(typed)):
                raise ValidationError(_("Choose a grade."))
            version = request.POST.get("version", "")
            saved = writing.enter_defence(assignment, person, teacher_or_404(request), typed, version, comment, day)
        except ValidationError as error:
            form.add_error(None, error.messages)
        except writing.Overwritten as clash:
            standing, status = clash.standing, 409
            form.add_error(None, cells.clash_message(standing))
        else:
            messages.success(request, f"{person.short_name} · {saved.defence}")
            return redirect("grades:defences", pk)
    attempt = Attempt.objects.get(pk=standing.attempt.pk) if standing.attempt else None
    context = {
        "assignment": assignment,
        "standing": standing,
        "form": form,
        "choices": cells.choices_for(assignment.grading_scale, at_defence=True),
        "is_typed": not grade_choices(assignment.grading_scale),
        "attempt": attempt,
        "tasks": shown_of(attempt).tasks if attempt else [],
        "questions": attempt.report.oral_questions if attempt else _oral_questions(assignment),
        "earlier": assignment.grade_entries.filter(student=person, at_defence=True).select_related("teacher"),
    }
    return render(request, "submissions/grades/defence.html", context, status=status)


def _oral_questions(assignment: Assignment) -> list[str]:
    return [str(question) for question in assignment.lab.questions.filter(kind=Question.Kind.ORAL)]


@require_safe
def student_grades(request: HttpRequest, pk: int) -> HttpResponse:
    """Only the labs of the groups that this teacher teaches."""
    teacher = teacher_or_404(request)
    student = get_object_or_404(User, pk=pk, role=User.Role.STUDENT)
    ledgers = ledgers_by_group(student, assignments_for(teacher))
    if not ledgers and not students_for(teacher).filter(pk=pk).exists():
        raise Http404
    return render(request, "submissions/grades/student.html", {"student": student, "ledgers": ledgers})


@require_safe
def own_grades(request: HttpRequest) -> HttpResponse:
    if not (isinstance(request.user, User) and request.user.is_student):
        raise Http404
    ledgers = ledgers_by_group(request.user, Assignment.objects.all())
    return render(request, "submissions/grades/student.html", {"student": request.user, "ledgers": ledgers})
