"""Making and changing variants."""

from django.db import IntegrityError, transaction
from django.db.models import F, Max
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.access import variants_for
from rivetsite.courses.models import Lab, Variant
from rivetsite.courses.tasks import read_tasks

TypedTasks = list[dict[str, str]]


class NumberTaken(Exception):
    """Another variant of the same owner has this number."""


class StaleVariant(Exception):
    """The variant was changed after the page was opened."""


def next_number(user: User, lab: Lab) -> int:
    last: int | None = variants_for(user).filter(lab=lab, archived=False).aggregate(last=Max("number"))["last"]
    return (last or 0) + 1


def create_variant(user: User, lab: Lab, number: int, tasks: TypedTasks) -> Variant:
    """A teacher's variant is their own; an admin's goes to the bank. The same form sent twice makes one."""
    owner = None if user.is_department_admin else user
    variant, _created = lab.variants.get_or_create(
        owner=owner, number=number, archived=False, defaults={"tasks": tasks}
    )
    if variant.tasks != tasks:
        raise NumberTaken
    return variant


def update_variant(variant: Variant, number: int, tasks: TypedTasks, revision: int) -> None:
    """Saves over `revision` only. Either way `variant` is left as it now stands in the database."""
    try:
        with transaction.atomic():
            unchanged = Variant.objects.filter(pk=variant.pk, revision=revision)
            unchanged.update(number=number, tasks=tasks, revision=F("revision") + 1)
    except IntegrityError:
        raise NumberTaken from None
    variant.refresh_from_db()
    if (variant.number, variant.tasks) != (number, tasks):
        raise StaleVariant


def differences(variant: Variant, number: int, tasks: TypedTasks) -> list[tuple[str, str, str]]:
    """Label, saved value and typed value, wherever the two differ."""
    rows = [(_("Variant number"), str(variant.number), str(number))]
    for saved, typed in zip(read_tasks(variant.lab, variant.tasks), read_tasks(variant.lab, tasks), strict=True):
        rows += [(str(each.label), saved.shown(each), typed.shown(each)) for each in saved.problem.inputs]
    return [(label, saved, typed) for label, saved, typed in rows if saved != typed]
