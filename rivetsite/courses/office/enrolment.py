"""Joining, leaving and changing groups. A student's work and grades follow them."""

from collections.abc import Iterable

from django.db import transaction
from django.dispatch import Signal

from rivetsite.accounts.models import User
from rivetsite.courses.models import Group, Lab

students_arrived = Signal()
"""With `group`, `students`, `lab` (None for every lab) and `by` (who moves them). The work's own app moves it."""


def gather_work(group: Group, students: Iterable[User], lab: Lab | None = None, by: User | None = None) -> None:
    """Brings to the group what these students did in current groups that they have left."""
    students_arrived.send(Group, group=group, students=list(students), lab=lab, by=by)


@transaction.atomic
def join(student: User, group: Group, by: User | None = None) -> None:
    group.students.add(student)
    gather_work(group, [student], by=by)


def take_out(student: User, group: Group) -> None:
    group.students.remove(student)
    student.subgroups.remove(*group.subgroups.all())


@transaction.atomic
def transfer(student: User, source: Group, target: Group, by: User | None = None) -> None:
    take_out(student, source)
    join(student, target, by)


def heir_of(student: User, group: Group) -> Group | None:
    """Where the work goes if the student leaves the group: their other current group, if there is just one."""
    others = [] if group.archived else list(student.study_groups.filter(archived=False).exclude(pk=group.pk))
    return others[0] if len(others) == 1 else None


@transaction.atomic
def leave(student: User, group: Group, by: User | None = None) -> Group | None:
    """Returns the group that the work has gone to, if it has gone."""
    take_out(student, group)
    if heir := heir_of(student, group):
        gather_work(heir, [student], by=by)
    return heir
