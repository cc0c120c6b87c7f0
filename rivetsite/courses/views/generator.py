"""Generating variants: for a lab, or for an assignment, where they can be handed out in the same step."""

from dataclasses import asdict, dataclass, field
from itertools import zip_longest
from typing import Any, Self

from django.contrib import messages
from django.core import signing
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from reports.html import summary_html
from rivetsite.accounts.models import User
from rivetsite.courses.access import assignments_for, labs_for, teacher_or_404
from rivetsite.courses.assigning import hand_out, variants_to_give, without_variant
from rivetsite.courses.forms.variants import MOST_GENERATED, GeneratorForm
from rivetsite.courses.handouts.carrying import carried_tasks
from rivetsite.courses.inventory.shelf import pieces_for
from rivetsite.courses.inventory.ways import Way, adopt, margin_for
from rivetsite.courses.models import Assignment, Lab, Piece
from rivetsite.courses.tasks import verdict_of
from rivetsite.courses.variants import TypedTasks, add_variants, next_number
from rivetsite.courses.views.common import page_with_form, posted


@dataclass(frozen=True)
class _Batch:
    variants: list[TypedTasks]
    way: str = ""
    pieces: list[int] = field(default_factory=list)
    """For each variant, the id of its specimen."""

    @classmethod
    def read(cls, signed: Any) -> Self:
        """A page opened before an upgrade holds the variants alone."""
        return cls(**signed) if isinstance(signed, dict) else cls(signed)


@page_with_form
def for_lab(request: HttpRequest, pk: int) -> HttpResponse:
    user = teacher_or_404(request)
    return _generator(request, user, get_object_or_404(labs_for(user), pk=pk, archived=False), None)


@page_with_form
def for_assignment(request: HttpRequest, pk: int) -> HttpResponse:
    user = teacher_or_404(request)
    assignment = get_object_or_404(assignments_for(user), pk=pk, archived=False)
    return _generator(request, user, assignment.lab, assignment)


def _generator(request: HttpRequest, user: User, lab: Lab, assignment: Assignment | None) -> HttpResponse:
    # What is saved is exactly what was shown, so the batch travels in the page.
    problems = (assignment or lab).problems
    signer = signing.Signer(salt=f"rivetsite.generator.{lab.pk}.{'+'.join(problems)}")
    if "batch" in request.POST:
        try:
            return _save(request, user, lab, assignment, _Batch.read(signer.unsign_object(request.POST["batch"])))
        except (signing.BadSignature, Piece.DoesNotExist):
            messages.error(request, _("The lab has changed since. Generate the variants again."))
            return redirect(request.path)
    waiting = without_variant(assignment).count() if assignment else 0
    form = GeneratorForm(lab, posted(request), {"count": min(waiting, MOST_GENERATED) or 30}, assignment)
    batch = []
    if form.is_valid():
        existing = [variant.tasks for variant in variants_to_give(user, lab)]
        batch = form.generate(existing, margin_for(assignment, form.way))
    way = form.way if batch else ""
    solved = list(map(form.read, batch))
    context = {
        "lab": lab,
        "assignment": assignment,
        "waiting": waiting,
        "lacks_sizes": any(verdict_of(tasks).lacks_sizes for tasks in solved),
        "first_number": next_number(user, lab),
        "form": form,
        "batch": signer.sign_object(asdict(_Batch(batch, way, [each.pk for each in form.drawn_on])), compress=True),
        "way": Way(way).label if way else "",
        "rows": [
            (verdict_of(tasks), [(task, summary_html(task.sheet) if task.sheet else "") for task in tasks], piece)
            for tasks, piece in zip_longest(solved, form.drawn_on)
        ],
    }
    return render(request, "courses/generator.html", context)


@transaction.atomic
def _save(request: HttpRequest, user: User, lab: Lab, assignment: Assignment | None, batch: _Batch) -> HttpResponse:
    drawn_for = (assignment or lab).problems
    shelf = pieces_for(lab).select_for_update()
    carried = [carried_tasks(drawn_for, lab.problems, tasks) for tasks in batch.variants]
    variants = add_variants(user, lab, carried, [shelf.get(pk=pk) for pk in batch.pieces])
    messages.success(request, _("Variants saved: %(count)s.") % {"count": len(variants)})
    if assignment is None:
        return redirect("courses:lab", lab.pk)
    adopt(assignment, batch.way)
    if order := request.POST.get("hand_out"):
        given = hand_out(user, assignment, variants, at_random=order == "random")
        messages.success(request, _("Students given a variant: %(count)s.") % {"count": given})
    return redirect("courses:assignment", assignment.pk)
