"""When work opens and is due. A deadline names a minute and includes all of it: «до 23:59» includes 23:59:30."""

from datetime import datetime, timedelta

from django.db import transaction
from django.utils import formats, timezone
from django.utils.timezone import now

from rivetsite.courses.models import Allocation, Assignment, News
from rivetsite.courses.news import announce


def deadline_of(allocation: Allocation) -> datetime | None:
    deadline = allocation.assignment.deadline
    return deadline and max(deadline, allocation.extended_until or deadline)


def is_overdue(allocation: Allocation) -> bool:
    deadline = deadline_of(allocation)
    return deadline is not None and now() >= deadline.replace(second=0, microsecond=0) + timedelta(minutes=1)


def has_opened(assignment: Assignment) -> bool:
    return assignment.opens_at is None or assignment.opens_at <= now()


def show_moment(moment: datetime) -> str:
    """In the active zone, which is the department's, and with that zone named."""
    local = timezone.localtime(moment)
    sign, hours, minutes = (offset := local.strftime("%z"))[0], int(offset[1:3]), offset[3:5]
    zone = f"UTC{sign.replace('-', '−')}{hours}" + (f":{minutes}" if int(minutes) else "")
    name = local.tzname() or ""
    zone = f"{name},\u00a0{zone}" if name.isalpha() and name != "UTC" else zone
    return f"{formats.date_format(local, 'j E Y, H:i')} ({zone})"


@transaction.atomic
def extend(allocation: Allocation, until: datetime | None) -> None:
    if allocation.extended_until != until:
        allocation.extended_until = until
        allocation.save(update_fields=["extended_until"])
        announce([allocation], News.Kind.DEADLINE)
