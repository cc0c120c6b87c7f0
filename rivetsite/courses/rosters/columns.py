"""Finds a roster's header and what each column holds. Without a header, the cells themselves tell."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import fold
from rivetsite.courses.rosters.groups import group_in_title
from rivetsite.courses.rosters.names import (
    is_blank,
    is_label,
    is_name,
    is_patronymic,
    main_words,
    without_notes,
    without_number,
)
from rivetsite.courses.rosters.order import surname_likeness
from rivetsite.courses.rosters.shapes import Shape
from rivetsite.courses.sheets.limits import SPARE_ROWS
from rivetsite.courses.sheets.reading import Row


class Column(TextChoices):
    IGNORED = "", _("Do not read")
    FULL_NAME = "full_name", _("Full name")
    GIVEN_NAME_FIRST = "given_name_first", _("First name, then surname")
    LAST_NAME = "last_name", _("Surname")
    FIRST_NAME = "first_name", _("First name")
    MIDDLE_NAME = "middle_name", _("Patronymic")
    GROUP = "group", _("Group")
    EMAIL = "email", _("E-mail")
    ID_NUMBER = "id_number", _("ID number")
    ROLE = "role", _("Role in the course")


NAME_COLUMNS = {Column.FULL_NAME, Column.GIVEN_NAME_FIRST, Column.LAST_NAME}
_WHOSE = "(?:студента|студентов|обучающегося|обучающихся|учащегося|слушателя)?"
# Matched against a heading's letters and digits alone, folded.
_HEADINGS = {
    Column.FULL_NAME: (
        f"(?:фио|фи|фамилияи?(?:имя|ио|инициалы)(?:и?отчество)?){_WHOSE}(?:полностью)?|студенты?|обучающийся|учащийся"
        "|слушатель|полноеимя|(?:students?)?fullname|students?(?:name)?|fio"
        "|(?:surname|last(?:name)?)(?:and)?first(?:name)?(?:middle(?:name)?|mi)?|(?:surname|lastname)name"
        "|(?:display|sortable)name|участник|полноеимяпользователя|userfullname|participant(?:name)?"
    ),
    Column.GIVEN_NAME_FIRST: "имя(?:отчество)?фамилия|first(?:name)?(?:and)?(?:surname|last(?:name)?)",
    Column.LAST_NAME: f"фамилия{_WHOSE}|last(?:name)?|surname|familyname|nachname|familienname",
    Column.FIRST_NAME: f"имя{_WHOSE}|имяотчество|(?:first|given|fore|vor)?name|first",
    Column.MIDDLE_NAME: f"отчество{_WHOSE}(?:иливтороеимя)?|middlename|patronymic",
    Column.GROUP: "(?:учебная|академическая|номер|шифр|no)?(?:групп[аы]|гр)|(?:study)?groups?(?:1|name)?|cohort1?"
    "|sections?|раздел|секция",
    Column.EMAIL: "(?:адрес)?(?:эл|электронн[а-я]{2})?(?:почт[аы]|[eе]?mail(?:address)?)|(?:эл|электронный)адрес",
    Column.ID_NUMBER: (
        "(?:student)?id(?:number)?|(?:индивидуальный|идентификационный|личный)номер|(?:номер)?зачет(?:ка|ки|н..книжк.)"
        "|sis(?:user)?id|student(?:number|no)|matrikel(?:nummer|nr)|(?:номер)?студ(?:енческ(?:ий|ого))?билета?"
    ),
    Column.ROLE: "roles?|рол[ьи]",
}
_LOGIN = re.compile(r"sisloginid|loginid|(?:participantid|идучастника|идентификаторучастника)")
# Attendance reports and quiz results, in which a person has a row for each visit or attempt.
_LOG = re.compile(r"firstjoin|jointime|useraction|started(?:on)?|тестначат|действиепользователя|.*присоединени[ея]")
# A teaching system's own export, which puts the first name first.
_EXPORT = re.compile(r"identifier|идентификатор")
_TEAMS = re.compile(r"firstjoin|jointime|useraction")


@dataclass(frozen=True)
class Layout:
    first_row: int
    """The index of the first row after the titles and the header."""
    columns: tuple[str, ...]
    headings: tuple[str, ...] = ()
    """Empty if the columns were told from their cells."""

    @property
    def is_log(self) -> bool:
        return any(_LOG.fullmatch(_letters(heading)) for heading in self.headings)

    @property
    def usual_lean(self) -> float:
        """What the headings say for first names leading, counted in names that would show it."""
        headings = [_letters(heading) for heading in self.headings]
        # "Last Leave" and "Last access" say nothing of names.
        of_names = [heading for heading in headings if _meaning(heading) in NAME_COLUMNS]
        if any(re.match("фи|фамилия|fio|last|surname|sortable", heading) for heading in of_names):
            return -1.5
        if any(map(_TEAMS.fullmatch, headings)):
            return 1.5
        if any(map(_EXPORT.fullmatch, headings)):
            return 0.9
        return 0.1 if any(re.fullmatch("(?:student|full|display)*name", heading) for heading in headings) else 0


def _letters(heading: str) -> str:
    return re.sub(r"\(.*?\)|[\W_]", "", fold(heading[:200]))


def _meaning(heading: str) -> str:
    letters = _letters(heading)
    return next((column for column, pattern in _HEADINGS.items() if re.fullmatch(pattern, letters)), Column.IGNORED)


def header_columns(cells: Sequence[str]) -> tuple[str, ...] | None:
    if any("@" in cell for cell in cells) or (cells and cells[0].rstrip(".").isdecimal()):
        return None
    meanings = [_meaning(cell) for cell in cells]
    if "sisloginid" in (letters := [_letters(cell) for cell in cells]) or "sisuserid" in letters:
        # Canvas's "ID" is its own key, not the university's.
        meanings = ["" if heading == "id" else meaning for heading, meaning in zip(letters, meanings, strict=True)]
    if "vorname" in letters and "name" in letters:
        meanings[letters.index("name")] = Column.LAST_NAME
    if not NAME_COLUMNS & set(meanings):
        # A lone "Name" column holds the whole name.
        meanings = [Column.FULL_NAME if meaning == Column.FIRST_NAME else meaning for meaning in meanings]
    if Column.LAST_NAME in meanings:
        meanings = [Column.IGNORED if meaning in NAME_COLUMNS - {Column.LAST_NAME} else meaning for meaning in meanings]
    # Of two columns with one meaning, the first counts.
    columns = tuple(meaning if meaning not in meanings[:index] else "" for index, meaning in enumerate(meanings))
    return columns if NAME_COLUMNS & set(columns) else None


def is_header(cells: Sequence[str]) -> bool:
    return header_columns(cells) is not None


def find_layout(rows: Sequence[Row]) -> Layout:
    for index, (_number, cells) in enumerate(rows[:SPARE_ROWS]):
        # «Студент» beside a name is that person's role.
        if is_header(cells) and not any(is_whole_name(cell) and Shape(cell).is_familiar for cell in cells[:3]):
            return _under_header(rows, index)
    body = [cells for _number, cells in rows[:200] if not _is_title(cells)]
    if body and _heads_addresses(body[0], body[1:]):
        return Layout([cells for _number, cells in rows].index(body[0]) + 1, _guess(body[1:]))
    columns = _guess(body) if body else ("",) * len(rows[0][1])
    # The rows are judged one by one later; the start only has to clear what is plainly a title.
    return Layout(next((index for index, row in enumerate(rows[:SPARE_ROWS]) if _opens_list(row[1])), 0), columns)


def _heads_addresses(cells: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """A heading in any language. A student's address may be missing or mistyped, so the rest must look like none."""
    if any(re.search(r"[@\d]", cell) or Shape(cell).is_familiar for cell in cells) or not below:
        return False
    return any(
        len(cell) > 3 and not re.search(r"\w\.[a-z]{2,3}$", cell) and not is_blank(cell)
        for place, cell in enumerate(cells)
        if sum("@" in row[place] for row in below) * 2 >= len(below)
    )


def _under_header(rows: Sequence[Row], index: int) -> Layout:
    headings = rows[index][1]
    # «Студент» may be merged over «Фамилия» and «Имя», or be the title of the whole table.
    for _number, below in rows[index + 1 : index + 2]:
        if is_header(below) and not any(is_whole_name(cell) and not _meaning(cell) for cell in below):
            index, headings = index + 1, [lower or upper for upper, lower in zip(headings, below, strict=True)]
    columns = list(header_columns(headings) or ("",) * len(headings))
    body = [cells for _number, cells in rows[index + 1 : index + 200]]
    for place, heading in enumerate(headings):
        if Column.EMAIL not in columns and _LOGIN.fullmatch(_letters(heading)):
            logins = [cells[place] for cells in body if cells[place]]
            columns[place] = Column.EMAIL if sum("@" in login for login in logins) >= max(1, len(logins) - 1) else ""
    return Layout(index + 1, tuple(columns), tuple(headings))


def is_whole_name(cell: str) -> bool:
    return is_name(cell) and len(main_words(cell)) > 1


def _is_title(cells: Sequence[str]) -> bool:
    shape = Shape(" ".join(filter(None, cells)))
    if any("@" in cell for cell in cells) or (shape.is_familiar and ":" not in shape.name):
        return False
    is_alone = sum(map(bool, cells)) == 1
    is_labelled = is_label(shape.words[0]) and (shape.is_all_labels or shape.is_sentence)
    return is_labelled or (is_alone and bool(group_in_title(cells)))


def _opens_list(cells: Sequence[str]) -> bool:
    numbered = cells[0].rstrip(".)").isdecimal() or without_number(cells[0]) != cells[0]
    named = any(is_name(without_notes(cell)) or "@" in cell for cell in cells)
    return not _is_title(cells) and (named or (numbered and not re.match(r"\d+ ?курс", cells[0])))


def _guess(rows: Sequence[Sequence[str]]) -> tuple[str, ...]:
    cells = [[without_notes(without_number(cell)) for cell in column if cell] for column in zip(*rows, strict=True)]
    columns = [""] * len(cells)

    def share(index: int, test: Callable[[str], object]) -> float:
        return sum(bool(test(cell)) for cell in cells[index]) / max(1, len(cells[index]))

    def free(test: Callable[[str], object]) -> list[int]:
        return [index for index, column in enumerate(columns) if not column and share(index, test) >= 0.5]

    def is_given_names(cell: str) -> bool:
        return is_name(cell) and len(words := cell.split()) == 2 and is_patronymic(words[1])

    for index in free(lambda cell: "@" in cell and " " not in cell)[:1]:
        columns[index] = Column.EMAIL
    whole = free(lambda cell: is_whole_name(re.sub(r",? \S+@\S+$", "", cell)) and not is_patronymic(cell))
    whole.sort(key=lambda index: len(cells[index]) * 2 < len(rows))
    if whole and whole[0] in free(is_given_names) and len(words := free(is_name)) > 1:
        columns[whole[0]] = Column.FIRST_NAME
        columns[next(index for index in words if index != whole[0])] = Column.LAST_NAME
    elif whole:
        columns[whole[0]] = Column.FULL_NAME
    else:
        for index in free(is_patronymic)[-1:] if len(free(is_name)) > 2 else ():
            columns[index] = Column.MIDDLE_NAME
        if words := free(is_name)[:2]:
            columns[max(words, key=lambda index: sum(map(surname_likeness, cells[index])))] = Column.LAST_NAME
        for index, column in zip(free(is_name), (Column.FIRST_NAME, Column.MIDDLE_NAME), strict=False):
            columns[index] = "" if column in columns else column
        if len(words) == 1 and any(" " in cell for cell in cells[words[0]]):
            columns[words[0]] = Column.FULL_NAME
    for index in free(lambda cell: re.fullmatch(r"(?=.*\d)(?=.*[^\W\d]).{2,20}", cell)):
        # Logins and record-book numbers look like groups, but differ in every row.
        if Column.GROUP not in columns and len(set(cells[index])) <= max(2, len(rows) / 2):
            columns[index] = Column.GROUP
    return tuple(columns)
