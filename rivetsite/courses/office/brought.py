"""A group gets a lab that one of its students has already brought from another group."""

from typing import Any

from django.db.models import Q

from rivetsite.courses.handouts.moving import Move
from rivetsite.courses.models import Assignment

KEPT = {"id", "lab", "group", "created_at", "kept_problems", "problem_versions"}


def open_to_group(assignment: Assignment, settings: dict[str, Any]) -> None:
    """It starts afresh, as the other group's settings were not this teacher's choice. Work stays as it is."""
    if deadline := assignment.deadline:
        sooner = Q(extended_until=None) | Q(extended_until__lt=deadline)
        assignment.allocations.filter(sooner).update(extended_until=deadline)
    move = Move(assignment)
    move.make(move.target)
    fresh = Assignment(**settings)
    for field in Assignment._meta.concrete_fields:
        if field.name not in KEPT:
            setattr(assignment, field.attname, getattr(fresh, field.attname))
    assignment.save()
