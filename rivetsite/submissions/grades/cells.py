"""One column of the gradebook as a form. Only the cells that the teacher has changed are written."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.grading import Grade, grade_choices
from rivetsite.courses.input_fields import plain_text
from rivetsite.submissions.grades import writing
from rivetsite.submissions.grades.models import GradeEntry
from rivetsite.submissions.grades.standings import SIGNS, Stage, Standing

UNGRADED = (Stage.ABSENT, Stage.EXCUSED)
LONGEST = 40


@dataclass
class Cell:
    standing: Standing
    work: str
    defence: str
    error: str = ""
    is_clash: bool = False

    @classmethod
    def of(cls, standing: Standing) -> "Cell":
        defence = _as_typed(standing.grade, standing.defence) if standing.defence else ""
        return cls(standing, _as_typed(standing.work_grade, standing.entry), defence)

    @property
    def seen(self) -> str:
        stored = Cell.of(self.standing)
        return "|".join((self.standing.version, stored.work, stored.defence))

    @property
    def work_text(self) -> str:
        return _in_words(self.work)

    @property
    def defence_text(self) -> str:
        return _in_words(self.defence)


def choices_for(scale: str, *, at_defence: bool = False) -> list[tuple[str, str]]:
    ungraded = (Stage.ABSENT,) if at_defence else UNGRADED
    return [*grade_choices(scale), *((stage.value, str(stage.label)) for stage in ungraded)]


def meaning_of(typed: object) -> str:
    """Where grades are typed, so are "absent" and "excused": in full or as a cell shows them, in any language."""
    text = plain_text(typed).strip()[:LONGEST]
    if text[:1].isalpha():
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                for stage in UNGRADED:
                    if text.lower() in (str(stage.label).lower(), str(SIGNS[stage])):
                        return stage.value
    return text


def save_cell(standing: Standing, teacher: User, data: Mapping[str, object], comment: str) -> Cell | None:
    """None if it was left alone. A refused cell holds what was typed, ready to be sent again."""
    pk = standing.student.pk
    version, was_work, was_defence, *_rest = [*str(data.get(f"seen-{pk}", "")).split("|"), "", ""]
    work = meaning_of(data.get(f"grade-{pk}", was_work))
    defence = meaning_of(data.get(f"defence-{pk}", was_defence))
    if (work, defence) == (was_work, was_defence):
        return None
    assignment, student = standing.assignment, standing.student
    try:
        with transaction.atomic():
            saved = standing
            if work != was_work:
                saved = writing.enter(assignment, student, teacher, work, version, comment)
                version = saved.version
            if defence != was_defence:
                saved = writing.enter_defence(assignment, student, teacher, defence, version, comment)
        return Cell.of(saved)
    except ValidationError as error:
        return Cell(standing, work, defence, " ".join(error.messages))
    except writing.Overwritten as clash:
        now = Cell.of(clash.standing)
        wanted = (work if work != was_work else now.work, defence if defence != was_defence else now.defence)
        # The same form sent twice, or the same grade from a colleague, is no clash.
        if wanted == (now.work, now.defence):
            return now
        return Cell(clash.standing, *wanted, clash_message(clash.standing), is_clash=True)


def save_column(column: Iterable[Standing], teacher: User, data: Mapping[str, object], comment: str) -> dict[int, Cell]:
    """The changed cells, by student. One that is refused does not hold back the others."""
    cells = (save_cell(standing, teacher, data, comment) for standing in column)
    return {cell.standing.student.pk: cell for cell in cells if cell}


def clash_message(standing: Standing) -> str:
    grade = standing.grade or standing.work_grade
    now = f"{standing.stage.label}, {grade}" if grade else standing.label
    decision = standing.attempt.decisions.last() if standing.attempt else None
    if changes := [each for each in (standing.last_entry, standing.last_defence, decision) if each]:
        now += f" ({max(changes, key=lambda each: each.made_at).teacher.short_name})"
    return _("This changed while your page was open. It is now: %(now)s. Save again to replace it.") % {"now": now}


def _as_typed(grade: Grade | None, entry: GradeEntry | None) -> str:
    return grade.typed if grade else entry.kind if entry else ""


def _in_words(typed: str) -> str:
    return str(Stage(typed).label) if typed in UNGRADED else typed
