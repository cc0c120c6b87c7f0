"""A team's reports hang on one member's allocation. They must stay with the team when that member goes."""

from django.db.models import F, QuerySet

from rivetsite.courses.models import Allocation
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.teams.carrying import hand_copy

PAST_ANY_NUMBER = 1_000_000


def pass_to_partner(unit: Allocation) -> None:
    """The unit becomes an ordinary member of its team, if it has partners."""
    if heir := unit.partners.order_by("pk").first():
        hand_copy(unit, heir)
        _give(unit.attempts.filter(authors=heir), unit, heir)
        unit.partners.update(holder=heir)
        Allocation.objects.filter(pk=heir.pk).update(holder=None)
        Allocation.objects.filter(pk=unit.pk).update(holder=heir)
        unit.refresh_from_db()


def pass_to_authors(unit: Allocation) -> None:
    """Reports of teams that have since parted go to another of their authors."""
    while heir := Allocation.objects.filter(team_attempts__allocation=unit).exclude(student=unit.student).first():
        _give(unit.attempts.filter(authors=heir), unit, heir)


def _give(attempts: QuerySet[Attempt], giver: Allocation, heir: Allocation) -> None:
    """Either's attempts stay numbered from 1, in the order they were sent."""
    Attempt.objects.filter(pk__in=list(attempts.values_list("pk", flat=True))).update(
        allocation=heir, number=F("pk") + PAST_ANY_NUMBER
    )
    for each in (giver, heir):
        each.attempts.update(number=F("pk") + PAST_ANY_NUMBER)
        for number, pk in enumerate(each.attempts.order_by("pk").values_list("pk", flat=True), 1):
            Attempt.objects.filter(pk=pk).update(number=number)
