"""A leaving teacher's groups and materials go to a colleague."""

from django.db import transaction
from django.db.models import F, Max

from rivetsite.accounts.models import User
from rivetsite.courses.access import owner_for
from rivetsite.courses.models import Membership, News, Record, Variant
from rivetsite.courses.news import announce
from rivetsite.courses.records import record


def holdings_of(teacher: User) -> dict[str, int]:
    return {
        "groups": teacher.taught_groups.count(),
        "labs": teacher.own_labs.count(),
        "variants": teacher.own_variants.count(),
        "handouts": teacher.own_handouts.count(),
    }


@transaction.atomic
def hand_over(admin: User, leaver: User, successor: User) -> None:
    """Past decisions keep their author, and submitted reports their title page."""
    owner = owner_for(successor)
    successor.taught_groups.add(*leaver.taught_groups.all())
    leaver.taught_groups.clear()
    leaver.assignments.filter(group__archived=False).update(teacher=successor)
    leaver.own_labs.update(owner=owner)
    leaver.own_handouts.update(owner=owner)
    for variant in leaver.own_variants.select_related("lab"):
        if not variant.archived and variant.lab.variants.filter(owner=owner, number=variant.number, archived=False):
            _renumber(admin, variant)
        Variant.objects.filter(pk=variant.pk).update(owner=owner)
    dismiss_if_spent(leaver)


def _renumber(admin: User, variant: Variant) -> None:
    number = variant.lab.variants.aggregate(last=Max("number"))["last"] + 1
    record(admin, variant, Record.Event.RENUMBERED, variant.number, number)
    Variant.objects.filter(pk=variant.pk).update(number=number, revision=F("revision") + 1)
    announce(variant.allocations.filter(assignment__archived=False), News.Kind.VARIANT)


def dismiss_if_spent(person: User) -> None:
    """An erased account stays on the department's page only while it has something to hand over."""
    if person.is_erased and not any(holdings_of(person).values()):
        Membership.objects.filter(user=person).delete()
