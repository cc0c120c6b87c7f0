"""A column is posted as one field for each cell, or as one text, and is kept as one text."""

from collections.abc import Mapping, Sequence

from django.utils.datastructures import MultiValueDict

from calculations.column_inputs import MOST_ROWS, split_cells
from rivetsite.courses.input_fields import MAX_TYPED_LENGTH, plain_text

_INNER_SEMICOLON = "\N{FULLWIDTH SEMICOLON}"
"""One that is typed inside a cell must not shift the rows under it."""


def joined(cells: Sequence[str]) -> str:
    """With semicolons: between lines, a blank cell would pass for the blank line that Word leaves."""
    kept = [" ".join(cell.split()).replace(";", _INNER_SEMICOLON) for cell in cells]
    while kept and not kept[-1]:
        kept.pop()
    return "; ".join(kept)


def cells_of(typed: str) -> list[str]:
    return [str(cell).strip().replace(_INNER_SEMICOLON, ";") for cell in split_cells(typed)[: MOST_ROWS + 1]]


def posted_text(data: Mapping[str, object], name: str, without_row: int | None = None) -> str:
    posted = data.getlist(name) if isinstance(data, MultiValueDict) else [data[name]]
    cells = [plain_text(each) for each in posted]
    if without_row is not None:
        return joined([cell for row, cell in enumerate(cells, 1) if row != without_row])[:MAX_TYPED_LENGTH]
    # The first cell alone may hold the whole column.
    return (joined(cells) if any(cells[1:]) else cells[0])[:MAX_TYPED_LENGTH]
