"""Whose work a person may open. Anything else is a 404."""

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import Http404, HttpRequest

from rivetsite.accounts.models import User
from rivetsite.accounts.prepared import Prepared, PreparedFor
from rivetsite.courses.access import Visitor, allocations_for
from rivetsite.courses.models import Allocation
from rivetsite.courses.schedule import is_open_to
from rivetsite.submissions.models import Attempt, Draft, State

_WITH = ("assignment", "assignment__lab", "assignment__group", "variant")
_FOR_TITLE_PAGE = (*_WITH, "assignment__teacher", "assignment__group__department")
_OF_ATTEMPT = ("allocation", *(f"allocation__{path}" for path in ("student", *_FOR_TITLE_PAGE)))


def _own(pk: int, student: int) -> QuerySet[Allocation]:
    return Allocation.objects.filter(Q(pk=pk) | Q(holder=pk), student=student)


def _open_to(user: User, pk: int) -> QuerySet[Attempt]:
    return attempts_for(user).filter(pk=pk)


_OWN, _OWN_FOR_PAGE = Prepared(_own, _WITH), Prepared(_own, _FOR_TITLE_PAGE)
_UNIT = Prepared(lambda pk: Allocation.objects.filter(pk=pk), _WITH)
_ATTEMPT, _ATTEMPT_WITH_WORK = PreparedFor(_open_to), PreparedFor(_open_to, _OF_ATTEMPT)


def attempts_for(user: Visitor) -> QuerySet[Attempt]:
    if isinstance(user, User) and user.is_student:
        signed = Attempt.authors.through.objects.filter(allocation__student=user).values("attempt")
        return Attempt.objects.filter(
            Q(allocation__in=Allocation.objects.filter(student=user).units()) | Q(pk__in=signed)
        )
    # Asked row by row, so that the queue costs the same however many earlier terms are stored.
    return Attempt.objects.filter(Exists(allocations_for(user).filter(pk=OuterRef("allocation"))))


def attempt_or_404(user: Visitor, pk: int, *, with_work: bool = False) -> Attempt:
    """One of `attempts_for`. `with_work` loads its student, assignment, lab and group too."""
    if isinstance(user, User) and (attempt := (_ATTEMPT_WITH_WORK if with_work else _ATTEMPT).first(user, pk)):
        return attempt
    raise Http404


def own_work_or_404(request: HttpRequest, pk: int, *, with_title_page: bool = False) -> Allocation:
    """Nobody but the student and their team opens a draft. Returns the unit, under its address or the student's."""
    user = request.user
    if not (isinstance(user, User) and (own := (_OWN_FOR_PAGE if with_title_page else _OWN).first(pk, user.pk))):
        raise Http404
    own.student = user
    if not (user.is_student or allocations_for(user).filter(pk=own.pk).exists()):
        raise Http404
    if own.holder_id and (holder := _UNIT.first(own.holder_id)):
        own.holder = holder
    return opened(own)


def opened(own: Allocation) -> Allocation:
    """The unit, as this member sees it."""
    unit = own.unit
    if unit is not own:
        unit.opened_as, unit.digital_readout = own, own.digital_readout
    return unit


def unsolved_work(user: Visitor) -> QuerySet[Allocation]:
    """A student's own calculations that are not accepted yet. Until then nothing may show them the right values."""
    own = Allocation.objects.filter(student=user.pk, assignment__self_calculation=True)
    current = own.filter(assignment__archived=False, assignment__group__archived=False)
    unsolved = current.exclude(attempts__state=State.ACCEPTED).exclude(holder__attempts__state=State.ACCEPTED)
    return unsolved.select_related("assignment__lab", "variant")


def is_ahead(allocation: Allocation) -> bool:
    """Work that has been started stays open, even if the teacher moves the opening time."""
    return not is_open_to(allocation) and not Draft.objects.filter(allocation=allocation).exists()
