"""Lists that stand side by side, or run along one line."""

import re
from collections.abc import Sequence

from rivetsite.accounts.models import fold
from rivetsite.courses.rosters.columns import NAME_COLUMNS, Layout, header_columns, is_whole_name
from rivetsite.courses.rosters.groups import group_in_title
from rivetsite.courses.rosters.names import without_notes, without_number
from rivetsite.courses.rosters.shapes import Shape
from rivetsite.courses.sheets.limits import SPARE_ROWS
from rivetsite.courses.sheets.reading import Row


def is_person(cell: str) -> bool:
    shape = Shape(without_notes(without_number(cell)))
    return is_whole_name(shape.name) and not shape.is_sentence and not shape.is_all_labels


def are_several_people(line: str) -> bool:
    """Unlike "García López, José Luis", which is one."""
    names = [name.strip() for name in re.split(r"[,;\t]", line) if name.strip()]
    is_plain = len(names) > 2 or all(Shape(name).is_familiar for name in names)
    return len(names) > 1 and is_plain and all(map(is_person, names))


def one_name_to_a_line(text: str) -> str:
    line = text.strip()
    if len(line) > 50_000 or "\n" in re.sub(r"[,;]\s+", ",", line) or not are_several_people(line):
        return text
    # Several lines that end with a semicolon are a table with an empty column.
    return text if re.search(r";\s*\n", line) else re.sub(r"\s*[,;\t]\s*", "\n", line)


def side_by_side(name: str, rows: Sequence[Row], layout: Layout) -> list[tuple[str, list[Row]]]:
    """Each list, named by its sheet and its first column. Empty unless the headings show that all are students."""
    top, starts = _repeated_headings(rows, layout) if layout.headings else _group_headings(rows)
    blocks = []
    for start, end in zip(starts, [*starts[1:], None], strict=False):
        own = []
        for index, (number, cells) in enumerate(rows):
            block = list(cells[start:end])
            if index < top and cells[0] and not any(cells[1:]):
                block[0] = cells[0]  # A title over the whole table.
            if any(block):
                own.append((number, block))
        if own:
            # openpyxl brings NumPy with it, which a web process should not load at its start.
            from openpyxl.utils import get_column_letter

            blocks.append((f"{name} [{get_column_letter(start + 1)}]".strip(), own))
    return blocks


def sheet_name(block_name: str) -> str:
    return re.sub(r" ?\[[A-Z]+\]$", "", block_name)


def _repeated_headings(rows: Sequence[Row], layout: Layout) -> tuple[int, list[int]]:
    headings, top = [fold(heading) for heading in layout.headings], layout.first_row - 1
    starts = [place for place, heading in enumerate(headings) if heading == next(filter(None, headings))]
    sets = {tuple(filter(None, headings[start:end])) for start, end in zip(starts, [*starts[1:], None], strict=True)}
    if len(starts) < 2 or len(sets) > 1 or not NAME_COLUMNS & set(header_columns(sets.pop()) or ()):
        return 0, []
    # «Родитель» may stand over the second «ФИО».
    above = [cell for _number, cells in rows[:top] for cell in cells[starts[1] :] if cell]
    return top, [0, *starts[1:]] if all(group_in_title([cell]) for cell in above) else []


def _group_headings(rows: Sequence[Row]) -> tuple[int, list[int]]:
    for top, (_number, cells) in enumerate(rows[:-1][:SPARE_ROWS]):
        starts = [place for place, cell in enumerate(cells) if cell]
        if len(starts) > 1 and all(group_in_title([cells[place]]) for place in starts):
            below = rows[top + 1][1]
            ends = [*starts[1:], None]
            if all(is_person(" ".join(below[start:end]).strip()) for start, end in zip(starts, ends, strict=True)):
                return top, [0, *starts[1:]]
    return 0, []
