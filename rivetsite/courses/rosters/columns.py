"""Finds a roster's header and what each column holds. Without a header, the cells themselves tell."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import fold
from rivetsite.courses.rosters.names import is_footer, is_name, is_patronymic, is_surname, without_number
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


NAME_COLUMNS = {Column.FULL_NAME, Column.GIVEN_NAME_FIRST, Column.LAST_NAME}
_WHOSE = "(?:студента|студентов|обучающегося|обучающихся|учащегося|слушателя)?"
# Matched against a heading's letters and digits alone, folded.
_HEADINGS = {
    Column.FULL_NAME: (
        f"(?:фио|фи|фамилияи?(?:имя|ио|инициалы)(?:и?отчество)?){_WHOSE}(?:полностью)?|студенты?|обучающийся|учащийся"
        "|слушатель|полноеимя|(?:students?)?fullname|students?(?:name)?|fio|(?:surname|lastname)(?:first)?name"
    ),
    Column.GIVEN_NAME_FIRST: "имя(?:отчество)?фамилия|firstname(?:surname|lastname)",
    Column.LAST_NAME: f"фамилия{_WHOSE}|lastname|surname|familyname",
    Column.FIRST_NAME: f"имя{_WHOSE}|имяотчество|(?:first|given|fore)?name",
    Column.MIDDLE_NAME: f"отчество{_WHOSE}(?:иливтороеимя)?|middlename|patronymic",
    Column.GROUP: "(?:учебная|академическая|номер|шифр|no)?(?:групп[аы]|гр)|(?:study)?groups?(?:1|name)?|cohort1?",
    Column.EMAIL: "(?:адрес)?(?:эл|электронн[а-я]{2})?(?:почт[аы]|[eе]?mail(?:address)?)|(?:эл|электронный)адрес",
    Column.ID_NUMBER: (
        "(?:student)?id(?:number)?|(?:индивидуальный|идентификационный|личный)номер|(?:номер)?зачет(?:ка|ки|н..книжк.)"
    ),
}


@dataclass(frozen=True)
class Layout:
    first_row: int
    """The index of the first row after the titles and the header."""
    columns: tuple[str, ...]


def _meaning(heading: str) -> str:
    letters = re.sub(r"\(.*?\)|[\W_]", "", fold(heading))
    return next((column for column, pattern in _HEADINGS.items() if re.fullmatch(pattern, letters)), Column.IGNORED)


def _header(cells: Sequence[str]) -> tuple[str, ...] | None:
    meanings = [_meaning(cell) for cell in cells]
    if not NAME_COLUMNS & set(meanings):
        # A lone "Name" column holds the whole name.
        meanings = [Column.FULL_NAME if meaning == Column.FIRST_NAME else meaning for meaning in meanings]
    if Column.LAST_NAME in meanings:
        meanings = [Column.IGNORED if meaning in NAME_COLUMNS - {Column.LAST_NAME} else meaning for meaning in meanings]
    # Of two columns with one meaning, the first counts.
    columns = tuple(meaning if meaning not in meanings[:index] else "" for index, meaning in enumerate(meanings))
    return columns if NAME_COLUMNS & set(columns) else None


def is_header(cells: Sequence[str]) -> bool:
    return _header(cells) is not None


def find_layout(rows: Sequence[Row]) -> Layout:
    for index, (_number, cells) in enumerate(rows[:SPARE_ROWS]):
        if columns := _header(cells):
            return Layout(index + 1, columns)
    body = [cells for _number, cells in rows[:200] if not is_footer(cells)]
    columns = _guess(body) if body else ("",) * len(rows[0][1])
    names = [index for index, column in enumerate(columns) if column in {*NAME_COLUMNS, Column.FIRST_NAME}]

    def is_person(cells: Sequence[str]) -> bool:
        numbered = cells[0].rstrip(".)").isdecimal() or without_number(cells[0]) != cells[0]
        named = all(is_name(without_number(cells[column])) for column in names)
        return not is_footer(cells) and (named or (numbered and not re.match(r"\d+ ?курс", cells[0])))

    people = (index for index, (_number, cells) in enumerate(rows[:SPARE_ROWS]) if is_person(cells))
    return Layout(next(people, 0), columns)


def _guess(rows: Sequence[Sequence[str]]) -> tuple[str, ...]:
    cells = [[without_number(cell) for cell in column if cell] for column in zip(*rows, strict=True)]
    columns = [""] * len(cells)

    def share(index: int, test: Callable[[str], object]) -> float:
        return sum(bool(test(cell)) for cell in cells[index]) / max(1, len(cells[index]))

    def free(test: Callable[[str], object]) -> list[int]:
        return [index for index, column in enumerate(columns) if not column and share(index, test) >= 0.5]

    for index in free(lambda cell: "@" in cell)[:1]:
        columns[index] = Column.EMAIL
    if whole := free(lambda cell: is_name(cell) and " " in cell and not is_patronymic(cell)):
        columns[whole[0]] = Column.FULL_NAME
    else:
        for index in free(is_patronymic)[-1:] if len(free(is_name)) > 2 else ():
            columns[index] = Column.MIDDLE_NAME
        words = free(is_name)[:3]
        if words:
            columns[max(words[:2], key=lambda index: share(index, is_surname))] = Column.LAST_NAME
        for index, column in zip(free(is_name), (Column.FIRST_NAME, Column.MIDDLE_NAME), strict=False):
            columns[index] = "" if column in columns else column
    for index in free(lambda cell: re.fullmatch(r"(?=.*\d)(?=.*[^\W\d]).{2,20}", cell)):
        # Logins and record-book numbers look like groups, but differ in every row.
        if Column.GROUP not in columns and len(set(cells[index])) <= max(2, len(cells[index]) / 2):
            columns[index] = Column.GROUP
    return tuple(columns)
