"""From a file or pasted text to the sheets that hold people."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from rivetsite.accounts.models import fold
from rivetsite.courses.rosters.blocks import are_several_people, one_name_to_a_line, side_by_side
from rivetsite.courses.rosters.columns import NAME_COLUMNS, Column, Layout, find_layout, is_header
from rivetsite.courses.rosters.groups import group_in_title
from rivetsite.courses.rosters.names import is_name, is_patronymic, main_words, without_notes, without_number
from rivetsite.courses.sheets import reading
from rivetsite.courses.sheets.code_pages import CODE_PAGES, decode_names
from rivetsite.courses.sheets.limits import SPARE_ROWS
from rivetsite.courses.sheets.reading import Row, Sheet, SheetError

MOST_SHEETS = 60
_STAFF = re.compile(r"преподавател|сотрудник|куратор|отчислен|teacher|staff|instructor")


@dataclass(frozen=True)
class Part:
    """One sheet of a roster."""

    name: str
    rows: list[Row]
    layout: Layout


@dataclass(frozen=True)
class Source:
    parts: list[Part]
    code_page: str = ""
    """Blank for a workbook and for Unicode."""
    unread: list[str] = field(default_factory=list)
    """The names of the sheets that hold no list of students."""

    @property
    def code_page_note(self) -> str:
        if not self.code_page:
            return ""
        return _("The file does not state its code page. Read as: %s.") % CODE_PAGES[self.code_page]

    @property
    def unread_note(self) -> str:
        return _("Sheets with no list of students, not read: %s.") % ", ".join(self.unread) if self.unread else ""


def source_of_bytes(data: bytes, code_page: str = "") -> Source:
    if reading.is_workbook(data):
        return _of_sheets(reading.read_workbook(data, cut=True))
    try:
        text, code_page = decode_names(data, code_page)
    except UnicodeDecodeError:
        raise reading.not_text() from None
    reading.refuse_documents(text)
    return replace(source_of_text(text), code_page=code_page)


def source_of_text(text: str) -> Source:
    text = one_name_to_a_line(text)
    delimiter = _delimiter(text[:50_000])
    rows = reading.read_text(text, delimiter)[0].rows
    if delimiter in {"", ","}:
        rows = _rejoined(rows)
    return Source(_lists_in([Part("", rows, find_layout(rows))]))


def _lists_in(sheets: Sequence[Part]) -> list[Part]:
    parts = []
    for sheet in sheets:
        blocks = side_by_side(sheet.name, sheet.rows, sheet.layout)
        parts += [Part(name, rows, find_layout(rows)) for name, rows in blocks] or [sheet]
        if len(parts) > MOST_SHEETS:
            raise SheetError(_("The file has more than 60 lists. Split it into parts."))
    return parts


def _delimiter(text: str) -> str:
    """Blank where the usual count of marks will do."""
    lines = [line[:2000] for line in text.splitlines() if line.strip()]
    colons = sum(":" in line for line in lines)
    for line in lines[:SPARE_ROWS]:
        for mark in "\t;|:," if colons * 2 > len(lines) else "\t;|,":
            cells = next(csv.reader([line.replace("\0", "")], delimiter=mark, skipinitialspace=True))
            if len(cells) > 1 and is_header(cells):
                return mark
    if re.search(r"[\t;|]", text):
        return ""
    if colons == len(lines) and not re.search(r"\d:\d\d|: |mailto:", text):
        return ":"
    # "Holt, Nora" is one name.
    with_commas = [without_notes(without_number(line.strip())) for line in lines if "," in line]
    return (
        "\t"
        if sum(is_name(line) and not are_several_people(line) for line in with_commas) * 2 > len(with_commas)
        else ""
    )


def _rejoined(rows: list[Row]) -> list[Row]:
    """An unquoted "Holt, Nora" takes one cell more than its heading."""
    layout = find_layout(rows)
    if not layout.headings or Column.FULL_NAME not in layout.columns:
        return rows
    place = layout.columns.index(Column.FULL_NAME)
    width = max(index for index, heading in enumerate(layout.headings) if heading) + 1
    is_plain = layout.columns[place + 1 : place + 2] in ((Column.EMAIL,), (Column.ID_NUMBER,))
    joined = rows[: layout.first_row]
    for number, cells in rows[layout.first_row :]:
        name = ", ".join(cells[place : place + 2])
        is_shifted = any(cells[width:]) or (is_plain and cells[place + 1].istitle())
        if is_shifted and len(main_words(without_number(cells[place]))) <= 2 and is_name(without_number(name)):
            cells = [*cells[:place], name, *cells[place + 2 :], ""]
        joined.append((number, cells))
    return joined


def _of_sheets(sheets: Sequence[Sheet]) -> Source:
    found = [(sheet, find_layout(sheet.rows)) for sheet in sheets[: 2 * MOST_SHEETS]]
    lists = [(sheet, layout) for sheet, layout in found if _holds_people(sheet, layout)]
    named = [(sheet, layout) for sheet, layout in found if NAME_COLUMNS & set(layout.columns)]
    lists = lists or sorted(named or found, key=lambda each: (each[0].is_cut, not each[1].headings))[:1]
    if any(sheet.is_cut for sheet, _layout in lists):
        raise reading.too_many_rows()
    if len(lists) > MOST_SHEETS or len(sheets) > len(found):
        raise SheetError(_("The workbook has more than 60 sheets. Split it into parts."))
    parts = [Part(sheet.name, _unmerged(sheet, layout), layout) for sheet, layout in lists]
    unread = [sheet.name for sheet in sheets if all(sheet.name != part.name for part in parts)]
    return Source(_lists_in(parts), unread=unread)


def _holds_people(sheet: Sheet, layout: Layout) -> bool:
    places = [place for place, column in enumerate(layout.columns) if column in {*NAME_COLUMNS, Column.FIRST_NAME}]
    body = sheet.rows[layout.first_row :][:200]
    texts = [without_notes(without_number(" ".join(cells[place] for place in places).strip())) for _row, cells in body]
    names = {
        text
        for text in texts
        if is_name(text) and len(words := main_words(text)) > 1 and not any(word.islower() for word in words)
    }
    # A log names the same few people again and again.
    if not names or _STAFF.search(fold(sheet.name)) or (len(body) > SPARE_ROWS and len(names) * 3 < len(body)):
        return False
    has_patronymics = any(is_patronymic(word) for name in names for word in name.split())
    return bool(layout.headings or has_patronymics or group_in_title([sheet.name]))


def _unmerged(sheet: Sheet, layout: Layout) -> list[Row]:
    """A group's name that is merged down several rows belongs to each of them."""
    if Column.GROUP not in layout.columns:
        return sheet.rows
    place = layout.columns.index(Column.GROUP)
    bottoms = {top: bottom for top, bottom, column in sheet.merged if column == place}
    rows, name, last = sheet.rows[: layout.first_row], "", 0
    for number, cells in sheet.rows[layout.first_row :]:
        if number in bottoms:
            name, last = cells[place], bottoms[number]
        rows.append((number, [*cells[:place], name, *cells[place + 1 :]] if number <= last else cells))
    return rows
