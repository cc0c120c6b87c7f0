"""The only writer of grades. Every change is added to the record, and is refused if its page was stale."""

from collections.abc import Iterable
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.grading import Grade, is_pass, read_grade
from rivetsite.courses.models import Assignment, News
from rivetsite.courses.news import announce
from rivetsite.submissions.drafts import lock
from rivetsite.submissions.grades.models import GradeEntry, RulesChange
from rivetsite.submissions.grades.signals import grade_changed
from rivetsite.submissions.grades.standings import Standing, entries_of, standing_of, standings
from rivetsite.submissions.models import Attempt, Decision, State
from rivetsite.submissions.work import length_error

Kind = GradeEntry.Kind
NEWS: dict[str, News.Kind] = {
    State.ACCEPTED: News.Kind.ACCEPTED,
    State.RETURNED: News.Kind.RETURNED,
    State.SUBMITTED: News.Kind.WITHDRAWN,
}


class AlreadyDecided(Exception):
    def __init__(self, decision: Decision) -> None:
        self.decision = decision


class Overwritten(Exception):
    """The standing has changed since the page was opened."""

    def __init__(self, standing: Standing) -> None:
        self.standing = standing


def grade_from(assignment: Assignment, typed: str) -> Grade:
    scale = assignment.grading_scale
    stored = read_grade(scale, typed)
    return Grade(scale, stored, is_pass(scale, stored, assignment.pass_mark))


def decision_for(grade: Grade, teacher: User, comment: str) -> Decision:
    """A failing grade returns the report."""
    state = State.ACCEPTED if grade.passed else State.RETURNED
    return Decision(teacher=teacher, state=state, grade=grade.stored, scale=grade.scale, comment=comment.strip())


def notify(assignment: Assignment, students: Iterable[User]) -> None:
    for student in students:
        grade_changed.send(sender=GradeEntry, assignment=assignment, student=student)


def locked(assignment: Assignment) -> Assignment:
    """Read afresh. Writers of its grades queue here, since a student with no variant has no row to lock."""
    rows = Assignment.objects.select_for_update(of=["self"], no_key=True).select_related("group__department")
    return rows.get(pk=assignment.pk)


@transaction.atomic
def decide(attempt: Attempt, decision: Decision, revision: int, *, regrading: bool = False) -> Decision:
    """Raises AlreadyDecided, or a ValidationError keyed by field."""
    if error := length_error(decision.comment):
        raise ValidationError({"comment": error})
    unit = attempt.allocation
    assignment = locked(unit.assignment)
    lock(unit)
    if unit.attempts.filter(pk=attempt.pk).exclude(recalled_at=None).exists():
        raise ValidationError({"comment": _("The student has withdrawn this report, so there is nothing to decide.")})
    withdrawal = decision.state == State.SUBMITTED
    if (withdrawal or regrading) and unit.attempts.filter(number__gt=attempt.number).exists():
        raise ValidationError({"comment": _("The student has sent a newer attempt, so this decision stands.")})
    if withdrawal and attempt.state == State.RETURNED and set(attempt.students) != set(unit.members):
        changed = _("The team has changed since this report was returned, so the decision stands.")
        raise ValidationError({"comment": changed})
    open_to_it = Attempt.objects.filter(pk=attempt.pk, revision=revision)
    if not regrading:
        open_to_it = open_to_it.filter(~Q(state=State.SUBMITTED) if withdrawal else Q(state=State.SUBMITTED))
    last = attempt.decisions.order_by("pk").last()
    if open_to_it.update(state=decision.state, grade=decision.grade, scale=decision.scale, revision=F("revision") + 1):
        decision.attempt, decision.replaces = attempt, last
        decision.save()
        if last and last.state == decision.state == State.ACCEPTED:
            announce([unit], News.Kind.GRADE)
        else:
            News.objects.filter(allocation__in=unit.member_allocations, kind__in=NEWS.values()).delete()
            announce([unit], NEWS[decision.state])
        if decision.grade is not None:
            _fix_scale(assignment)
            _clear_overtaken(assignment, attempt, decision.teacher)
        if decision.grade is not None or (last and last.grade is not None):
            notify(assignment, unit.members)
        return decision
    if last is None:
        raise ValidationError({"comment": _("This page is out of date. Check the report and decide again.")})
    # The same form sent twice is one decision, not a clash.
    if all(getattr(last, name) == getattr(decision, name) for name in ("teacher_id", "state", "grade", "comment")):
        return last
    raise AlreadyDecided(last)


@transaction.atomic
def enter(
    assignment: Assignment, student: User, teacher: User, typed: str, version: str, comment: str = ""
) -> Standing:
    """For the work itself. `typed` is a grade, "absent", "excused", or blank to remove what stands.

    A student's own report takes the grade as a decision; in a team it is this member's alone.
    Raises Overwritten or ValidationError.
    """
    standing = _as_seen(assignment, student, version, comment)
    entry = _entry(standing, teacher, typed, comment)
    own = None if standing.shares_report else standing.attempt
    if entry.given and own and (own.state == State.SUBMITTED or own.given):
        decide(own, decision_for(entry.given, teacher, comment), own.revision, regrading=True)
    elif entry.kind != Kind.CLEARED or standing.entry:
        entry.replaces = standing.entry
        if standing.graded and not standing.entry:
            entry.overrides = standing.graded.decisions.last()
        _add(standing, entry)
        if standing.attempt and standing.attempt.state == State.SUBMITTED:
            # An open review page has not seen this entry.
            Attempt.objects.filter(pk=standing.attempt.pk).update(revision=F("revision") + 1)
    elif standing.graded and standing.shares_report:
        raise ValidationError(_("This is the team’s grade. Withdraw it on the report’s page."))
    elif standing.graded:
        withdrawal = Decision(teacher=teacher, state=State.SUBMITTED, comment=comment.strip())
        decide(standing.graded, withdrawal, standing.graded.revision)
    return standing_of(standing.assignment, student)


@transaction.atomic
def enter_defence(
    assignment: Assignment,
    student: User,
    teacher: User,
    typed: str,
    version: str,
    comment: str = "",
    held_on: date | None = None,
) -> Standing:
    """As `enter`. With no date, a corrected grade keeps that of its defence, and any other is today's."""
    standing = _as_seen(assignment, student, version, comment)
    if not standing.can_defend:
        raise ValidationError(_("The defence comes after the work is accepted."))
    if typed == Kind.EXCUSED:
        raise ValidationError(
            _("A defence is held or missed. To excuse the student from the lab, mark the work itself.")
        )
    entry = _entry(standing, teacher, typed, comment)
    entry.at_defence, entry.replaces = True, standing.defence
    if entry.kind != Kind.CLEARED:
        passed_on = standing.defence.held_on if standing.defence and standing.defence.passed else None
        entry.held_on = held_on or passed_on or timezone.localdate()
    if entry.kind != Kind.CLEARED or standing.defence:
        _add(standing, entry)
    return standing_of(standing.assignment, student)


@transaction.atomic
def set_rules(assignment: Assignment, teacher: User, *, scale: str, pass_mark: int, has_defence: bool) -> None:
    """Grades stay stored as they were given, so going back to a scale restores them."""
    old, new = locked(assignment), locked(assignment)
    new.scale, new.pass_mark, new.has_defence = scale, pass_mark, has_defence
    has_work = Q(pk__in=old.allocations.values("student")) | Q(pk__in=old.grade_entries.values("student"))
    students = list(User.objects.filter(has_work))
    before, after = standings([old], students), standings([new], students)
    if any(each.work_grade for each in before.values()):
        new.scale = new.grading_scale
    new.save(update_fields=["scale", "pass_mark", "has_defence"])
    if (rules := RulesChange.rules_of(new)) != (earlier := RulesChange.rules_of(old)):
        new.rules_changes.create(teacher=teacher, old=earlier, new=rules)
    notify(new, (each.student for key, each in after.items() if each.grade != before[key].grade))


def _as_seen(assignment: Assignment, student: User, version: str, comment: str) -> Standing:
    if error := length_error(comment):
        raise ValidationError(error)
    assignment = locked(assignment)
    if allocation := assignment.allocations.filter(student=student).first():
        lock(allocation.unit)
    standing = standing_of(assignment, student)
    if standing.version != version:
        raise Overwritten(standing)
    return standing


def _entry(standing: Standing, teacher: User, typed: str, comment: str) -> GradeEntry:
    entry = GradeEntry(
        assignment=standing.assignment, student=standing.student, teacher=teacher, comment=comment.strip()
    )
    if typed in ("", Kind.ABSENT, Kind.EXCUSED):
        entry.kind = typed or Kind.CLEARED
    else:
        grade = grade_from(standing.assignment, typed)
        entry.kind, entry.grade, entry.scale, entry.passed = Kind.GRADE, grade.stored, grade.scale, grade.passed
    return entry


def _add(standing: Standing, entry: GradeEntry) -> None:
    entry.save()
    if entry.given:
        _fix_scale(standing.assignment)
    if standing.progress:
        announce([standing.progress.allocation], News.Kind.GRADE, to_partners=False)
    notify(standing.assignment, [standing.student])


def _fix_scale(assignment: Assignment) -> None:
    """So that a later change of the department's scale leaves this column alone."""
    if not assignment.scale:
        assignment.scale = assignment.grading_scale
        assignment.save(update_fields=["scale"])


def _clear_overtaken(assignment: Assignment, attempt: Attempt, teacher: User) -> None:
    """A report's grade replaces earlier entries, but not a member's own grade or excuse made after it was sent."""
    members = attempt.allocation.members
    entries = (each for each in entries_of([assignment], members) if not each.at_defence)
    for entry in {each.student_id: each for each in entries}.values():
        is_own = len(members) > 1 and entry.kind != Kind.ABSENT and entry.made_at >= attempt.submitted_at
        if entry.kind != Kind.CLEARED and not is_own:
            assignment.grade_entries.create(
                student_id=entry.student_id, teacher=teacher, kind=Kind.CLEARED, replaces=entry
            )
