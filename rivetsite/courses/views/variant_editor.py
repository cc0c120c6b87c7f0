"""One form creates, copies and edits a variant."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from reports.html import scheme_html
from rivetsite.accounts.models import User
from rivetsite.courses import variants
from rivetsite.courses.access import allocations_for, editable_variants_for, labs_for, teacher_or_404, variants_for
from rivetsite.courses.forms.variants import VariantForm
from rivetsite.courses.handouts.library import figures_of
from rivetsite.courses.input_fields import bound_inputs
from rivetsite.courses.inventory.shelf import built_on
from rivetsite.courses.models import Lab, Piece, Variant
from rivetsite.courses.tasks import VariantTask, posted_tasks, read_tasks, verdict_of
from rivetsite.courses.views.common import page_with_form


@page_with_form
def new_variant(request: HttpRequest, pk: int) -> HttpResponse:
    user = teacher_or_404(request)
    return _create(request, user, get_object_or_404(labs_for(user), pk=pk, archived=False), [])


@page_with_form
def copy_variant(request: HttpRequest, pk: int) -> HttpResponse:
    user = teacher_or_404(request)
    source = get_object_or_404(variants_for(user), pk=pk, lab__archived=False)
    return _create(request, user, source.lab, source.tasks, source.piece)


@page_with_form
def edit_variant(request: HttpRequest, pk: int) -> HttpResponse:
    user = teacher_or_404(request)
    variant = get_object_or_404(editable_variants_for(user), pk=pk)
    lab = variant.lab
    if request.method != "POST":
        form = VariantForm(initial={"number": variant.number, "revision": variant.revision})
        return _editor(request, lab, form, read_tasks(lab, variant.tasks), variant)
    form, tasks = VariantForm(request.POST), posted_tasks(lab, request.POST)
    if form.is_valid() and all(task.reading.ok for task in tasks):
        number, typed = form.cleaned_data["number"], [task.typed for task in tasks]
        try:
            variants.update_variant(user, variant, number, typed, form.cleaned_data["revision"] or 0)
        except variants.NumberTaken:
            _refuse_number(form, user, lab)
        except variants.FixedBySpecimen:
            message = _("This variant takes its sizes from %(specimen)s. Correct the specimen instead.")
            form.add_error(None, message % {"specimen": variant.piece})
        except variants.StaleVariant:
            # Having seen the differences, the teacher may save over this revision.
            form = VariantForm({"number": number, "revision": variant.revision})
            return _editor(request, lab, form, tasks, variant, variants.differences(variant, number, typed))
        else:
            return _saved(request, variant)
    return _editor(request, lab, form, tasks, variant)


@require_POST
def check_variant(request: HttpRequest, pk: int) -> HttpResponse:
    """Messages on the fields and the verdict, as the teacher types. Saves nothing."""
    lab = get_object_or_404(labs_for(teacher_or_404(request)), pk=pk)
    tasks = posted_tasks(lab, request.POST)
    context = {"panels": [_panel(task, show_missing=False) for task in tasks], "verdict": verdict_of(tasks)}
    return render(request, "courses/variant_check.html", context)


def _create(
    request: HttpRequest, user: User, lab: Lab, initial: variants.TypedTasks, piece: Piece | None = None
) -> HttpResponse:
    if request.method != "POST":
        form = VariantForm(initial={"number": variants.next_number(user, lab), "piece": piece}, lab=lab)
        return _editor(request, lab, form, read_tasks(lab, initial))
    form = VariantForm(request.POST, lab=lab)
    is_valid, piece = form.is_valid(), form.cleaned_data.get("piece")
    tasks = read_tasks(lab, built_on(piece, lab.problems, [task.typed for task in posted_tasks(lab, request.POST)]))
    if is_valid and all(task.reading.ok for task in tasks):
        try:
            typed = [task.typed for task in tasks]
            variant = variants.create_variant(user, lab, form.cleaned_data["number"], typed, piece)
        except variants.NumberTaken:
            _refuse_number(form, user, lab)
        else:
            return _saved(request, variant)
    return _editor(request, lab, form, tasks)


def _refuse_number(form: VariantForm, user: User, lab: Lab) -> None:
    message = _("There is already a variant with this number. The next free one is %(number)s.")
    form.add_error("number", message % {"number": variants.next_number(user, lab)})


def _saved(request: HttpRequest, variant: Variant) -> HttpResponse:
    messages.success(request, _("Variant %(number)s is saved.") % {"number": variant.number})
    return redirect("courses:variant", variant.pk)


def _panel(task: VariantTask, *, show_missing: bool) -> dict[str, Any]:
    fields = bound_inputs(task.problem.inputs, task.typed, task.reading, task.prefix, show_missing=show_missing)
    return {
        "problem": task.problem,
        "given": [field for field in fields if not field.input.measured],
        "measured": [field for field in fields if field.input.measured],
        "has_true_values": bool(task.measured),
    }


def _editor(
    request: HttpRequest,
    lab: Lab,
    form: VariantForm,
    tasks: Sequence[VariantTask],
    variant: Variant | None = None,
    conflict: list[tuple[str, str, str]] | None = None,
) -> HttpResponse:
    context = {
        "lab": lab,
        "variant": variant,
        "form": form,
        "panels": [
            _panel(task, show_missing=form.is_bound)
            | {"scheme": scheme_html(task.problem, task.reading.values, pictures=figures_of(task.problem))}
            for task in tasks
        ],
        "verdict": verdict_of(tasks),
        "holders": allocations_for(request.user).filter(variant=variant).select_related("student", "assignment__group"),
        "stale": conflict is not None,
        "conflict": conflict,
    }
    return render(request, "courses/variant_form.html", context, status=200 if conflict is None else 409)
