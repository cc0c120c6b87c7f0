"""Reads the people in a table. It needs no database: the site's preview and `import_roster` both start here."""

from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from rivetsite.accounts.models import fold
from rivetsite.courses.rosters.blocks import sheet_name
from rivetsite.courses.rosters.columns import NAME_COLUMNS, Column, Layout, find_layout
from rivetsite.courses.rosters.entries import Entry, entries_of, title_group
from rivetsite.courses.rosters.groups import MOST_OF_ONE_STUDENT, group_in_title
from rivetsite.courses.rosters.names import (
    is_name,
    is_patronymic,
    main_words,
    may_have_two_surnames,
    mixes_scripts,
    proper,
    split_name,
)
from rivetsite.courses.rosters.order import Order, lean
from rivetsite.courses.rosters.shapes import GARBLED
from rivetsite.courses.rosters.source import Part
from rivetsite.courses.rosters.words import LINEAGE
from rivetsite.courses.sheets.limits import MAX_BYTES, MAX_ROWS
from rivetsite.courses.sheets.reading import Row, Sheet, SheetError, too_many_rows

LONGEST = {"last_name": 150, "first_name": 150, "middle_name": 150, "group": 50, "email": 254, "id_number": 100}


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
    """The row's number. Further sheets, and a row's further groups, are numbered beyond any real row."""
    cells: Sequence[str]
    person: Person | None = None
    """None for a row that is passed over."""
    errors: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    sheet: str = ""
    """Blank unless several are read."""
    same_as: int | None = None
    """The line that has this person in another group."""

    @property
    def place(self) -> str:
        row = self.number % (2 * MAX_BYTES)
        return f"{row} ({self.sheet})" if self.sheet else str(row)


@dataclass(frozen=True)
class Roster:
    lines: list[Line]
    order: Order | None
    """None if headings or commas mark every surname."""
    is_order_doubtful: bool = False

    @property
    def order_note(self) -> str:
        if self.order is None:
            return ""
        if self.is_order_doubtful:
            return _("The list does not show which word is the surname. Taken as: %s.") % self.order.label.lower()
        return _("Order of names: %s.") % self.order.label.lower()


def roster_sheet(sheets: Sequence[Sheet]) -> Sheet:
    """The first sheet that has a column of names."""
    return next((sheet for sheet in sheets if NAME_COLUMNS & set(find_layout(sheet.rows).columns)), sheets[0])


def layout_error(layout: Layout) -> str:
    chosen = [column for column in layout.columns if column]
    if len(NAME_COLUMNS & set(chosen)) != 1:
        return _("One column must hold the full names or the surnames.")
    return _("Two columns are marked as holding the same thing.") if len(set(chosen)) < len(chosen) else ""


def read_people(rows: Sequence[Row], layout: Layout, left_out: Container[str] = ()) -> list[Line]:
    return read_roster([Part("", list(rows), layout)], left_out=left_out).lines


def read_roster(parts: Sequence[Part], order: Order | None = None, left_out: Container[str] = ()) -> Roster:
    """`left_out` holds the numbers of the lines that the teacher chose to pass over. Raises SheetError."""
    # A sheet with no column to read is left out.
    read = {index: part for index, part in enumerate(parts) if any(part.layout.columns)} or {0: parts[0]}
    for part in read.values():
        if error := layout_error(part.layout):
            raise SheetError(f"{part.name}: {error}" if len(parts) > 1 else error)
    if sum(len(part.rows) for part in read.values()) > 2 * MAX_ROWS:
        raise too_many_rows()
    entries = {index: entries_of(part) for index, part in read.items()}
    people = [entry for each in entries.values() for entry in each if not entry.skipped]
    if sum(len(entry.groups) or 1 for entry in people) > MAX_ROWS:
        raise too_many_rows()
    taken, is_doubtful = _order([part.layout for part in read.values()], people)
    lines: list[Line] = []
    for index, part in read.items():
        # One title names a whole list in its own way; only several tell groups apart.
        has_sections = len(parts) > 1 or any(entry.section for entry in entries[index])
        of_sheet = group_in_title([sheet_name(part.name)]) if len(parts) > 1 else ""
        usual = of_sheet or (title_group(part) if has_sections else "")
        # Without a header the start is a guess, so nothing above it is dropped in silence.
        above = [] if part.layout.headings else part.rows[: part.layout.first_row]
        titles = [Entry(row, cells, skipped=_title_note(cells, usual)) for row, cells in above]
        for entry in titles + entries[index]:
            for count, group in enumerate([""] if entry.skipped else entry.groups or [entry.section or usual]):
                number = entry.row + 2 * MAX_BYTES * (index * MOST_OF_ONE_STUDENT + count)
                line = Line(number, entry.cells, sheet=part.name if len(parts) > 1 else "")
                if entry.skipped:
                    line.notes += [entry.skipped, *entry.unread]
                elif str(number) not in left_out:
                    _fill(line, entry, group, _name(entry, part.layout, taken, order))
                lines.append(line)
    _mark_repeats(lines, is_log=any(part.layout.is_log for part in read.values()))
    return Roster(lines, taken and (order or taken), is_doubtful and not order)


def _title_note(cells: Sequence[str], group: str) -> str:
    if group and group_in_title(cells) == group:
        return _("The rows below belong to group %(group)s.") % {"group": group}
    return _("Passed over: not a person.")


def _whole_name(entry: Entry) -> str:
    """Blank if the name comes in several cells. A column of surnames may hold whole names too."""
    name = next(text for column, text in entry.texts.items() if column in NAME_COLUMNS)
    if Column.LAST_NAME in entry.texts and (entry.texts.get(Column.FIRST_NAME) or len(main_words(name)) < 2):
        return ""
    return name if is_name(name) else ""


def _order(layouts: Sequence[Layout], people: Sequence[Entry]) -> tuple[Order | None, bool]:
    """And whether it is only a guess."""
    if any(Column.GIVEN_NAME_FIRST in layout.columns for layout in layouts):
        return Order.GIVEN_FIRST, False
    names = [(_whole_name(entry), entry.texts.get(Column.EMAIL, "")) for entry in people]
    names = [(proper(name), email) for name, email in names if " " in name.replace(".", " ") and "," not in name]
    if not names:
        columns = layouts[0].columns
        if layouts[0].headings or not {Column.FIRST_NAME, Column.LAST_NAME} <= set(columns):
            return None, False
        is_given_first = columns.index(Column.FIRST_NAME) < columns.index(Column.LAST_NAME)
        is_doubtful = not lean((entry.shape.name, "") for entry in people if " " in entry.shape.name)
        return Order.GIVEN_FIRST if is_given_first else Order.SURNAME_FIRST, is_doubtful
    votes, usual = lean(names), layouts[0].usual_lean
    return Order.GIVEN_FIRST if votes + usual > 0 else Order.SURNAME_FIRST, abs(votes + usual) < 1


def _name(entry: Entry, layout: Layout, taken: Order | None, chosen: Order | None) -> tuple[str, str, str]:
    texts = entry.texts
    first, middle = texts.get(Column.FIRST_NAME, ""), texts.get(Column.MIDDLE_NAME, "")
    if whole := _whole_name(entry):
        given_first = (chosen or taken) == Order.GIVEN_FIRST
        last, first, rest = split_name(proper(whole), given_first=given_first, strictly=chosen is not None)
        return last, first, rest or proper(middle)
    last = next(text for column, text in texts.items() if column in NAME_COLUMNS)
    if chosen and chosen != taken and not layout.headings:
        last, first = first, last
    if not last and " " not in first:
        return proper(first), "", proper(middle)
    if not middle and fold(first.partition(" ")[2]) in LINEAGE:
        return proper(last), proper(first), ""
    if not middle and (Column.MIDDLE_NAME not in texts or is_patronymic(first.partition(" ")[2])):
        # Moodle has no field for a patronymic, so it follows the first name.
        first, _space, middle = first.partition(" ")
    return proper(last), proper(first), proper(middle)


def _fill(line: Line, entry: Entry, group: str, name: tuple[str, str, str]) -> None:
    email = entry.texts.get(Column.EMAIL, "").removeprefix("mailto:").strip("<>").lower()
    line.person = Person(*name, group, email, entry.texts.get(Column.ID_NUMBER, ""))
    line.errors = _faults(line.person)
    line.notes += entry.notes + entry.unread
    if not line.errors and may_have_two_surnames(_whole_name(entry)):
        note = _("The surname is taken to be “%(surname)s”. If it is not, write the name as “Surname, First name”.")
        line.notes.append(note % {"surname": line.person.last_name})
    if not line.errors and not line.person.first_name:
        line.notes.append(_("There is no first name."))


def _faults(person: Person) -> list[str]:
    if any(len(getattr(person, name)) > longest for name, longest in LONGEST.items()):
        return [_("A cell is too long for a name, a group or an address.")]
    faults = []
    if not person.last_name:
        faults.append(_("There is no surname."))
    elif GARBLED.search(person.full_name):
        faults.append(_("The letters are garbled. Save the file as XLSX, or as CSV in UTF-8."))
    elif mixes_scripts(person.full_name):
        message = _("“%(text)s” mixes Latin and Cyrillic letters. Correct it, or choose another code page.")
        faults.append(message % {"text": person.full_name})
    elif not all(is_name(part) for part in (person.last_name, person.first_name, person.middle_name) if part):
        faults.append(_("“%(text)s” does not look like a name.") % {"text": person.full_name})
    if person.email:
        try:
            validate_email(person.email)
        except ValidationError:
            faults.append(_("“%(text)s” is not an e-mail address.") % {"text": person.email})
    return faults


def _mark_repeats(lines: Sequence[Line], *, is_log: bool) -> None:
    """One address, ID number or row is one person. One name may be two people, unless a log or a sheet repeats it."""
    identified: dict[str, tuple[Line, Person]] = {}
    named: dict[tuple[str, str], list[Line]] = {}
    placed: set[tuple[int, str]] = set()
    seen: Counter[tuple[str, str, str]] = Counter()
    grouped = {fold(line.person.full_name): line for line in lines if line.person and line.person.group}
    for line in lines:
        if not (person := line.person) or line.errors:
            continue
        name, group = fold(person.full_name), fold(person.group)
        keys = [key for key in (person.email, person.id_number, f"\n{line.place}") if key]
        namesakes = named.setdefault((name, group), [])
        seen[line.sheet, name, group] += 1
        if earlier := next((identified[key] for key in keys if key in identified), None):
            first, known = earlier
            if fold(known.full_name) != name:
                message = _("Row %(row)s has the same e-mail or ID number under another name.")
                line.errors.append(message % {"row": first.place})
            elif (first.number, group) in placed or not group:
                _repeats(line, first)
            else:
                placed.add((first.number, group))
                line.same_as = first.number
                if first.place == line.place:
                    line.notes = [_("Also in group %(group)s.") % {"group": person.group}]
                else:
                    line.notes.append(_("The student of row %(row)s, in one more group.") % {"row": first.place})
        elif not group and name in grouped and grouped[name].sheet != line.sheet:
            _repeats(line, grouped[name])
        elif (
            namesakes
            and (is_log or seen[line.sheet, name, group] <= len(namesakes))
            and not _differ(person, namesakes[0].person)
        ):
            _repeats(line, namesakes[0])
        else:
            if namesakes:
                note = _("A namesake of row %(row)s: they count as two people.")
                line.notes.append(note % {"row": namesakes[0].place})
            identified |= dict.fromkeys(keys, (line, person))
            placed.add((line.number, group))
            namesakes.append(line)


def _differ(person: Person, other: Person | None) -> bool:
    return other is not None and bool((person.email and other.email) or (person.id_number and other.id_number))


def _repeats(line: Line, first: Line) -> None:
    line.person = None
    line.notes = [_("Passed over: it repeats row %(row)s.") % {"row": first.place}]


def without_lone_group(lines: Sequence[Line], whole_list: Sequence[Line]) -> None:
    """A list of one group goes to the group it was opened from, however the file spells its name."""
    if len({fold(line.person.group) for line in whole_list if line.person}) == 1:
        for line in lines:
            line.person = line.person and replace(line.person, group="")
