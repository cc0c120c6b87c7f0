"""Where a student stands in an assignment. The number of queries does not grow with the list."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from django.db import models
from django.utils.translation import pgettext, pgettext_lazy

from rivetsite.accounts.models import User
from rivetsite.accounts.prepared import Prepared
from rivetsite.courses.grading import Grade, Scale
from rivetsite.courses.models import Allocation, Assignment
from rivetsite.submissions.grades.models import GradeEntry
from rivetsite.submissions.models import Attempt, State
from rivetsite.submissions.progress import Progress, progress_of


class Stage(models.TextChoices):
    NONE = "none", pgettext_lazy("report", "Not started")
    DRAFT = "draft", pgettext_lazy("report", "Draft")
    WAITING = "waiting", pgettext_lazy("report", "Waiting for review")
    RETURNED = "returned", pgettext_lazy("report", "Returned")
    ABSENT = "absent", pgettext_lazy("standing", "Absent")
    EXCUSED = "excused", pgettext_lazy("standing", "Excused")
    DEFENCE = "defence", pgettext_lazy("standing", "Report accepted, defence pending")
    FAILED = "failed", pgettext_lazy("report", "Not passed")
    PASSED = "passed", pgettext_lazy("report", "Accepted")


SIGNS = {
    Stage.NONE: "—",
    Stage.DRAFT: "…",
    Stage.WAITING: "?",
    Stage.RETURNED: pgettext_lazy("in a cell", "ret"),
    Stage.ABSENT: pgettext_lazy("in a cell", "abs"),
    Stage.EXCUSED: pgettext_lazy("in a cell", "exc"),
    Stage.DEFENCE: pgettext_lazy("in a cell", "def"),
}
TONES = {
    Stage.WAITING: "info",
    Stage.DEFENCE: "info",
    Stage.RETURNED: "warning",
    Stage.ABSENT: "warning",
    Stage.FAILED: "danger",
    Stage.PASSED: "success",
}


@dataclass(frozen=True)
class Reckoning:
    """Which grade counts, from the bare facts. The grades that it gives are on the assignment's present scale."""

    assignment: Assignment
    has_variant: bool
    report_grade: Grade | None
    sent_at: datetime | None
    """Of the latest attempt. It matters only beside `last_entry`."""
    last_entry: GradeEntry | None
    last_defence: GradeEntry | None

    @cached_property
    def entry(self) -> GradeEntry | None:
        """The teacher's entry that counts instead of the report's grade. A report sent later ends an absence."""
        entry = self.last_entry
        if entry is None or entry.kind == GradeEntry.Kind.CLEARED:
            return None
        return entry if entry.given or not self._sent_after(entry) else None

    @cached_property
    def work_grade(self) -> Grade | None:
        """For the report or the work on paper, before any defence."""
        return self._on_scale(self.entry.given if self.entry else self.report_grade)

    @property
    def can_defend(self) -> bool:
        return bool(self.work_grade and self.work_grade.passed and (self.assignment.has_defence or self._was_defended))

    @property
    def defence(self) -> GradeEntry | None:
        return self.last_defence if self._was_defended and self.can_defend else None

    @cached_property
    def grade(self) -> Grade | None:
        """The one that counts. There is none while a defence is pending."""
        if self.can_defend:
            return self._on_scale(self.defence.given if self.defence else None)
        return self.work_grade

    @property
    def is_passed(self) -> bool:
        return bool(self.grade and self.grade.passed)

    @property
    def is_owed(self) -> bool:
        """A lab that a newcomer brought from another group is not asked of the rest."""
        return bool(not self.assignment.brought or self.has_variant or self.entry)

    @property
    def _was_defended(self) -> bool:
        return self.last_defence is not None and self.last_defence.kind != GradeEntry.Kind.CLEARED

    def _sent_after(self, entry: GradeEntry) -> bool:
        return self.sent_at is not None and self.sent_at > entry.made_at

    def _on_scale(self, grade: Grade | None) -> Grade | None:
        return grade.on(self.assignment.grading_scale, self.assignment.pass_mark) if grade else None


@dataclass(frozen=True)
class Standing(Reckoning):
    student: User
    progress: Progress | None
    """None for a student with no variant."""
    graded: Attempt | None
    """The last attempt that got a grade. A failing grade stands while the student tries again."""

    @property
    def attempt(self) -> Attempt | None:
        return self.progress.attempt if self.progress else None

    @property
    def shares_report(self) -> bool:
        own = self.progress.allocation if self.progress else None
        if own is None or own.team is None:
            return False
        return sum(each.unit_id == own.unit_id for each in own.team.allocations.all()) > 1

    @cached_property
    def stage(self) -> Stage:
        written = self.defence or self.entry
        if written and not written.given:
            return Stage(written.kind)
        if self.is_passed:
            return Stage.PASSED
        if self.can_defend:
            return Stage.FAILED if self.grade else Stage.DEFENCE
        if self.attempt is None:
            return (
                Stage.FAILED if self.grade else Stage.DRAFT if self.progress and self.progress.started else Stage.NONE
            )
        if self.grade and (self.attempt.given or (self.entry and not self._sent_after(self.entry))):
            return Stage.FAILED
        if self.attempt.recalled_at:
            return Stage.DRAFT
        return Stage.WAITING if self.attempt.state == State.SUBMITTED else Stage.RETURNED

    @property
    def is_settled(self) -> bool:
        """Nothing is left to submit."""
        return self.can_defend or self.stage in (Stage.PASSED, Stage.EXCUSED)

    @property
    def must_defend_again(self) -> bool:
        return self.defence is not None and not self.defence.passed

    @property
    def sign(self) -> str:
        """What a cell of the gradebook shows."""
        if not self.is_owed:
            return ""
        return self.grade.brief if self.grade and self.stage not in SIGNS else str(SIGNS[self.stage])

    @property
    def label(self) -> str:
        if not self.is_owed:
            return pgettext("standing", "Not assigned")
        if self.stage == Stage.NONE and not self.has_variant:
            return pgettext("report", "No variant")
        if self.stage == Stage.DEFENCE and self.entry:
            return pgettext("standing", "Work accepted, defence pending")
        if self.stage == Stage.FAILED and self.defence:
            return pgettext("standing", "Defence not passed")
        if self.stage == Stage.DRAFT and self.attempt:
            return self.attempt.get_state_display()  # The student has taken it back.
        return str(self.stage.label)

    @property
    def tone(self) -> str:
        return TONES.get(self.stage, "plain")

    @property
    def converted_from(self) -> Grade | None:
        """The grade as it was given, if that was on another scale."""
        source = self.defence or self.entry or self.graded
        given = source.given if source else None
        return given if self.grade and given and given.scale != self.grade.scale else None

    @property
    def weight(self) -> float | None:
        """The share of the grade as it was given, which no change of scale alters. A bare pass or fail has none."""
        given = self.converted_from or self.grade
        return None if given is None or given.scale == Scale.PASS_FAIL else given.share

    @property
    def version(self) -> str:
        """A form carries it, so that nothing written since its page was opened is overwritten."""
        ids = [each.pk if each else 0 for each in (self.last_entry, self.last_defence, self.attempt)]
        # Not the attempt's revision, which an entry for a teammate raises.
        decided = (self.attempt.state, self.attempt.grade) if self.attempt else ()
        return ":".join(map(str, [*ids, *decided, self.assignment.grading_scale]))


def standings(assignments: Sequence[Assignment], students: Iterable[User]) -> dict[tuple[int, int], Standing]:
    """By the ids of the student and the assignment. Select the assignments with `group__department`."""
    students = list(students)
    allocations = Allocation.objects.filter(assignment__in=assignments, student__in=students)
    return standings_from(progress_of(allocations.select_related("variant")), assignments, students)


def standings_from(
    rows: Iterable[Progress], assignments: Sequence[Assignment], students: Sequence[User]
) -> dict[tuple[int, int], Standing]:
    """For a caller that has the progress of all these works at hand."""
    progress = {(row.allocation.student_id, row.allocation.assignment_id): row for row in rows}
    entries = {
        (each.student_id, each.assignment_id, each.at_defence): each for each in entries_of(assignments, students)
    }
    found = {}
    for student in students:
        for assignment in assignments:
            key = student.pk, assignment.pk
            row = progress.get(key)
            attempt = row.graded if row else None
            found[key] = Standing(
                assignment,
                has_variant=row is not None,
                report_grade=attempt.given if attempt else None,
                sent_at=row.attempt.submitted_at if row and row.attempt else None,
                last_entry=entries.get((*key, False)),
                last_defence=entries.get((*key, True)),
                student=student,
                progress=row,
                graded=attempt,
            )
    return found


def standing_of(assignment: Assignment, student: User) -> Standing:
    return standings([assignment], [student])[student.pk, assignment.pk]


_ENTRIES = Prepared(
    lambda assignments, students: GradeEntry.objects.filter(assignment__in=assignments, student__in=students),
    ["teacher"],
)


def entries_of(assignments: Iterable[Assignment], students: Iterable[User]) -> list[GradeEntry]:
    """Oldest first, with those that have been replaced."""
    return _ENTRIES.all([each.pk for each in assignments], [each.pk for each in students])


def graded_standing(assignment: Assignment, student: User, attempts: Iterable[Attempt]) -> Standing | None:
    """None while no attempt has a grade and the gradebook has no entry, which is much quicker to find out."""
    is_graded = any(each.grade is not None for each in attempts) or entries_of([assignment], [student])
    return standing_of(assignment, student) if is_graded else None
