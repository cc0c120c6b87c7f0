from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime

from django.db import transaction

from rivetsite.accounts.models import User
from rivetsite.courses.models import Assignment, Group, News
from rivetsite.courses.news import announce
from rivetsite.courses.schedule import apply_subgroups


@dataclass(frozen=True)
class Part:
    students: Collection[User]
    opens_at: datetime | None
    deadline: datetime | None


@transaction.atomic
def save_subgroups(assignment: Assignment, parts: Mapping[int, Part]) -> None:
    """Who is in which subgroup holds for all the group's labs; the dates are this lab's."""
    group = Group.objects.select_for_update().get(pk=assignment.group_id)
    for number, part in parts.items():
        subgroup, _created = group.subgroups.get_or_create(number=number)
        subgroup.students.set(part.students)
        if part.opens_at or part.deadline:
            dates = {"opens_at": part.opens_at, "deadline": part.deadline}
            subgroup.dates.update_or_create(assignment=assignment, defaults=dates)
        else:
            subgroup.dates.filter(assignment=assignment).delete()
    group.subgroups.filter(students=None, dates=None).delete()
    for each in group.assignments.all():
        announce(apply_subgroups(each), News.Kind.DEADLINE, to_partners=False)
