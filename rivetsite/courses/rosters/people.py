"""Reads the people in a table. It needs no database: the site's preview and `import_roster` both start here."""

import re
from collections.abc import Container, Sequence
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from rivetsite.accounts.models import fold
from rivetsite.courses.rosters.columns import NAME_COLUMNS, Column, Layout, find_layout, is_header
from rivetsite.courses.rosters.names import is_footer, is_name, proper, split_name, without_number
from rivetsite.courses.sheets.limits import MAX_ROWS
from rivetsite.courses.sheets.reading import Row, Sheet, too_many_rows

LONGEST = {"last_name": 150, "first_name": 150, "middle_name": 150, "group": 50, "email": 254, "id_number": 100}
_NOTHING = {"-", "–", "—", "нет", "n/a", "na", "null", "none", "#n/a", "#н/д"}
# UTF-8 that was once read as Windows-1251 or Latin-1, and letters that were lost on the way.
_GARBLED = re.compile(r"(?:[РС][^\sА-яЁё.\-A-Za-z].*){2}|[ÐÑ][^\w\s]|\?\?|\ufffd")


@dataclass(frozen=True)
class Person:
    last_name: str = ""
    first_name: str = ""
    middle_name: str = ""
    group: str = ""
    email: str = ""
    id_number: str = ""

    @property
    def full_name(self) -> str:
        return " ".join(filter(None, (self.last_name, self.first_name, self.middle_name)))


@dataclass
class Line:
    number: int
    cells: Sequence[str]
    person: Person | None = None
    """None for a row that is passed over."""
    errors: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def roster_sheet(sheets: Sequence[Sheet]) -> Sheet:
    """The first sheet that has a column of names."""
    return next((sheet for sheet in sheets if NAME_COLUMNS & set(find_layout(sheet.rows).columns)), sheets[0])


def layout_error(layout: Layout) -> str:
    chosen = [column for column in layout.columns if column]
    if len(NAME_COLUMNS & set(chosen)) != 1:
        return _("One column must hold the full names or the surnames.")
    return _("Two columns are marked as holding the same thing.") if len(set(chosen)) < len(chosen) else ""


def read_people(rows: Sequence[Row], layout: Layout, left_out: Container[str] = ()) -> list[Line]:
    """`left_out` holds the numbers of the rows that the teacher chose to pass over."""
    lines = [
        Line(number, cells) if str(number) in left_out else _read_line(number, cells, layout)
        for number, cells in rows[layout.first_row :]
    ]
    if sum(line.person is not None for line in lines) > MAX_ROWS:
        raise too_many_rows()
    _mark_repeats(lines)
    # Without a header the start is a guess, so nothing above it is dropped in silence.
    above = [] if layout.first_row and is_header(rows[layout.first_row - 1][1]) else rows[: layout.first_row]
    return [Line(number, cells, notes=[_("Passed over: not a person.")]) for number, cells in above] + lines


def _read_line(number: int, cells: Sequence[str], layout: Layout) -> Line:
    line = Line(number, cells)
    texts = {
        column: "" if fold(cell) in _NOTHING else cell
        for column, cell in zip(layout.columns, cells, strict=True)
        if column
    }
    name_column = next(column for column in NAME_COLUMNS if column in texts)
    name = without_number(texts.pop(name_column)).strip(",;")
    # A row with an address or a first name is a person whose surname is missing, not a filler.
    personal = "@" in texts.get(Column.EMAIL, "") or is_name(texts.get(Column.FIRST_NAME, ""))
    filler = not personal and not re.search(r"[^\d\W]|[?\ufffd]", name)
    if filler or is_header(cells) or (is_footer(cells) and not (layout.columns[0] == Column.GROUP and is_name(name))):
        line.notes.append(_("Passed over: not a person."))
        return line
    if address := re.search(r" <?(\S+@[^\s>]+)>?$", name):
        name, texts[Column.EMAIL] = name[: address.start()].strip(" ,;-–—"), texts.get(Column.EMAIL) or address[1]
    first, middle = texts.get(Column.FIRST_NAME, ""), texts.get(Column.MIDDLE_NAME, "")
    if name_column != Column.LAST_NAME and is_name(name):
        name, first, rest = split_name(proper(name), given_first=name_column == Column.GIVEN_NAME_FIRST)
        middle = rest or middle
    elif Column.MIDDLE_NAME not in texts:
        # Moodle has no field for a patronymic, so it follows the first name.
        first, _space, middle = first.partition(" ")
    line.person = Person(
        proper(name),
        proper(first),
        proper(middle),
        texts.get(Column.GROUP, "").split(", ")[0],
        texts.get(Column.EMAIL, "").removeprefix("mailto:").strip("<>").lower(),
        texts.get(Column.ID_NUMBER, ""),
    )
    line.errors = _faults(line.person)
    if not line.errors and not first:
        line.notes.append(_("There is no first name."))
    return line


def _faults(person: Person) -> list[str]:
    if any(len(getattr(person, name)) > longest for name, longest in LONGEST.items()):
        return [_("A cell is too long for a name, a group or an address.")]
    faults = []
    if not person.last_name:
        faults.append(_("There is no surname."))
    elif _GARBLED.search(person.full_name):
        faults.append(_("The letters are garbled. Save the file as XLSX, or as CSV in UTF-8."))
    elif not is_name(person.full_name):
        faults.append(_("“%(text)s” does not look like a name.") % {"text": person.full_name})
    if person.email:
        try:
            validate_email(person.email)
        except ValidationError:
            faults.append(_("“%(text)s” is not an e-mail address.") % {"text": person.email})
    return faults


def _mark_repeats(lines: Sequence[Line]) -> None:
    """One address or ID number is one person. One name may be two people."""
    identified: dict[str, tuple[int, Person]] = {}
    named: dict[tuple[str, str], int] = {}
    for line in lines:
        if not (person := line.person) or line.errors:
            continue
        keys = [key for key in (person.email, person.id_number) if key]
        if earlier := next((identified[key] for key in keys if key in identified), None):
            row = {"row": earlier[0]}
            if fold(earlier[1].full_name) != fold(person.full_name):
                line.errors.append(_("Row %(row)s has the same e-mail or ID number under another name.") % row)
            else:
                line.person = None
                line.notes.append(_("Passed over: it repeats row %(row)s.") % row)
            continue
        identified |= dict.fromkeys(keys, (line.number, person))
        first = named.setdefault((fold(person.full_name), fold(person.group)), line.number)
        if first != line.number:
            line.notes.append(_("A namesake of row %(row)s: they count as two people.") % {"row": first})
