"""An input that is one column of a table of readings."""

import re
from dataclasses import dataclass
from typing import Any, ClassVar

from django.utils.translation import gettext as _

from calculations.inputs import Input
from calculations.typed_numbers import InputError, clean

MOST_ROWS = 200
NO_READING = "—"
Cells = tuple[Any, ...]


class CellErrors(InputError):
    def __init__(self, by_row: dict[int, str]) -> None:
        """Rows count from 1."""
        self.by_row = by_row
        first = [_("Row %(row)s: %(message)s") % {"row": row, "message": by_row[row]} for row in list(by_row)[:3]]
        if rest := list(by_row)[3:]:
            first.append(_("Look at these rows too: %(rows)s.") % {"rows": ", ".join(map(str, rest))})
        super().__init__(" ".join(first))


def split_cells(typed: object) -> list[object]:
    """A list, or text with one value to a line or between semicolons. Blank cells at the end are dropped."""
    cells: list[object]
    if isinstance(typed, list | tuple):
        cells = list(typed)
    else:
        text = re.sub(r"\r+\n?", "\n", str(typed))
        lines = text.split("\n")
        # Word and mail put a blank line after each.
        if len(lines) > 2 and not any(map(str.strip, lines[1::2])):
            text = "\n".join(lines[::2])
        cells = list(re.split(r"[;\t] *\n|[;\t\n]", text))
    while cells and cells[-1] is not None and not clean(cells[-1]):
        cells.pop()
    return cells


@dataclass(frozen=True, kw_only=True, eq=False)
class ColumnInput(Input):
    """Its value is a tuple, with None where there is no reading."""

    cell: Input
    table: int
    """Which of the problem's tables it belongs to."""
    caption: str = ""
    least: int = 1
    most: int = MOST_ROWS

    multiline: ClassVar[bool] = True

    @property
    def hint(self) -> str:
        return " ".join((_("One value to a line."), self.cell.hint)).strip()

    def read(self, typed: object) -> Cells:
        cells = split_cells(typed)
        if not self.least <= len(cells) <= self.most:
            raise InputError(self._miscounted(len(cells)))
        values, errors = [], {}
        for row, cell in enumerate(cells, 1):
            try:
                values.append(self._read_cell(cell))
            except InputError as error:
                errors[row] = str(error)
        if errors:
            raise CellErrors(errors)
        if all(value is None for value in values):
            raise InputError(_("The column holds no value."))
        return tuple(values)

    def comma_question(self, typed: object) -> str:
        for row, cell in enumerate(split_cells(typed)[: self.most], 1):
            if question := self.cell.comma_question(cell):
                return _("Row %(row)s: %(message)s") % {"row": row, "message": question}
        return ""

    def _read_cell(self, typed: object) -> Any:
        text = clean(typed)
        if typed is None or text == "-":
            return None
        if not text:
            raise InputError(_("Enter the value, or a dash if there is no reading."))
        return self.cell.read(typed)

    def _miscounted(self, count: int) -> str:
        names = {"count": count, "least": self.least, "most": self.most}
        if self.least == self.most:
            return _("Values needed: %(least)s; entered: %(count)s. Put each on its own line.") % names
        return _("Values needed: from %(least)s to %(most)s; entered: %(count)s. Put each on its own line.") % names

    def dump(self, value: Cells) -> list[Any]:
        return [None if each is None else self.cell.dump(each) for each in value]

    def as_typed(self, value: Cells) -> str:
        return "; ".join(NO_READING if each is None else self.cell.as_typed(each) for each in value)
