"""Prints the sheets of the workbook on standard input as JSON.

It runs as a process of its own, with its memory capped: one stray cell far from the rest makes the reader ask for
gigabytes and abort, which would take a web worker with it.
"""

import contextlib
import io
import json
import resource
import sys

from python_calamine import CalamineWorkbook, PasswordError, SheetVisibleEnum

MEMORY = 768 * 1024 * 1024
UNREADABLE, LOCKED, TOO_LARGE = 3, 4, 5


def text_of(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def main(most_rows: int, most_columns: int) -> int:
    with contextlib.suppress(ValueError):  # macOS refuses the limit.
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    sheets = []
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        for sheet in (sheet for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible):
            rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            texts = ((number, list(map(text_of, row[:most_columns]))) for number, row in enumerate(rows, 1))
            sheets.append([sheet.name, [row for row in texts if "".join(row[1]).strip()][: most_rows + 1]])
    except PasswordError:
        return LOCKED
    except Exception as error:
        return TOO_LARGE if isinstance(error, MemoryError) or "limit exceeded" in str(error) else UNREADABLE
    json.dump(sheets, sys.stdout)
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
