"""The record of changes to variants: who, when, from, to."""

from collections.abc import Iterable

from rivetsite.accounts.models import User
from rivetsite.courses.models import Record, Variant


def record(author: User, variant: Variant, what: str, old: object = "", new: object = "", **more: object) -> None:
    record_all(author, variant, [(what, str(old), str(new))], **more)


def record_all(author: User, variant: Variant, changes: Iterable[tuple[str, str, str]], **more: object) -> None:
    lab = variant.lab
    facts = {"department_id": lab.department_id, "lab": lab, "variant": variant, "variant_number": variant.number}
    Record.objects.bulk_create(
        Record(author=author, what=what, old=old, new=new, **facts, **more) for what, old, new in changes
    )
