import csv
import html
import io
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from rivetsite.accounts.models import User
from rivetsite.courses.models import Assignment
from rivetsite.submissions.grades.standings import Standing
from rivetsite.submissions.grades.totals import ledgers_of
from rivetsite.submissions.models import Decision
from rivetsite.submissions.moodle.items import FORMULA_SIGNS, Item, Points

IDENTIFIERS = {"email": "Email address", "id_number": "ID number"}
"""Fields that Moodle can match by, with its own names for them."""


@dataclass(frozen=True)
class MoodleExport:
    assignment: Assignment
    identifier: str
    grades: list[tuple[str, float]]
    unmatched: list[User]
    """Graded, but with no identifier that Moodle could use."""
    ungraded: list[User]
    """Left out, since a blank would erase their grade in Moodle."""
    standings: dict[str, Standing] = field(default_factory=dict)
    """Those behind `grades`, by the same keys."""

    def csv(self, item: Item | None = None, *, with_comments: bool = False) -> bytes:
        heading = self.assignment.lab.heading.replace("\u00a0", " ")
        header = [IDENTIFIERS[self.identifier], heading]
        rows = [[key, self._cell(key, value, item or Points())] for key, value in self.grades]
        if with_comments:
            header.append(f"Feedback: {heading}")
            comments = _comments(list(self.standings.values()))
            for row, comment in zip(rows, comments, strict=True):
                row.append(_as_feedback(comment))
        text = io.StringIO()
        csv.writer(text).writerows([header, *rows])
        return text.getvalue().encode()

    def _cell(self, key: str, value: float, item: Item) -> str:
        grade = self.standings[key].grade if key in self.standings else None
        return item.cell(grade) if grade else f"{value:.2f}"


def moodle_export(assignment: Assignment, identifier: str) -> MoodleExport:
    export = MoodleExport(assignment, identifier, [], [], [])
    rows = ledgers_of(assignment.group, [assignment])
    uses = Counter(getattr(row.student, identifier).lower() for row in rows)
    for row in rows:
        student, grade = row.student, row.standings[0].grade
        key = getattr(student, identifier)
        if grade is None:
            export.ungraded.append(student)
        # A spreadsheet would run such a key as a formula, and once escaped it would match nobody.
        elif not key or uses[key.lower()] > 1 or key.startswith(FORMULA_SIGNS):
            export.unmatched.append(student)
        else:
            export.grades.append((key, grade.value))
            export.standings[key] = row.standings[0]
    return export


def _comments(standings: Sequence[Standing]) -> list[str]:
    """What the teacher wrote with the work's grade, then with the defence's."""
    decisions = Decision.objects.filter(attempt__in=[each.graded for each in standings if each.graded])
    latest = dict(decisions.order_by("pk").values_list("attempt", "comment"))

    def comment(standing: Standing) -> str:
        on_report = latest.get(standing.graded.pk, "") if standing.graded else ""
        on_work = standing.entry.comment if standing.entry else on_report
        return "\n".join(filter(None, [on_work, standing.defence.comment if standing.defence else ""]))

    return [comment(each) for each in standings]


def _as_feedback(comment: str) -> str:
    """Moodle shows feedback as HTML, so an entity reads as the sign that was typed and means nothing on the way.

    PHP's CSV reader takes a backslash for an escape, and a spreadsheet takes some first signs for a formula.
    """
    text = html.escape(comment.strip()).replace("\\", "&#92;")
    text = f"&#{ord(text[0])};{text[1:]}" if text.startswith(FORMULA_SIGNS) else text
    # Where lists are parted by semicolons, a spreadsheet starts a cell after each.
    for sign in FORMULA_SIGNS:
        while (start := f";{sign}") in text:
            text = text.replace(start, f";&#{ord(sign)};")
    return text
