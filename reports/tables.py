"""Sets a table: the widths of its columns, the size of its type, and the parts that a wide one is cut into."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from typing import NamedTuple

from django.utils.translation import gettext as _

from calculations.markup import plain_sentence
from reports.typesetting import sentence_html

PAGE_WIDTH = 165
"""Lengths are in millimetres."""
POINT = 25.4 / 72
SIZES = (12, 11, 10)
PADDING = {12: 3.6, 11: 2.6, 10: 2.2}
"""Both sides of a cell as print.css sets them, with its rules and a little to spare."""
LONGEST_WORD = 14
"""In ems. A longer word is broken."""
PROSE_WIDTH = 9
"""In ems. A column of sentences is not squeezed below it."""
UNBROKEN_ROWS, UNBROKEN_HEIGHT = 12, 130
"""A table within both moves to the next page whole."""

_ADVANCES = {
    char: advance
    for chars, advance in (
        (" \u00a0.,", 0.25),
        ("ijlt:;/", 0.28),
        ("·frI()[]-⁻⁰¹²³⁴⁵⁶⁷⁸⁹", 0.35),
        ("aceszагезстэяь", 0.46),
        ("0123456789bdghknopquvxyбвкоруxчл–", 0.5),
        ("mwжшщюыфмω%", 0.76),
        ("MWЖШЩЮЫМФ—№…@", 1.0),
    )
    for char in chars
}


class PrintedCell(NamedTuple):
    lines: tuple[str, ...]
    """Sentences."""
    css_class: str = ""
    rows: int = 1
    columns: int = 1

    def html(self) -> str:
        attributes = f' class="{self.css_class}"' if self.css_class else ""
        if self.rows > 1 or self.columns > 1:
            attributes += f' rowspan="{self.rows}" colspan="{self.columns}"'
        return f"<td{attributes}>{'<br>'.join(map(sentence_html, self.lines))}</td>"


Rows = Sequence[Sequence[PrintedCell]]


class _Need(NamedTuple):
    """A column's width in ems: with no word broken, and with no line wrapped."""

    least: float
    most: float


@dataclass(frozen=True)
class PrintedTable:
    number: str
    caption: str
    """In full, with the word "Table" and the number."""
    columns: Sequence[tuple[str, int]]
    rows: Rows

    def screen_html(self) -> str:
        shares = [share for _title, share in self.columns]
        table = self._html(self.caption, range(len(shares)), shares)
        if any(shares):
            return table
        label = escape(plain_sentence(self.caption))
        return f'<div class="table-box" role="region" tabindex="0" aria-label="{label}">{table}</div>'

    def paper_html(self) -> str:
        shares = [share for _title, share in self.columns]
        if any(shares):
            return self._paper_part(self.caption, range(len(shares)), shares, SIZES[0])
        needs = self._needs()
        size = next((size for size in SIZES if _fits(needs, size)), SIZES[-1])
        has_spans = any(cell.rows > 1 or cell.columns > 1 for row in self.rows for cell in row)
        parts = [list(range(len(needs)))] if has_spans else _parts(needs, size)
        return "".join(
            self._paper_part(
                _continued(self.number) if index else self.caption,
                part,
                _widths([needs[at] for at in part], size),
                size,
            )
            for index, part in enumerate(parts)
        )

    def _needs(self) -> list[_Need]:
        needs = [_Need(_widest_word(title), min(_ems(title), PROSE_WIDTH)) for title, _share in self.columns]
        for _row, column, cell in _placed(self.rows):
            if cell.columns == 1 and column < len(needs):
                most = max(map(_ems, cell.lines))
                least = max(*map(_widest_word, cell.lines), min(most / 3, PROSE_WIDTH))
                needs[column] = _Need(max(least, needs[column].least), max(most, needs[column].most))
        return [_Need(max(least, 1), max(least, most, 1)) for least, most in needs]

    def _paper_part(self, caption: str, part: Sequence[int], shares: Sequence[float], size: int) -> str:
        css_class = "" if size == SIZES[0] else f" type-{size}"
        if len(self.rows) <= UNBROKEN_ROWS and self._height(caption, part, shares, size) <= UNBROKEN_HEIGHT:
            return self._html(caption, part, shares, "short" + css_class)
        return self._html(caption, part, shares, "long" + css_class, may_break=True)

    def _height(self, caption: str, part: Sequence[int], shares: Sequence[float], size: int) -> float:
        """A rough figure, which need only tell half a page from a whole one."""
        room = {
            column: max(1, (PAGE_WIDTH * share / sum(shares) - PADDING[size]) / (size * POINT))
            for column, share in zip(part, shares, strict=True)
        }
        head = [PrintedCell((title,)) for title, _share in self.columns]
        lines = [1] * (len(self.rows) + 1)
        for row, column, cell in _placed([head, *self.rows]):
            if column in room:
                wrapped = sum(math.ceil(0.55 * len(line) / room[column] / cell.columns) for line in cell.lines)
                lines[row] = max(lines[row], wrapped)
        return (sum(lines) + len(caption) / 60) * 1.2 * size * POINT + 2.6 * len(lines)

    def _html(
        self, caption: str, part: Sequence[int], shares: Sequence[float], css_class: str = "", may_break: bool = False
    ) -> str:
        total = sum(shares)
        # Attributes, as the site's content security policy forbids inline styles.
        widths = "".join(f'<col width="{100 * share / total:.2f}%">' for share in shares) if total else ""
        head = "".join(f'<th scope="col">{sentence_html(self.columns[at][0])}</th>' for at in part)
        whole = len(part) == len(self.columns)
        rows = self.rows if whole else [[row[at] for at in part if at < len(row)] for row in self.rows]
        body = "".join(f"<tr>{''.join(cell.html() for cell in row)}</tr>" for row in rows)
        attribute = f' class="{css_class}"' if css_class else ""
        html = (
            f"<table{attribute}><caption>{sentence_html(caption)}</caption><colgroup>{widths}</colgroup>"
            f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        )
        return breakable(html, self.number) if may_break else html


def _continued(number: str) -> str:
    return _("Table %(number)s (continued)") % {"number": number}


def breakable(table: str, number: str) -> str:
    """On each further page print.css writes "continued" over a blank row, until it meets the table's end."""
    blank_row = f'<tr class="blank-row"><td colspan="{table.count("<th ")}"></td></tr>'
    first_row = f'<tr data-continued="{escape(_continued(number))}">'
    table = table.replace("<thead>", f"<thead>{blank_row}").replace("<tbody><tr>", f"<tbody>{first_row}")
    return f'{table}<div class="table-end"></div>'


def evenly_aligned(rows: Rows) -> Rows:
    """In a column of words, a cell that happens to start with a digit stands at the left with the others."""
    wordy = {at for row in rows for at, cell in enumerate(row) if not cell.css_class}
    return [
        [
            cell._replace(css_class="") if at in wordy and cell.css_class == "value" else cell
            for at, cell in enumerate(row)
        ]
        for row in rows
    ]


def _placed(rows: Rows) -> Iterator[tuple[int, int, PrintedCell]]:
    """Each cell with its row and column."""
    covered: set[tuple[int, int]] = set()
    for index, row in enumerate(rows):
        column = 0
        for cell in row:
            while (index, column) in covered:
                column += 1
            yield index, column, cell
            covered.update(
                (index + down, column + across) for down in range(1, cell.rows) for across in range(cell.columns)
            )
            column += cell.columns


def plain_ems(text: str) -> float:
    return sum(_ADVANCES.get(char) or (0.73 if char.isupper() else 0.57) for char in text)


def _ems(sentence: str) -> float:
    return plain_ems(plain_sentence(sentence))


def _widest_word(sentence: str) -> float:
    words = re.split(r" (?!—)", plain_sentence(sentence))
    return min(max(map(plain_ems, words)), LONGEST_WORD)


def _length(ems: float, size: int) -> float:
    return ems * size * POINT + PADDING[size]


def _fits(needs: Sequence[_Need], size: int) -> bool:
    return sum(_length(need.least, size) for need in needs) <= PAGE_WIDTH


def _parts(needs: Sequence[_Need], size: int) -> list[list[int]]:
    """The columns of each part: the first column, and a run of others. The parts are as few and as even as can be."""

    def cut(most_columns: int) -> list[list[int]]:
        parts = [[0]]
        for column in range(1, len(needs)):
            grown = [*parts[-1], column]
            if len(grown) <= 2 or (len(grown) <= most_columns and _fits([needs[at] for at in grown], size)):
                parts[-1] = grown
            else:
                parts.append([0, column])
        return parts

    fewest = cut(len(needs))
    cuts = map(cut, range(2, max(map(len, fewest))))
    return next((parts for parts in cuts if len(parts) == len(fewest)), fewest)


def _widths(needs: Sequence[_Need], size: int) -> list[float]:
    """Spare room goes first to the columns that would wrap, and then to all in proportion."""
    least = [_length(need.least, size) for need in needs]
    wishes = [min(_length(need.most, size), PAGE_WIDTH) - width for need, width in zip(needs, least, strict=True)]
    spare = max(0, PAGE_WIDTH - sum(least))
    granted = min(spare, sum(wishes))
    return [
        width + (granted * wish / sum(wishes) if granted else 0) + (spare - granted) * width / sum(least)
        for width, wish in zip(least, wishes, strict=True)
    ]
