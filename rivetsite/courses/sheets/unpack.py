"""Prints the sheets of the workbook on standard input as JSON.

It runs as a process of its own, with its memory capped: one stray cell far from the rest makes the reader ask for
gigabytes and abort, which would take a web worker with it.
"""

import contextlib
import io
import json
import re
import resource
import sys
import zipfile
from collections.abc import Iterator
from itertools import islice
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, PasswordError, SheetVisibleEnum

MEMORY = 768 * 1024 * 1024
UNREADABLE, LOCKED, TOO_LARGE = 3, 4, 5
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"

Shown = tuple[str, int, int, str, int]
"""A sheet's name, a cell's row and column from zero, its text if that has leading zeros, and the rows it spans."""


def text_of(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _shown_in_xlsx(data: bytes, most_rows: int, most_columns: int) -> Iterator[Shown]:
    from openpyxl import load_workbook

    for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
        for y, row in enumerate(sheet.iter_rows(max_row=most_rows, max_col=most_columns)):
            for x, cell in enumerate(row):
                if isinstance(cell.value, int) and cell.value >= 0:
                    pattern = re.sub(r'[\\"]|;.*', "", cell.number_format)
                    if re.fullmatch(r"0[0/-]*0", pattern) and len(str(cell.value)) <= pattern.count("0"):
                        digits = str(cell.value).zfill(pattern.count("0"))
                        yield sheet.title, y, x, pattern.replace("0", "{}").format(*digits), 1


def _shown_in_ods(content: bytes) -> Iterator[Shown]:
    for sheet in ElementTree.fromstring(content).iter(f"{_TABLE}table"):
        y = 0
        for row in sheet.iter(f"{_TABLE}table-row"):
            x = 0
            for cell in row:
                text, span = "".join(cell.itertext()), int(cell.get(f"{_TABLE}number-rows-spanned", 1))
                if (padded := text if re.fullmatch(r"0\d+", text) else "") or span > 1:
                    yield sheet.get(f"{_TABLE}name", ""), y, x, padded, span
                x += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            y += int(row.get(f"{_TABLE}number-rows-repeated", 1))


def shown_cells(data: bytes, most_rows: int, most_columns: int) -> list[Shown]:
    """What calamine does not tell. A workbook that only calamine can read goes without it."""
    with contextlib.suppress(Exception), zipfile.ZipFile(io.BytesIO(data)) as bundle:
        if "content.xml" in bundle.namelist():
            return list(_shown_in_ods(bundle.read("content.xml")))
        if re.search(rb'formatCode="0[0\\/-]+[";]', bundle.read("xl/styles.xml")):
            return list(_shown_in_xlsx(data, most_rows, most_columns))
    return []


def main(most_rows: int, most_columns: int) -> int:
    with contextlib.suppress(ValueError):  # macOS refuses the limit.
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    sheets = []
    try:
        data = sys.stdin.buffer.read()
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        shown = shown_cells(data, most_rows, most_columns)
        for name in (sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible):
            sheet = book.get_sheet_by_name(name)
            rows = sheet.to_python(skip_empty_area=False)
            merged = [(top + 1, bottom + 1, x) for (top, x), (bottom, _right) in sheet.merged_cell_ranges or ()]
            for _name, y, x, text, span in (cell for cell in shown if cell[0] == name):
                merged.append((y + 1, y + span, x))
                if text and y < len(rows) and x < len(rows[y]):
                    rows[y][x] = text
            texts = ((number, list(map(text_of, row[:most_columns]))) for number, row in enumerate(rows, 1))
            filled = list(islice((row for row in texts if "".join(row[1]).strip()), most_rows + 1))
            sheets.append([name, filled, [cell for cell in merged if cell[0] < cell[1]]])
    except PasswordError:
        return LOCKED
    except Exception as error:
        return TOO_LARGE if isinstance(error, MemoryError) or "limit exceeded" in str(error) else UNREADABLE
    json.dump(sheets, sys.stdout)
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
