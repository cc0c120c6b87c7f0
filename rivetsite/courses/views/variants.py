from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from rivetsite.courses.access import (
    allocations_for,
    assignments_for,
    managed_variants_for,
    teacher_or_404,
    variants_for,
)
from rivetsite.courses.assigning import assign_lab, give_variant
from rivetsite.courses.forms.assigning import GiveVariantForm
from rivetsite.courses.handouts.library import figures_of, usual_language
from rivetsite.courses.input_fields import whole
from rivetsite.courses.steps import steps_html
from rivetsite.courses.tasks import key_tasks, read_tasks, verdict_of
from rivetsite.courses.views.common import page_with_form, posted


@page_with_form
def variant_page(request: HttpRequest, pk: int) -> HttpResponse:
    """A variant's values and answer key; a POST gives it to a student."""
    user = teacher_or_404(request)
    variant = get_object_or_404(variants_for(user).select_related("lab", "owner"), pk=pk)
    form = GiveVariantForm(user, variant, posted(request))
    if not variant.archived and form.is_valid():
        group, student = form.chosen()
        assignment, _created = assign_lab(user, variant.lab, group, usual_language(variant.lab))
        give_variant(user, assignment, student, variant)
        done = _("%(student)s now has variant %(number)s.") % {"student": student.listed_name, "number": variant.number}
        messages.success(request, done)
        return redirect("courses:variant", pk)
    asked = assignments_for(user).filter(pk=whole(request.GET.get("assignment")), lab=variant.lab).first()
    kept_by = asked if asked and asked.is_behind else None
    tasks = key_tasks(kept_by, variant.tasks) if kept_by else read_tasks(variant.lab, variant.tasks)
    allocations = allocations_for(user).filter(variant=variant).select_related("student", "assignment__group")
    context = {
        "variant": variant,
        "lab": variant.lab,
        "tasks": tasks,
        "kept_by": kept_by,
        "keys": [
            (task, steps_html(task.sheet, task.section, pictures=figures_of(task.problem)) if task.sheet else "")
            for task in tasks
            if task.reading.ok
        ],
        "verdict": verdict_of(tasks),
        "managed": managed_variants_for(user).filter(pk=pk).exists(),
        "records": variant.records.filter(student=None).select_related("author")[:30],
        "allocations": allocations.order_by("student__name_key"),
        "form": form,
    }
    return render(request, "courses/variant.html", context)
