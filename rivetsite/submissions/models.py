"""A student's work: the draft they edit, the attempts they submit, and what teachers decide."""

import secrets
from functools import cached_property

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import pgettext_lazy

from reports.document import Report
from rivetsite.accounts.models import User
from rivetsite.courses.grading import Grade, Scale, show_grade
from rivetsite.courses.models import Allocation, StoredPicture, Variant
from rivetsite.submissions.grades.models import GradeEntry as GradeEntry
from rivetsite.submissions.margins.models import MarginNote as MarginNote


class State(models.TextChoices):
    """Where the review stands. It says nothing of the joint: a correct report may find that the joint fails."""

    SUBMITTED = "submitted", pgettext_lazy("report", "Waiting for review")
    RETURNED = "returned", pgettext_lazy("report", "Returned")
    ACCEPTED = "accepted", pgettext_lazy("report", "Accepted")


RECALLED = pgettext_lazy("report", "Withdrawn by the student")
NOT_PASSED = pgettext_lazy("report", "Not passed")
"""Said of a report that is returned with a failing grade."""


class Draft(models.Model):
    allocation = models.OneToOneField(Allocation, models.PROTECT, related_name="draft")
    # For each problem of the lab, the measured values as typed.
    typed = models.JSONField(default=list)
    own_words = models.TextField(blank=True)
    # Answers to the written questions, by question id.
    replies = models.JSONField(default=dict)
    # For each problem, the results and verdicts as typed by a student who calculates for themselves.
    answers = models.JSONField(default=list)
    # For each problem, the sections that its handout has the student write, by the section's name.
    writings = models.JSONField(default=list)
    # Of the appendix, by the photo's id.
    captions = models.JSONField(default=dict)
    checks_used = models.PositiveSmallIntegerField(default=0)
    # The last check: {"basis", "answers", "marks", "unreadable"}, each with an entry for each problem.
    checked = models.JSONField(default=dict)
    # Every mistake that a check or an attempt has shown: [task index, key, slip or ""].
    mistakes = models.JSONField(default=list)
    revision = models.PositiveIntegerField(default=0)
    # The open page that saved last, and its count of saves: a page whose answer was lost may still save again.
    writer = models.CharField(max_length=40, blank=True)
    sequence = models.PositiveIntegerField(default=0)
    saved_at = models.DateTimeField(auto_now_add=True)
    # In a team, `writer` and `sequence` for each field of the form.
    field_writers = models.JSONField(default=dict)
    # Values that another member typed over without having seen them: [field, text].
    clashes = models.JSONField(default=list)
    # What the draft held before a change of team replaced it: [label, text].
    set_aside = models.JSONField(default=list)

    def __str__(self) -> str:
        return str(self.allocation)


class Photo(models.Model):
    """Photos are added and removed one by one, apart from the draft's text, so no stale page can undo either."""

    allocation = models.ForeignKey(Allocation, models.PROTECT, related_name="photos")
    picture = models.ForeignKey(StoredPicture, models.PROTECT, related_name="photos")
    # The name of the handout's place for it; blank in the appendix.
    place = models.CharField(max_length=100, blank=True)
    # Gone from the draft, but an attempt shows it.
    removed = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.picture_id


def new_token() -> str:
    return secrets.token_urlsafe(16)


class Attempt(models.Model):
    """A submitted report. What it says never changes."""

    allocation = models.ForeignKey(Allocation, models.PROTECT, related_name="attempts")
    # Of a team's report: everybody on its title page, whatever becomes of the team. Otherwise empty.
    authors = models.ManyToManyField(Allocation, related_name="team_attempts")
    number = models.PositiveIntegerField()
    submitted_at = models.DateTimeField(auto_now_add=True)
    typed = models.JSONField()
    variant = models.ForeignKey(Variant, models.PROTECT, related_name="attempts")
    # The variant's tasks as they were, true dimensions included: never for a student's eyes.
    variant_tasks = models.JSONField()
    report_data = models.JSONField()
    # For each task: {"problem", "version", "results", "checks"}.
    outcomes = models.JSONField()
    holds = models.BooleanField()
    file_name = models.CharField(max_length=200)
    student_short_name = models.CharField(max_length=200)
    # The unguessable part of the address in the report's QR code.
    token = models.CharField(max_length=30, unique=True, default=new_token)
    late = models.BooleanField()
    # Measurements that were out of tolerance: [task index, key].
    deviations = models.JSONField()
    # What `rechecking` has found since it was sent, which also brings `deviations` and `clean_work` up to date.
    recheck = models.JSONField(default=dict)
    # Of a student's own calculation: for each task {key: [mark, slips…]}, and the percentage that costs nothing.
    marks = models.JSONField(default=list)
    score = models.PositiveSmallIntegerField(null=True, blank=True)
    # On time, measured within tolerance, and with no words or photos of the student's own to look at.
    clean_work = models.BooleanField()

    # When a renderer may next take the report: in the future while one is at work on it, null once it is stored.
    pdf_due = models.DateTimeField(null=True, default=timezone.now)

    # When the student took it back unreviewed. Its state is then "returned", with no decision.
    recalled_at = models.DateTimeField(null=True, blank=True)
    # Raised by every decision.
    revision = models.PositiveIntegerField(default=0)
    state = models.CharField(max_length=10, choices=State, default=State.SUBMITTED)
    grade = models.PositiveSmallIntegerField(null=True, blank=True)
    scale = models.CharField(max_length=10, choices=Scale, blank=True)

    class Meta:
        ordering = ["-number"]
        indexes = [
            models.Index(fields=["state", "id"], name="attempt_review_queue"),
            models.Index(fields=["pdf_due"], condition=Q(pdf_due__isnull=False), name="attempt_render_queue"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["allocation", "number"], name="attempt_number_unique"),
            models.UniqueConstraint(fields=["allocation"], condition=~Q(state="returned"), name="one_standing_attempt"),
            models.CheckConstraint(
                condition=Q(state="accepted", grade__isnull=False)
                | Q(state="submitted", grade=None)
                | Q(state="returned"),
                name="attempt_graded_when_accepted",
            ),
        ]

    def __str__(self) -> str:
        return self.file_name

    def get_state_display(self) -> str:  # type: ignore[no-redef]
        return str(RECALLED if self.recalled_at else State(self.state).label)

    @cached_property
    def report(self) -> Report:
        return Report.from_json(self.report_data)

    @property
    def students(self) -> list[User]:
        """Whose report it is. Lists call `progress.load_authors` first."""
        authors = [each.student for each in self.authors.all()] or [self.allocation.student]
        return sorted(authors, key=lambda student: student.name_key)

    @property
    def names(self) -> str:
        return ", ".join(student.listed_name for student in self.students)

    @property
    def short_names(self) -> str:
        return ", ".join(student.listed_short_name for student in self.students)

    @property
    def hides_results(self) -> bool:
        """From the student, who was to find them."""
        return self.score is not None and self.state != State.ACCEPTED

    @property
    def shows_working(self) -> bool:
        is_released = self.score is not None and self.state == State.ACCEPTED
        return is_released and WorkedPdf.objects.filter(pk=self.pk).exists()

    @property
    def given(self) -> Grade | None:
        """A failing grade returns the report, so that the student may try again."""
        return None if self.grade is None else Grade(self.scale, self.grade, self.state == State.ACCEPTED)

    @property
    def shown_grade(self) -> str:
        return "" if self.grade is None else show_grade(self.scale, self.grade)


def superseded() -> models.Exists:
    """A filter of attempts: those that a newer one of the same work has followed."""
    work, number = models.OuterRef("allocation"), models.OuterRef("number")
    return models.Exists(Attempt.objects.filter(allocation=work, number__gt=number))


class StoredPdf(models.Model):
    """In a table of its own, so that lists of attempts never load it."""

    attempt = models.OneToOneField(Attempt, models.PROTECT, primary_key=True, related_name="pdf")
    content = models.BinaryField()
    rendered_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return str(self.attempt)


class WorkedPdf(models.Model):
    """An own calculation with its working. The row comes with the snapshot, and the file once the work is accepted."""

    attempt = models.OneToOneField(Attempt, models.PROTECT, primary_key=True, related_name="worked_pdf")
    content = models.BinaryField(null=True)
    # When the worker may next take it; null once it is stored.
    due = models.DateTimeField(null=True, default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return str(self.attempt)


class Snapshot(models.Model):
    """All that an attempt shows and prints, as `snapshots.content` packs it. Lists of attempts never load it."""

    attempt = models.OneToOneField(Attempt, models.PROTECT, primary_key=True, related_name="snapshot")
    content = models.BinaryField()
    taken_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return str(self.attempt)


class ScratchPdf(models.Model):
    """A student's recent draft or drawing to measure. The rows are both the cache and the count for the rate limit."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64)
    # Null while it renders, and if it has failed.
    content = models.BinaryField(null=True)
    # The rest is for a file ordered from the worker: a report's JSON or a page's HTML, and when it may next be taken.
    source = models.JSONField(default=str)
    due = models.DateTimeField(null=True, db_index=True)
    file_name = models.TextField(default="")
    back = models.TextField(default="")
    made_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.digest


class Decision(models.Model):
    """One entry in an attempt's review history."""

    attempt = models.ForeignKey(Attempt, models.PROTECT, related_name="decisions")
    teacher = models.ForeignKey(User, models.PROTECT, related_name="decisions")
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="+")
    # "Submitted" withdraws the decision that it replaces.
    state = models.CharField(max_length=10, choices=State)
    grade = models.PositiveSmallIntegerField(null=True, blank=True)
    scale = models.CharField(max_length=10, choices=Scale, blank=True)
    comment = models.TextField(blank=True)
    made_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(condition=~Q(state="returned", comment="", grade=None), name="return_has_comment")
        ]

    def __str__(self) -> str:
        return f"{self.attempt}: {self.get_state_display()}"

    @property
    def outcome(self) -> str:
        if self.grade is None:
            return self.get_state_display()
        state = NOT_PASSED if self.state == State.RETURNED else self.get_state_display()
        return f"{state}, {show_grade(self.scale, self.grade)}"


class SavedComment(models.Model):
    teacher = models.ForeignKey(User, models.CASCADE, related_name="saved_comments")
    text = models.TextField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text
