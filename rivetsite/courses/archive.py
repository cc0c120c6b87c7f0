"""Removing things. Whatever holds a student's work, or is in use, is archived and can be brought back."""

from django.db import IntegrityError, router, transaction
from django.db.models import ProtectedError
from django.db.models.deletion import Collector
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.handouts.publishing import labs_of
from rivetsite.courses.models import Assignment, Group, Handout, Lab, Record, Variant
from rivetsite.courses.records import record

Removable = Assignment | Group | Handout | Lab | Variant


class NameTaken(Exception):
    pass


@transaction.atomic
def remove(user: User, thing: Removable, *, may_delete: bool = True) -> bool:
    """True if it was deleted, False if archived. The database's own protections decide which."""
    if thing.archived:
        return False
    if may_delete and not _is_in_use(thing):
        try:
            with transaction.atomic():
                _record(user, thing, Record.Event.DELETED)
                if isinstance(thing, Handout):
                    thing.revisions.all().delete()
                thing.delete()
            return True
        except ProtectedError:
            pass
    _set_archived(user, thing, True)
    return False


def is_kept(thing: Removable) -> bool:
    """Whether `remove` would archive it rather than delete it."""
    if isinstance(thing, Handout) or _is_in_use(thing):
        return _is_in_use(thing)
    try:
        Collector(using=router.db_for_write(type(thing))).collect([thing])
    except ProtectedError:
        return True
    return False


def _is_in_use(thing: Removable) -> bool:
    """In a way that no foreign key protects."""
    if isinstance(thing, Handout):
        return bool(labs_of(thing))
    return isinstance(thing, Group) and thing.students.exists()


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
