"""Work and grades follow a student to another group."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from django.db import transaction
from django.db.models import ProtectedError, QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.handouts.moving import Move
from rivetsite.courses.models import Allocation, Assignment, Group, Lab
from rivetsite.courses.office.copying import settings_of
from rivetsite.courses.office.enrolment import students_arrived
from rivetsite.courses.schedule import apply_subgroups, deadline_of
from rivetsite.submissions.drafts import lock
from rivetsite.submissions.grades.standings import Standing, standing_of
from rivetsite.submissions.grades.writing import notify
from rivetsite.submissions.models import Draft, GradeEntry, State
from rivetsite.submissions.personal.clashes import has_result, merit, put_on_record
from rivetsite.submissions.personal.shared_work import pass_to_partner
from rivetsite.submissions.teams.forming import release

NOT_STARTED, STARTED = 0, 1
REACHED: dict[str, int] = {State.RETURNED: 2, State.SUBMITTED: 3, State.ACCEPTED: 4}


@receiver(students_arrived)
@transaction.atomic
def bring_work(group: Group, students: Sequence[User], lab: Lab | None, by: User | None = None, **kwargs: Any) -> None:
    """From current groups that the students are no longer in. An archived group keeps its history."""
    sources = Assignment.objects.filter(group__department=group.department_id, group__archived=False)
    sources = sources.exclude(group=group).filter(**({"lab": lab} if lab else {}))
    left: set[tuple[int, int, int]] = set()
    for rows in (Allocation.objects.all(), GradeEntry.objects.all()):
        own = rows.filter(student__in=students, assignment__in=sources)
        left.update(own.values_list("assignment", "assignment__group", "student"))
    places = set(Group.students.through.objects.filter(user__in=students).values_list("group", "user"))
    by_id = {student.pk: student for student in students}
    for source, source_group, student in sorted(left):
        if (source_group, student) not in places:
            _carry(by_id[student], Assignment.objects.get(pk=source), group, by)


def _carry(student: User, source: Assignment, group: Group, by: User | None) -> None:
    work, entries = source.allocations.filter(student=student).first(), source.grade_entries.filter(student=student)
    if work:
        _leave_team(work)
    target = group.assignments.filter(lab=source.lab).first()
    if work and not target and not entries.exists() and _reach(work) == NOT_STARTED:
        work.delete()
    else:
        target = target or _holder_like(source, group)
        settle(standing_of(target, student), standing_of(source, student), by or target.teacher)
        if work := source.allocations.filter(student=student).first():
            _move(work, target)
        entries.update(assignment=target)
        notify(target, [student])
    notify(source, [student])
    _drop_if_empty(source)


def settle(present: Standing, arriving: Standing, author: User, chosen: Standing | None = None) -> None:
    """Leaves at most one work and one result between the two. What gives way goes to an archived group."""
    target = present.assignment
    works = {id(each): each.progress.allocation for each in (present, arriving) if each.progress}
    if not (has_result(present) and has_result(arriving)):
        if len(works) == 2:
            keep_further(works[id(arriving)], works[id(present)])
        counting, other = (arriving, present) if has_result(arriving) else (present, arriving)
        # The other's removed entries might come later, and would then cancel it.
        if (counting.entry or counting.defence) and (spent := _entries(other)).exists():
            spent.update(assignment=_holder_like(other.assignment, _shelf(other.assignment, target.group)))
        return
    counting = chosen or max(present, arriving, key=lambda each: (merit(each), bool(each.attempt)))
    other = present if counting is arriving else arriving
    holder = _holder_like(other.assignment, _shelf(other.assignment, target.group))
    _entries(other).update(assignment=holder)
    if (work := works.get(id(other))) and (len(works) == 2 or other.graded):
        _leave_team(work)
        _move(work, holder)
    put_on_record(counting, other, target, holder.group, author)


def _entries(standing: Standing) -> QuerySet[GradeEntry]:
    return standing.assignment.grade_entries.filter(student=standing.student)


def keep_further(work: Allocation, rival: Allocation | None) -> bool:
    """Whether `work` has got further. The other is set aside, or deleted if it was never started."""
    if rival is None:
        return True
    is_further = _reach(work) > _reach(rival)
    lesser = rival if is_further else work
    _leave_team(lesser)
    if _reach(lesser) == NOT_STARTED:
        lesser.delete()
    else:
        _move(lesser, _holder_like(lesser.assignment, _shelf(lesser.assignment, rival.assignment.group)))
    return is_further


def _reach(work: Allocation) -> int:
    unit = Allocation.objects.get(pk=work.pk).unit
    if states := list(unit.attempts.values_list("state", flat=True)):
        return max(REACHED[state] for state in states)
    return STARTED if Draft.objects.filter(allocation=unit).exists() or unit.photos.exists() else NOT_STARTED


def _shelf(source: Assignment, group: Group) -> Group:
    """An archived group for work done twice. It is a new one, so that it has room for this."""
    name = _("%(group)s, repeated work") % {"group": group.name[:28]}
    shelf = Group.objects.create(department=group.department, name=name[:50], archived=True)
    shelf.teachers.add(*group.teachers.all(), *source.group.teachers.all())
    return shelf


def _holder_like(source: Assignment, group: Group) -> Assignment:
    """The student goes on under the settings that they began with."""
    settings = settings_of(source) | {"scale": source.grading_scale}
    teacher = group.teachers.first() or source.teacher
    return Assignment.objects.create(lab=source.lab, group=group, teacher=teacher, brought=True, **settings)


def _leave_team(work: Allocation) -> None:
    """A report that is waiting or accepted stays with the team, and the student keeps their share in it."""
    work.refresh_from_db()
    lock(work.unit)
    release(work)
    pass_to_partner(work)


def _move(work: Allocation, target: Assignment) -> None:
    """The deadline never comes closer."""
    Move(work.assignment).carry_to(target, work)
    if (deadline := deadline_of(work)) and target.deadline and deadline > target.deadline:
        work.extended_until = deadline
    work.assignment = target
    work.save(update_fields=["assignment", "extended_until"])
    apply_subgroups(target)


def _drop_if_empty(source: Assignment) -> None:
    if source.brought and not source.allocations.exists():
        with suppress(ProtectedError):
            source.delete()
