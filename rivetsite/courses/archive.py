"""Removing things. Whatever holds a student's work, or is in use, is archived and can be brought back."""

from django.db import IntegrityError, transaction
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.models import Assignment, Group, Lab, Record, Variant
from rivetsite.courses.records import record

Removable = Assignment | Group | Lab | Variant


class NameTaken(Exception):
    pass


@transaction.atomic
def remove(user: User, thing: Removable) -> bool:
    """True if it was deleted, False if archived. The database's own protections decide which."""
    if thing.archived:
        return False
    if not (isinstance(thing, Group) and thing.students.exists()):
        try:
            with transaction.atomic():
                _record(user, thing, Record.Event.DELETED)
                thing.delete()
            return True
        except ProtectedError:
            pass
    _set_archived(user, thing, True)
    return False


def restore(user: User, thing: Removable) -> None:
    try:
        with transaction.atomic():
            if thing.archived:
                _set_archived(user, thing, False)
    except IntegrityError:
        raise NameTaken(_("It cannot be restored while another one has the same name or number.")) from None


def _set_archived(user: User, thing: Removable, archived: bool) -> None:
    thing.archived = archived
    thing.save(update_fields=["archived"])
    _record(user, thing, Record.Event.ARCHIVED if archived else Record.Event.RESTORED)


def _record(user: User, thing: Removable, event: Record.Event) -> None:
    if isinstance(thing, Variant):
        record(user, thing, event)
    elif isinstance(thing, Lab) and event == Record.Event.DELETED:
        for variant in thing.variants.all():
            record(user, variant, event)
