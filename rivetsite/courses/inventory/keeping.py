"""Adding, correcting and retiring specimens."""

from django.db import IntegrityError, transaction
from django.db.models import F, Max
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.handouts.carrying import Typed
from rivetsite.courses.inventory.shelf import built_on, kind_of, pieces_for, with_measuring
from rivetsite.courses.models import Lab, Piece, Record, Variant
from rivetsite.courses.models.problems import input_name
from rivetsite.courses.records import record
from rivetsite.courses.tasks import read_tasks
from rivetsite.courses.variants import changed_inputs, update_variant

MOST_PIECES = 100
"""Of one kind."""


class Refused(Exception):
    """Nothing was saved. Its text says why."""


class StalePiece(Exception):
    """The specimen was changed after the page was opened."""


def next_number(lab: Lab) -> int:
    last: int | None = pieces_for(lab).aggregate(last=Max("number"))["last"]
    return (last or 0) + 1


def _number_taken(lab: Lab) -> Refused:
    message = _("There is already a specimen with this number. The next free one is %(number)s.")
    return Refused(message % {"number": next_number(lab)})


def add_piece(lab: Lab, number: int, note: str, values: list[Typed]) -> Piece:
    """The same form sent twice makes one."""
    if pieces_for(lab).count() >= MOST_PIECES:
        raise Refused(_("A lab can have at most %(most)s specimens.") % {"most": MOST_PIECES})
    piece, _created = Piece.objects.get_or_create(
        department=lab.department,
        kind=kind_of(lab),
        number=number,
        defaults={"note": note, "problems": with_measuring(lab.problems), "values": values},
    )
    if (piece.note, piece.values) != (note, values):
        raise _number_taken(lab)
    return piece


def correct_piece(
    user: User, lab: Lab, piece: Piece, number: int, note: str, values: list[Typed], revision: int
) -> int:
    """Corrects every variant that uses it, whoever owns them, or else none. Returns how many changed."""
    fields = {"number": number, "note": note, "problems": with_measuring(lab.problems), "values": values}
    if Piece.objects.filter(pk=piece.pk, **fields).exists():
        return 0
    try:
        with transaction.atomic():
            if not Piece.objects.filter(pk=piece.pk, revision=revision).update(revision=F("revision") + 1, **fields):
                raise StalePiece
            corrected = Piece.objects.get(pk=piece.pk)
            variants = list(corrected.variants.select_for_update().order_by("pk"))
            for variant in variants if number != piece.number else ():
                record(user, variant, Record.Event.PIECE, piece.number, number)
            return sum(_correct_variant(user, variant, corrected) for variant in variants)
    except IntegrityError:
        raise _number_taken(lab) from None


def _correct_variant(user: User, variant: Variant, piece: Piece) -> bool:
    lab = variant.lab
    tasks = built_on(piece, lab.problems, [task.typed for task in read_tasks(lab, variant.tasks)])
    if not any(changed_inputs(variant, tasks)):
        return False
    for task in () if variant.archived else read_tasks(lab, tasks):
        for item in (item for item in task.problem.inputs if item.key in task.reading.errors):
            names = {"lab": lab.heading, "number": variant.number, "name": input_name(item)}
            lead = _("These sizes do not suit variant %(number)s (%(lab)s). Correct its value first: %(name)s.") % names
            raise Refused(f"{lead} {task.reading.errors[item.key]}")
    update_variant(user, variant, variant.number, tasks, variant.revision)
    return True


def retire(piece: Piece) -> bool:
    """True if it was deleted. One that variants use is archived, and they are no longer handed out."""
    if piece.variants.exists():
        Piece.objects.filter(pk=piece.pk).update(archived=True)
        return False
    piece.delete()
    return True


def bring_back(piece: Piece) -> None:
    Piece.objects.filter(pk=piece.pk).update(archived=False)
