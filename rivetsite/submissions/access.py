"""Whose work a person may open. Anything else is a 404."""

from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from rivetsite.courses.access import Visitor, allocations_for
from rivetsite.courses.models import Allocation
from rivetsite.courses.schedule import has_opened
from rivetsite.submissions.models import Attempt, Draft, State


def attempts_for(user: Visitor) -> QuerySet[Attempt]:
    # Asked row by row, so that the queue costs the same however many earlier terms are stored.
    return Attempt.objects.filter(Exists(allocations_for(user).filter(pk=OuterRef("allocation"))))


def own_work_or_404(request: HttpRequest, pk: int) -> Allocation:
    """Nobody but the student opens a draft."""
    allocations = allocations_for(request.user).select_related("assignment__lab", "assignment__group", "variant")
    return get_object_or_404(allocations, pk=pk, student=request.user.pk)


def unsolved_work(user: Visitor) -> QuerySet[Allocation]:
    """A student's own calculations that are not accepted yet. Until then nothing may show them the right values."""
    own = Allocation.objects.filter(student=user.pk, assignment__self_calculation=True)
    current = own.filter(assignment__archived=False, assignment__group__archived=False)
    return current.exclude(attempts__state=State.ACCEPTED).select_related("assignment__lab", "variant")


def is_ahead(allocation: Allocation) -> bool:
    """Work that has been started stays open, even if the teacher moves the opening time."""
    return not has_opened(allocation.assignment) and not Draft.objects.filter(allocation=allocation).exists()
