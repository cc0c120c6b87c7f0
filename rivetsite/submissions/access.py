"""Whose work a person may open. Anything else is a 404."""

from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from rivetsite.courses.access import Visitor, allocations_for
from rivetsite.courses.models import Allocation
from rivetsite.submissions.models import Attempt


def attempts_for(user: Visitor) -> QuerySet[Attempt]:
    return Attempt.objects.filter(allocation__in=allocations_for(user))


def own_work_or_404(request: HttpRequest, pk: int) -> Allocation:
    """Nobody but the student opens a draft."""
    allocations = allocations_for(request.user).select_related("assignment__lab", "assignment__group", "variant")
    return get_object_or_404(allocations, pk=pk, student=request.user.pk)
