"""A group's grades: on a page, as a workbook, and as a file for Moodle."""

import csv
import io
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Q
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.models import Allocation, Assignment, Group
from rivetsite.courses.sheets.writing import Value, workbook
from rivetsite.submissions.progress import Progress, progress_of
from rivetsite.submissions.results.hints import outlying_among
from rivetsite.submissions.reviewing import suggested_grade

IDENTIFIERS = {"email": "Email address", "id_number": "ID number"}
"""Fields that Moodle can match by, with its own names for them."""

Row = tuple[User, list[Progress | None]]


def gradebook(group: Group, assignments: Sequence[Assignment]) -> list[Row]:
    """Everyone in the group, and anyone who has left it with work in hand."""
    allocations = Allocation.objects.filter(assignment__in=assignments)
    progress = {
        (row.allocation.student_id, row.allocation.assignment_id): row
        for row in progress_of(allocations.select_related("variant"))
    }
    with_work = {student for (student, _assignment), row in progress.items() if row.started or row.attempt}
    students = User.objects.filter(Q(pk__in=group.students.values("pk")) | Q(pk__in=with_work))
    return [(student, [progress.get((student.pk, each.pk)) for each in assignments]) for student in students]


def gradebook_xlsx(group: Group, assignments: Sequence[Assignment]) -> bytes:
    columns = (_("grade"), _("state"), _("variant"), _("attempts"), _("submitted"), _("late"), _("suggested grade"))
    header = [_("Student"), _("E-mail"), _("ID number")]
    header += [f"{assignment.lab.heading}: {column}" for assignment in assignments for column in columns]
    book = gradebook(group, assignments)
    outliers = outlying_among(row.attempt for _student, rows in book for row in rows if row and row.attempt)

    def cells(row: Progress | None) -> Sequence[Value]:
        if row is None:
            return [None] * len(columns)
        if (attempt := row.attempt) is None:
            return [None, None, row.allocation.variant.number, 0] + [None] * (len(columns) - 4)
        late = _("yes") if attempt.late else None
        return [
            attempt.grade,
            attempt.get_state_display(),
            row.allocation.variant.number,
            attempt.number,
            attempt.submitted_at,
            late,
            suggested_grade(attempt, group.department.grading_scale, outliers),
        ]

    rows = (
        [student.full_name, student.email, student.id_number, *(cell for row in progress for cell in cells(row))]
        for student, progress in book
    )
    return workbook(group.name, header, rows)


@dataclass(frozen=True)
class MoodleExport:
    assignment: Assignment
    identifier: str
    grades: list[tuple[str, int]]
    unmatched: list[User]
    """Graded, but with no identifier that Moodle could use."""
    ungraded: list[User]
    """Left out, since a blank would erase their grade in Moodle."""

    def csv(self) -> bytes:
        text = io.StringIO()
        rows = [(key, f"{grade:.2f}") for key, grade in self.grades]
        csv.writer(text).writerows(
            [(IDENTIFIERS[self.identifier], self.assignment.lab.heading.replace("\u00a0", " ")), *rows]
        )
        return text.getvalue().encode()


def moodle_export(assignment: Assignment, identifier: str) -> MoodleExport:
    export = MoodleExport(assignment, identifier, [], [], [])
    rows = gradebook(assignment.group, [assignment])
    uses = Counter(getattr(student, identifier).lower() for student, _progress in rows)
    for student, (row,) in rows:
        key = getattr(student, identifier)
        if not (row and row.attempt) or row.attempt.grade is None:
            export.ungraded.append(student)
        # A spreadsheet would run such a key as a formula, and once escaped it would match nobody.
        elif not key or uses[key.lower()] > 1 or key.startswith(("=", "+", "-", "@")):
            export.unmatched.append(student)
        else:
            export.grades.append((key, row.attempt.grade))
    return export
