"""An assignment's settings, taken to another group."""

from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from rivetsite.accounts.models import User
from rivetsite.courses.assigning import assign_lab
from rivetsite.courses.models import Assignment, Group

OWN_FIELDS = {"id", "lab", "group", "teacher", "created_at", "brought"}
STATE_FIELDS = {"archived", "kept_problems", "problem_versions"}
"""A new year starts with the present handouts and problems."""


def settings_of(assignment: Assignment) -> dict[str, Any]:
    fields = (field for field in Assignment._meta.concrete_fields if field.name not in OWN_FIELDS)
    return {field.attname: getattr(assignment, field.attname) for field in fields}


def _shifted(value: Any, days: int) -> Any:
    """By the department's clock, so that 23:59 stays 23:59 when summer time has begun."""
    return timezone.localtime(value) + timedelta(days=days) if isinstance(value, datetime) else value


@transaction.atomic
def copy_assignments(user: User, source: Group, target: Group, days: int) -> tuple[int, int]:
    """How many were copied, and how many passed over: those archived, and labs that the group already has."""
    originals, copied = source.assignments.filter(brought=False).select_related("lab"), 0
    for original in originals:
        if original.archived or original.lab.archived:
            continue
        copy, is_new = assign_lab(user, original.lab, target, original.language)
        if is_new:
            for name, value in settings_of(original).items():
                if name not in STATE_FIELDS:
                    setattr(copy, name, _shifted(value, days))
            copy.save()
            for field in Assignment._meta.many_to_many:
                getattr(copy, field.name).set(getattr(original, field.name).all())
            copied += 1
    return copied, len(originals) - copied
