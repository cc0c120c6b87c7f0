"""A group's grades: on a page and as a workbook."""

from collections.abc import Container, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from rivetsite.accounts.models import User
from rivetsite.courses.grading import Grade, Scale, is_pass
from rivetsite.courses.models import Assignment, Group
from rivetsite.courses.sheets.writing import Sheet, Value, workbook
from rivetsite.submissions.grades.standings import Stage, Standing
from rivetsite.submissions.grades.totals import Ledger, ledgers_of
from rivetsite.submissions.moodle.export import IDENTIFIERS as IDENTIFIERS
from rivetsite.submissions.moodle.export import MoodleExport as MoodleExport
from rivetsite.submissions.moodle.export import moodle_export as moodle_export
from rivetsite.submissions.progress import Progress
from rivetsite.submissions.results.hints import outlying_among
from rivetsite.submissions.reviewing import suggested_grade

Row = tuple[User, list[Progress | None]]


def gradebook(group: Group, assignments: Sequence[Assignment]) -> list[Row]:
    """Everyone in the group, and anyone who has left it with work in hand."""
    return [(row.student, [each.progress for each in row.standings]) for row in ledgers_of(group, assignments)]


def gradebook_xlsx(group: Group, assignments: Sequence[Assignment]) -> bytes:
    """Others' formulas rest on the first sheet's columns, so totals and details have sheets of their own."""
    main = (_("grade"), _("state"), _("variant"), _("attempts"), _("submitted"), _("late"), _("suggested grade"))
    header = [_("Student"), _("E-mail"), _("ID number")]
    header += [f"{assignment.lab.heading}: {column}" for assignment in assignments for column in main]
    ledgers = ledgers_of(group, assignments)
    outliers = outlying_among(each.attempt for row in ledgers for each in row.standings if each.attempt)
    rows = (
        [
            *(row.student.listed_name, row.student.email, row.student.id_number),
            *(cell for each in row.standings for cell in _main_cells(each, outliers)),
        ]
        for row in ledgers
    )
    return workbook(group.name, header, rows, _details(ledgers), _totals(ledgers))


def _details(ledgers: Sequence[Ledger]) -> Sheet:
    """Lab by lab, a row for each student who owes it."""
    columns = (_("maximum"), _("share of the maximum"), _("grade for the work"), _("date of the defence"), _("note"))
    rows = (
        [each.student.listed_name, each.assignment.lab.heading, _cell(each.grade), *_further_cells(each)]
        for lab in zip(*(row.standings for row in ledgers), strict=True)
        for each in lab
        if each.is_owed
    )
    return pgettext("sheet", "Details"), [_("Student"), pgettext("sheet", "lab"), _("grade"), *columns], rows


def _totals(ledgers: Sequence[Ledger]) -> Sheet:
    mean = _("Mean, %") if ledgers and ledgers[0].mean_is_percent else _("Mean grade")
    header = [_("Student"), _("Labs passed"), _("Labs required"), mean, _("Every lab passed")]
    rows: list[list[Value]] = [
        [
            row.student.listed_name,
            row.passed,
            row.required,
            row.mean and round(row.mean, 2),
            _("yes") if row.has_passed_all else None,
        ]
        for row in ledgers
    ]
    return pgettext("sheet", "Totals"), header, rows


def _main_cells(standing: Standing, outliers: Container[int]) -> list[Value]:
    state = None if standing.stage in (Stage.NONE, Stage.DRAFT) else standing.label
    cells = [_cell(standing.grade), state, standing.progress.allocation.variant.number if standing.progress else None]
    if (attempt := standing.attempt) is None:
        return [*cells, 0 if standing.progress else None, None, None, None]
    scale = standing.assignment.grading_scale
    stored = suggested_grade(attempt, scale, outliers)
    suggested = None if stored is None else Grade(scale, stored, is_pass(scale, stored))
    return [*cells, attempt.number, attempt.submitted_at, _("yes") if attempt.late else None, _cell(suggested)]


def _further_cells(standing: Standing) -> list[Value]:
    grade, defence = standing.grade, standing.defence
    notes = [entry.comment for entry in (standing.entry, defence) if entry and entry.comment]
    if standing.converted_from:
        notes.append(_("given as %(grade)s on another scale") % {"grade": standing.converted_from})
    return [
        grade.maximum if grade else None,
        (standing.converted_from or grade).share if grade else None,
        _cell(standing.work_grade),
        defence.held_on if defence else None,
        "; ".join(notes),
    ]


def _cell(grade: Grade | None) -> Value:
    return None if grade is None else str(grade) if grade.scale == Scale.LETTERS else grade.value
