"""Reads a table of variants as a printed handout has it: variants in rows or in columns, under its own headings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from django.utils.translation import gettext as _

from rivetsite.accounts.models import fold
from rivetsite.courses.handouts.carrying import with_unit
from rivetsite.courses.models.problems import input_heading
from rivetsite.courses.sheets import limits
from rivetsite.courses.sheets.headings import EXACT, Headings, Match, unit_factor
from rivetsite.courses.sheets.reading import Sheet, SheetError, read_text
from rivetsite.courses.tasks import VariantTask

MOST_PASTED = 200_000
TITLE_ROWS = 30
HEADING_ROWS = 3
"""Words, symbols and units may each have a row."""
_NUMBER = re.compile(
    r".*\{number\}|(?:(?:№|n|no|номера?|number|#)\.? ?)?(?:вар\w*|var\w*|п/п|строки)?\.?(?: ?(?:№|no|number)\.?)?"
)
_CORNER = re.compile(r"(?:параметр|величин|данные|исходные|наименован|обозначен|parameter|quantit|data|symbol).*|")
_DASH = re.compile(r"[-—–−:]+")
_DITTO = re.compile(r"-?[»«\"〃]-?|-?//-?|то же")

Cells = list[list[str]]


@dataclass
class VariantTable:
    rows: list[tuple[str, list[dict[str, str]]]] = field(default_factory=list)
    """Each variant's number, which may be blank, and its values for each task."""
    unread: list[str] = field(default_factory=list)
    """The headings that were not read, with the reason where there is one."""
    skipped: list[str] = field(default_factory=list)
    """Lines that hold text, but no value."""
    understood: list[str] = field(default_factory=list)
    """How each heading was taken that is not the input's own."""


@dataclass(frozen=True)
class _Layout:
    header: list[str]
    meanings: list[Match | str]
    heading_rows: Cells
    body: Cells
    is_turned: bool

    @property
    def rank(self) -> tuple[int, bool, bool]:
        inputs = {each.input for each in self.meanings if isinstance(each, Match)}
        return len(inputs) * bool(self.body), any(map(_is_number, self.header)), not self.is_turned


def _is_number(heading: str) -> bool:
    return bool(heading and fold(heading) != "n" and _NUMBER.fullmatch(fold(heading)))


def read_pasted(text: str) -> list[Sheet]:
    if len(text) > MOST_PASTED:
        raise SheetError(_("The pasted text is too long. Paste only the table of variants."))
    text = text.replace("\0", "")
    if not re.search(r"[\t;|]", text):
        text = re.sub(r"(?m)(?<=\S)[ \u00a0]{2,}(?=\S)", "\t", text)
    # A comma and a space part a name from its unit, not one cell from another.
    is_csv = "\t" not in text and re.search(r"[;|]|^.*,\S", text.lstrip().partition("\n")[0])
    return read_text(text if is_csv else f"sep=\t\n{text}")


def read_variants(tasks: Sequence[VariantTask], sheets: Sequence[Sheet]) -> VariantTable:
    """From the first sheet that has such a table. Raises SheetError."""
    headings = Headings(tasks)
    for sheet in sheets:
        cells = [row for _line, row in sheet.rows]
        layout = max(_layouts(headings, cells), key=lambda each: each.rank)
        if layout.rank[0]:
            if layout.is_turned and len(cells[0]) == limits.MAX_COLUMNS:
                raise SheetError(_("The table has too many columns. Load it in parts, or put the variants in rows."))
            return _read(layout, len(tasks))
        if len(cells) == 1 and any(isinstance(each, Match) for each in layout.meanings):
            raise SheetError(_("The table has headings, but no values."))
    usual = "; ".join(input_heading(item) for item in tasks[0].problem.inputs[:3])
    message = _(
        "No table with this lab's headings was found. Name the columns as the grid does (%(examples)s), and part the "
        "cells by tabs, as copying from Word or Excel does."
    )
    raise SheetError(message % {"examples": usual})


def _layouts(headings: Headings, cells: Cells) -> Iterator[_Layout]:
    turned = [list(column) for column in zip(*cells, strict=True) if any(column)] if len(cells) <= 500 else []
    for is_turned, rows in ((False, cells), (True, turned)):
        for start, header in enumerate(rows[:TITLE_ROWS]):
            end = start + 1
            while end < min(len(rows), start + HEADING_ROWS) and _continues(headings, header, rows[end]):
                header = [_joined(headings, *pair) for pair in zip(_spread(header, rows[end]), rows[end], strict=True)]
                end += 1
            yield _Layout(header, list(map(headings.match, header)), rows[start:end], rows[end:], is_turned)


def _is_unit_of(headings: Headings, heading: str, text: str) -> bool:
    match = headings.match(heading)
    return bool(text) and isinstance(match, Match) and unit_factor(match.input, text.strip("()[]")) is not None


def _continues(headings: Headings, header: list[str], row: list[str]) -> bool:
    """A row of symbols or of units under the headings."""
    return not any(re.fullmatch(r"[-\d.,; ]*\d", cell) for cell in row) and any(
        _is_unit_of(headings, above, cell) or isinstance(headings.match(cell), Match) or _is_number(cell)
        for above, cell in zip(header, row, strict=True)
    )


def _spread(header: list[str], below: list[str]) -> list[str]:
    """A heading with a unit that is merged over several columns is pasted into the first of them only."""
    spread = list(header)
    for place in range(1, len(spread)):
        if not spread[place] and below[place] and below[place - 1] and ", " in spread[place - 1]:
            spread[place] = spread[place - 1]
    return spread


def _joined(headings: Headings, above: str, below: str) -> str:
    if not below or _DASH.fullmatch(below) or _is_number(above):
        return above
    if not above or _is_number(below):
        return below
    # "Sizes, mm" over "d" keeps its unit.
    words, comma, unit = above.rpartition(", ")
    if comma and isinstance(headings.match(below), Match):
        whole = f"{words} {below}, {unit}"
        return whole if isinstance(headings.match(whole), Match) else f"{below}, {unit}"
    if _is_unit_of(headings, above, below) and not isinstance(headings.match(below), Match):
        return f"{above}, {below.strip('()[]')}"
    whole = f"{above} {below}"
    return below if isinstance(headings.match(below), Match) and not isinstance(headings.match(whole), Match) else whole


def _read(layout: _Layout, task_count: int) -> VariantTable:
    body = [row for row in layout.body if row not in layout.heading_rows]
    # Printed tables often number their columns under the headings.
    if len(body) > 1 and len(body[0]) > 2 and body[0] == [str(place + 1) for place in range(len(body[0]))]:
        body = body[body[1][0] == "1" :]
    numbers = _number_columns(layout, body)
    # A long table is printed in parts side by side, each with its own column of numbers.
    edges = [0, *numbers[1:], len(layout.header)]
    table = VariantTable()
    for part, (start, end) in enumerate(pairwise(edges)):
        columns = _columns(layout, body, [place for place in range(start, end) if place not in numbers], table)
        above: dict[int, str] = {}
        for row in body:
            tasks: list[dict[str, str]] = [{} for _task in range(task_count)]
            for place, match in columns.items():
                cell = above[place] = above.get(place, "") if _DITTO.fullmatch(fold(row[place])) else row[place]
                tasks[match.task][match.input.key] = "" if _DASH.fullmatch(cell) else with_unit(cell, match.unit)
            number = re.sub(r"^0+(?=\d)|[.,]0*$", "", row[numbers[part]].removeprefix("№").strip()) if numbers else ""
            if any(text for task in tasks for text in task.values()):
                table.rows.append((number[:20], tasks))
            elif words := " ".join(cell for cell in row[start:end] if cell and not _DASH.fullmatch(cell)):
                table.skipped.append(words[:60])
    table.unread, table.understood = list(dict.fromkeys(table.unread)), list(dict.fromkeys(table.understood))
    return table


def _number_columns(layout: _Layout, body: Cells) -> list[int]:
    filled = [place for place in range(len(layout.header)) if any(row[place] for row in body)]
    unknown = [place for place in filled if not isinstance(layout.meanings[place], Match)]
    if named := [place for place in unknown if _is_number(layout.header[place])]:
        # Of two that stand together, the first only counts the rows.
        return [place for place in named if place + 1 not in named]
    first_input = min(place for place, each in enumerate(layout.meanings) if isinstance(each, Match))
    return [
        place
        for place in unknown
        if place < first_input
        and _CORNER.fullmatch(fold(layout.header[place]))
        and all(row[place].isdecimal() for row in body)
    ][:1]


def _columns(layout: _Layout, body: Cells, places: list[int], table: VariantTable) -> dict[int, Match]:
    """The input of each column that is read. The table is told of the rest."""
    matches = {place: each for place in places if isinstance(each := layout.meanings[place], Match)}
    columns: dict[int, Match] = {}
    for place in places:
        heading, match = layout.header[place], matches.get(place)
        if match is None:
            if place - 1 in matches and heading and unit_factor(matches[place - 1].input, heading) is not None:
                message = _("The unit “%(unit)s” stands in a column of its own. Part the cells by tabs, not commas.")
                raise SheetError(message % {"unit": heading})
            if any(row[place] for row in body):
                name, reason = heading or _("a column with no heading"), layout.meanings[place]
                table.unread.append(f"{name} ({reason})" if reason else name)
            continue
        rivals = [each.sureness for other, each in matches.items() if other != place and _same(each, match)]
        if match.sureness in rivals and match.sureness >= max(rivals):
            message = _("Two columns hold the same quantity: %(name)s.")
            raise SheetError(message % {"name": input_heading(match.input)})
        if any(sureness > match.sureness for sureness in rivals):
            table.unread.append(heading)
            continue
        columns[place] = match
        if match.unit or match.sureness < EXACT:
            table.understood.append(f"{heading} → {input_heading(match.input)}")
    return columns


def _same(one: Match, other: Match) -> bool:
    return one.task == other.task and one.input is other.input
