"""When work opens and is due. A deadline names a minute and includes all of it: «до 23:59» includes 23:59:30."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import formats, timezone
from django.utils.timezone import now

from rivetsite.accounts.models import User
from rivetsite.courses.models import Allocation, Assignment, News
from rivetsite.courses.news import announce


def deadline_of(allocation: Allocation) -> datetime | None:
    deadline = allocation.subgroup_deadline or allocation.assignment.deadline
    return deadline and max(deadline, allocation.extended_until or deadline)


def is_overdue(allocation: Allocation) -> bool:
    deadline = deadline_of(allocation)
    return deadline is not None and now() >= deadline.replace(second=0, microsecond=0) + timedelta(minutes=1)


def opening_of(allocation: Allocation) -> datetime | None:
    return allocation.subgroup_opens_at or allocation.assignment.opens_at


def is_open_to(allocation: Allocation) -> bool:
    opens_at = opening_of(allocation)
    return opens_at is None or opens_at <= now()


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


def extend(allocation: Allocation, until: datetime | None) -> None:
    extend_all([allocation], until)
    allocation.extended_until = until


@transaction.atomic
def extend_all(allocations: Iterable[Allocation], until: datetime | None) -> None:
    """One report has one deadline, so a member's extension is the whole team's."""
    units = {each.unit_id for each in allocations}
    changed = list(Allocation.objects.filter(Q(pk__in=units) | Q(holder__in=units)).exclude(extended_until=until))
    Allocation.objects.filter(pk__in=[each.pk for each in changed]).update(extended_until=until)
    announce(changed, News.Kind.DEADLINE, to_partners=False)


def subgroup_dates_of(assignment: Assignment, student: User) -> dict[str, datetime | None]:
    """The fields of a new allocation."""
    dates = assignment.subgroup_dates.filter(subgroup__students=student).first()
    return {"subgroup_opens_at": dates.opens_at, "subgroup_deadline": dates.deadline} if dates else {}


def apply_subgroups(assignment: Assignment) -> list[Allocation]:
    """Gives each allocation its subgroup's dates, and returns those whose deadline has changed.

    A report that members of two subgroups share opens with the earlier and is due with the later.
    """
    dated = assignment.subgroup_dates.values_list("subgroup__students", "opens_at", "deadline")
    by_student = {student: (opens_at, deadline) for student, opens_at, deadline in dated}
    units = defaultdict(list)
    for allocation in assignment.allocations.all():
        units[allocation.unit_id].append(allocation)
    changed, moved = [], []
    for members in units.values():
        openings, deadlines = zip(*(by_student.get(each.student_id, (None, None)) for each in members), strict=True)
        opens_at = _earliest(openings, assignment.opens_at)
        deadline = _latest(deadlines, assignment.deadline)
        for each in members:
            if (each.subgroup_opens_at, each.subgroup_deadline) != (opens_at, deadline):
                before = deadline_of(each)
                each.subgroup_opens_at, each.subgroup_deadline = opens_at, deadline
                changed.append(each)
                if deadline_of(each) != before:
                    moved.append(each)
    Allocation.objects.bulk_update(changed, ["subgroup_opens_at", "subgroup_deadline"])
    return moved


def _earliest(moments: Sequence[datetime | None], usual: datetime | None) -> datetime | None:
    """None stands for the assignment's own, which may be no limit at all."""
    known = [moment for each in moments if (moment := each or usual)]
    return min(known) if any(moments) and len(known) == len(moments) else None


def _latest(moments: Sequence[datetime | None], usual: datetime | None) -> datetime | None:
    """A member with no deadline takes the others'."""
    return max(moment for each in moments if (moment := each or usual)) if any(moments) else None
