"""Making and changing variants."""

from collections.abc import Iterator, Sequence

from django.db import IntegrityError, transaction
from django.db.models import F, Max, QuerySet
from django.dispatch import Signal
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.access import owner_for, variants_for
from rivetsite.courses.handouts.carrying import for_kept_revisions
from rivetsite.courses.inventory.shelf import built_on
from rivetsite.courses.models import Lab, News, Piece, Record, Variant
from rivetsite.courses.models.problems import input_name
from rivetsite.courses.news import announce
from rivetsite.courses.records import record, record_all
from rivetsite.courses.tasks import VariantTask, read_tasks

TypedTasks = list[dict[str, str]]
MAX_NUMBER = 9999
variant_corrected = Signal()
"""Sent with `variant`, inside the transaction that has changed its values."""


class NumberTaken(Exception):
    """Another variant of the same owner has this number."""


class StaleVariant(Exception):
    """The variant was changed after the page was opened."""


class FixedBySpecimen(Exception):
    """The change is to a value that the variant takes from its specimen."""


def own_variants(user: User, lab: Lab) -> QuerySet[Variant]:
    return lab.variants.filter(owner=owner_for(user), archived=False)


def next_number(user: User, lab: Lab) -> int:
    last: int | None = variants_for(user).filter(lab=lab, archived=False).aggregate(last=Max("number"))["last"]
    return (last or 0) + 1


@transaction.atomic
def create_variant(user: User, lab: Lab, number: int, tasks: TypedTasks, piece: Piece | None = None) -> Variant:
    """The same form sent twice makes one."""
    tasks = for_kept_revisions(lab, tasks)
    variant, created = lab.variants.get_or_create(
        owner=owner_for(user), number=number, archived=False, defaults={"tasks": tasks, "piece": piece}
    )
    if variant.tasks != tasks:
        raise NumberTaken
    if created:
        record(user, variant, Record.Event.CREATED)
    return variant


@transaction.atomic
def add_variants(
    user: User, lab: Lab, batch: Sequence[TypedTasks], pieces: Sequence[Piece | None] = ()
) -> list[Variant]:
    """Under the next free numbers. Those that the user already has are not added again."""
    Lab.objects.select_for_update().get(pk=lab.pk)
    present, number = list(own_variants(user, lab).select_related("piece")), next_number(user, lab)
    variants = []
    for typed, piece in zip(batch, pieces or [None] * len(batch), strict=True):
        tasks = for_kept_revisions(lab, built_on(piece, lab.problems, typed))
        variant = next((each for each in present if each.tasks == tasks and each.piece == piece), None)
        if variant is None:
            variant, number = create_variant(user, lab, number, tasks, piece), number + 1
        variants.append(variant)
    return variants


def update_variant(user: User, variant: Variant, number: int, tasks: TypedTasks, revision: int) -> None:
    """Saves over `revision` only. Either way `variant` is left as it now stands in the database."""
    try:
        with transaction.atomic():
            before = Variant.objects.select_for_update().get(pk=variant.pk)
            # Values that the form has no field for belong to other revisions of a handout.
            saved = read_tasks(before.lab, before.tasks)
            merged = [old.typed | new for old, new in zip(saved, tasks, strict=True)]
            if before.piece and before.revision == revision and _departs(before.lab, before.piece, merged):
                raise FixedBySpecimen
            tasks = for_kept_revisions(before.lab, merged)
            unchanged = Variant.objects.filter(pk=variant.pk, revision=revision)
            if unchanged.update(number=number, tasks=tasks, revision=F("revision") + 1):
                _after_update(user, before, number, tasks)
    except IntegrityError:
        raise NumberTaken from None
    variant.refresh_from_db()
    if (variant.number, variant.tasks) != (number, tasks):
        raise StaleVariant


def _departs(lab: Lab, piece: Piece, tasks: TypedTasks) -> bool:
    return any(changed_inputs(Variant(lab=lab, tasks=tasks), built_on(piece, lab.problems, tasks)))


def _after_update(user: User, before: Variant, number: int, tasks: TypedTasks) -> None:
    changed = list(changed_inputs(before, tasks))
    changes = [
        (f"{old.index}/{old.problem.key}/{key}", old.typed.get(key, ""), new.typed.get(key, ""))
        for key, old, new in changed
    ]
    if number != before.number:
        changes.append((Record.Event.RENUMBERED, str(before.number), str(number)))
    record_all(user, before, changes)
    if changed:
        variant_corrected.send(Variant, variant=before)
    if any(not old.problem.input(key).measured for key, old, _new in changed):
        announce(before.allocations.filter(assignment__archived=False), News.Kind.VARIANT)


def changed_inputs(variant: Variant, tasks: TypedTasks) -> Iterator[tuple[str, VariantTask, VariantTask]]:
    """Keys whose values differ, however they are spelled, with the saved task and the typed one."""
    for saved, typed in zip(read_tasks(variant.lab, variant.tasks), read_tasks(variant.lab, tasks), strict=True):
        yield from ((each.key, saved, typed) for each in saved.problem.inputs if saved.shown(each) != typed.shown(each))


def differences(variant: Variant, number: int, tasks: TypedTasks) -> list[tuple[str, str, str]]:
    """Label, saved value and typed value, wherever the two differ."""
    rows = [(_("Variant number"), str(variant.number), str(number))] if number != variant.number else []
    for key, saved, typed in changed_inputs(variant, tasks):
        item = saved.problem.input(key)
        rows.append((input_name(item), saved.shown(item), typed.shown(item)))
    return rows
