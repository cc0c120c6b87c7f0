"""Goes down one sheet, and finds each row's name, groups and other facts."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from django.utils.translation import gettext as _

from rivetsite.accounts.models import fold
from rivetsite.courses.rosters.blocks import is_person
from rivetsite.courses.rosters.columns import NAME_COLUMNS, Column, header_columns, is_header
from rivetsite.courses.rosters.groups import group_in_title, groups_in_cell
from rivetsite.courses.rosters.names import is_blank, is_label, is_name, without_notes, without_number
from rivetsite.courses.rosters.shapes import Shape, which_are_people
from rivetsite.courses.rosters.source import Part

_STAFF = re.compile(r"organi[sz]er|teacher|instructor|manager|observer|^ta$|организатор|преподават|учитель|ассистент")
_TEST_STUDENT = re.compile(r"student, test|test student|student test|тестовый,? студент|студент,? тестовый")
_ROW_NUMBER = re.compile(r"(?:№ ?)?\d{1,4}(?:[.,]0+|[.)])?|#\S+")


@dataclass
class Entry:
    row: int
    cells: Sequence[str]
    texts: dict[str, str] = field(default_factory=dict)
    """By column, without numbers and notes."""
    shape: Shape = field(default=Shape(""))
    groups: list[str] = field(default_factory=list)
    section: str = ""
    """The group that a row above names."""
    skipped: str = ""
    """Why this is no student."""
    notes: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    """Notes on other people's names in this row."""


def title_group(part: Part) -> str:
    """The group that is named above the list."""
    above = (group_in_title(cells) for _row, cells in reversed(part.rows[: part.layout.first_row]))
    return next(filter(None, above), "")


def entries_of(part: Part) -> list[Entry]:
    entries = list(_rows(part))
    open_ones = [entry for entry in entries if not entry.skipped]
    for entry, is_student in zip(open_ones, which_are_people([entry.shape for entry in open_ones]), strict=True):
        entry.skipped = "" if is_student else _("Passed over: not a person.")
    _fill_groups_down(part, [entry for entry in entries if not entry.skipped])
    _note_unread_names(part, entries)
    return entries


def _note_unread_names(part: Part, entries: Sequence[Entry]) -> None:
    """A second column of names may hold students, parents or teachers, unless its heading says which."""
    layout = part.layout
    for place, column in enumerate(layout.columns):
        heading = layout.headings[place] if layout.headings else ""
        if column or (heading and not is_header([heading]) and not group_in_title([heading])):
            continue
        for entry in entries:
            cell = entry.cells[place]
            is_own = entry.shape.name and set(fold(entry.shape.name).split()) <= set(
                fold(cell).replace(",", "").split()
            )
            is_repeated = heading and layout.headings.index(heading) < place
            if not is_own and (is_person(cell) or (is_repeated and is_name(cell) and not is_header([cell]))):
                note = _("“%(text)s” in column %(column)s was not read. If this is a student, add them separately.")
                entry.unread.append(note % {"text": cell, "column": place + 1})


def _rows(part: Part) -> Iterator[Entry]:
    columns, section, is_over = part.layout.columns, "", False
    for row, cells in part.rows[part.layout.first_row :]:
        entry = _entry(row, cells, columns)
        is_named = is_name(entry.shape.name) and not is_label(entry.shape.words[0])
        if is_over:
            entry.skipped = _("Passed over: the list of participants has ended.")
        elif part.layout.is_log and re.fullmatch(r"\d\. \D+", cells[0]) and not any(cells[1:]):
            is_over, entry.skipped = True, _("Passed over: not a person.")
        elif (not is_named or header_columns([entry.shape.name])) and (headed := header_columns(cells)):
            # The teacher's own choice of columns outlives a repeated header.
            columns = part.layout.columns if headed == header_columns(part.layout.headings) else headed
            entry.skipped = _("Passed over: not a person.")
        elif not is_named and "email" not in entry.shape.marks and (group := _section(entry)):
            section, entry.skipped = group, _("The rows below belong to group %(group)s.") % {"group": group}
        elif _is_staff(entry.texts.get(Column.ROLE, "")):
            entry.skipped = _("Passed over: the role is “%(role)s”.") % {"role": entry.texts[Column.ROLE]}
        elif _TEST_STUDENT.fullmatch(fold(entry.shape.name)) and "email" not in entry.shape.marks:
            entry.skipped = _("Passed over: not a person.")
        entry.section = section
        yield entry


def _section(entry: Entry) -> str:
    is_student = entry.shape.marks & {"number", "id_number"} and is_name(entry.shape.name)
    return "" if is_student or (entry.groups and entry.shape.name) else group_in_title(entry.cells)


def _is_staff(role: str) -> bool:
    return bool(_STAFF.search(fold(role))) and not re.search("student|студент", fold(role))


def _entry(row: int, cells: Sequence[str], columns: Sequence[str]) -> Entry:
    texts = {column: "" if is_blank(cell) else cell for column, cell in zip(columns, cells, strict=True) if column}
    entry = Entry(row, cells, texts, groups=groups_in_cell(texts.get(Column.GROUP, "")))
    named = [column for column in columns if column in {*NAME_COLUMNS, Column.FIRST_NAME, Column.MIDDLE_NAME}]
    before = [(column, cell) for column, cell in zip(columns[: columns.index(named[0])], cells, strict=False) if cell]
    is_numbered = any(not column and _ROW_NUMBER.fullmatch(cell) for column, cell in before)
    for column in named:
        text = without_number(texts[column])
        is_numbered |= text != texts[column]
        if address := re.search(r" [<(]?([^\s<(]+@[^\s>)]+)[>)]?$", text):
            text, texts[Column.EMAIL] = text[: address.start()].strip(" ,;-–—"), texts.get(Column.EMAIL) or address[1]
        texts[column] = without_notes(text)
        if texts[column].count(" ") < text.strip(" ,;*").count(" ") and texts[column].replace("-", " - ") != text:
            entry.notes.append(_("Only the name was taken from “%(text)s”.") % {"text": text})
    marks = {
        "number": is_numbered,
        "email": "@" in texts.get(Column.EMAIL, ""),
        "id_number": bool(re.fullmatch(r"(?=.*\d)[\w/-]{3,}", texts.get(Column.ID_NUMBER, ""))),
        "group": bool(entry.groups),
    }
    entry.shape = Shape(
        " ".join(texts[column] for column in named if texts[column]),
        frozenset(mark for mark, is_there in marks.items() if is_there),
        any(_is_caption(column, cell) for column, cell in before),
    )
    return entry


def _is_caption(column: str, cell: str) -> bool:
    if column == Column.GROUP and re.search(r"\d|групп|group", fold(cell)):
        return False
    return cell.endswith(":") or (is_label(cell.split()[0]) and cell[0].isupper())


def _fill_groups_down(part: Part, people: Sequence[Entry]) -> None:
    """Merged cells that were pasted or saved as CSV name each group once, beside its first student."""
    columns = part.layout.columns
    if Column.GROUP not in columns:
        return
    place = columns.index(Column.GROUP)
    heading = fold(part.layout.headings[place]) if part.layout.headings else ""
    # In a teaching system's export, a blank means that the student has no group.
    is_export = Column.EMAIL in columns or re.search(r"groups|^группы$|section|1$", heading)
    if is_export and NAME_COLUMNS & set(columns[:place]):
        return
    named = [tuple(entry.groups) for entry in people if entry.groups]
    if people and people[0].groups and len(set(named)) == len(named):
        for above, entry in pairwise(people):
            if not entry.groups:
                entry.groups = above.groups
                entry.notes.append(_("The group is taken from the row above."))
