from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rivetsite.courses import labs
from rivetsite.courses.access import editable_labs_for, labs_for, owner_for, teacher_or_404
from rivetsite.courses.forms.labs import LabForm, QuestionFormSet
from rivetsite.courses.models import Lab
from rivetsite.courses.views.common import page_with_form, posted


@page_with_form
def new_lab(request: HttpRequest) -> HttpResponse:
    user = teacher_or_404(request)
    return _editor(request, Lab(department=user.membership.department, owner=owner_for(user)))


@page_with_form
def edit_lab(request: HttpRequest, pk: int) -> HttpResponse:
    return _editor(request, get_object_or_404(editable_labs_for(teacher_or_404(request)), pk=pk))


@require_POST
def copy_lab(request: HttpRequest, pk: int) -> HttpResponse:
    user = teacher_or_404(request)
    copy = labs.copy_lab(user, get_object_or_404(labs_for(user), pk=pk))
    messages.success(request, _("This is the copy, with the questions and variants. Change what you need."))
    return redirect("courses:lab_edit", copy.pk)


def _editor(request: HttpRequest, lab: Lab) -> HttpResponse:
    form = LabForm(posted(request), instance=lab, user=teacher_or_404(request))
    questions = QuestionFormSet(posted(request), instance=lab)
    if form.is_valid() and questions.is_valid():
        saved = _("Saved. Reports already submitted stay as they are.") if lab.pk else _("The lab is created.")
        with transaction.atomic():
            form.save()
            questions.save()
        messages.success(request, saved)
        return redirect("courses:lab_edit" if "more" in request.POST else "courses:lab", lab.pk)
    return render(request, "courses/lab_form.html", {"lab": lab, "form": form, "questions": questions})
