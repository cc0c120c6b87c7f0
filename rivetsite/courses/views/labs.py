from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from rivetsite.courses.access import (
    allocations_for,
    assignments_for,
    editable_labs_for,
    groups_for,
    labs_for,
    teacher_or_404,
    variants_for,
)
from rivetsite.courses.assigning import variants_to_give
from rivetsite.courses.handouts.library import revision_of, usual_language
from rivetsite.courses.inventory.shelf import kind_of
from rivetsite.courses.tasks import read_tasks, verdict_of


@require_safe
def lab_list(request: HttpRequest) -> HttpResponse:
    user = teacher_or_404(request)
    visible = Q(variants__in=variants_for(user).filter(archived=False))
    labs = (
        labs_for(user)
        .annotate(variant_count=Count("variants", filter=visible))
        .select_related("owner")
        .order_by("archived", "kind", "number", "pk")
    )
    return render(request, "courses/labs.html", {"labs": labs})


@require_safe
def lab_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = teacher_or_404(request)
    lab = get_object_or_404(labs_for(user), pk=pk)
    given = dict(allocations_for(user).filter(variant__lab=lab).values_list("variant").annotate(Count("pk")))
    rows = []
    for variant in variants_to_give(user, lab):
        tasks = read_tasks(lab, variant.tasks)
        rows.append({"variant": variant, "tasks": tasks, "verdict": verdict_of(tasks), "given": given.get(variant.pk)})
    assignments = assignments_for(user).filter(lab=lab).select_related("group")
    context = {
        "lab": lab,
        "has_measuring": bool(kind_of(lab)),
        "rows": rows,
        "tasks": [(task, revision_of(task.problem)) for task in read_tasks(lab, [])],
        "other_groups": groups_for(user).filter(archived=False).exclude(assignments__lab=lab),
        "language": usual_language(lab),
        "assignments": assignments,
        "archived_variants": variants_for(user).filter(Q(archived=True) | Q(piece__archived=True), lab=lab),
        "editable": editable_labs_for(user).filter(pk=pk).exists(),
    }
    return render(request, "courses/lab.html", context)
