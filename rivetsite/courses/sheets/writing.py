"""Workbooks in which numbers and dates are real, and text is never a formula."""

import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any

from django.utils import timezone

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

Value = str | float | date | datetime | None
Sheet = tuple[str, Sequence[str], Iterable[Sequence[Value]]]
"""A title, a header and rows."""
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def workbook(title: str, header: Sequence[str], rows: Iterable[Sequence[Value]], *more: Sheet) -> bytes:
    # openpyxl is slow to import, and pulls in NumPy.
    from openpyxl import Workbook

    book = Workbook()
    _fill(book.worksheets[0], title, header, rows)
    for each in more:
        _fill(book.create_sheet(), *each)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _fill(sheet: Any, title: str, header: Sequence[str], rows: Iterable[Sequence[Value]]) -> None:
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    sheet.title = re.sub(r"[^\w .-]", " ", title)[:31].strip() or "1"
    widths = [14] * len(header)
    for row_number, row in enumerate((header, *rows), 1):
        for column, value in enumerate(row):
            cell = sheet.cell(row_number, column + 1)
            if isinstance(value, datetime):
                cell.value, cell.number_format = timezone.make_naive(value), "dd.mm.yyyy hh:mm"
                widths[column] = 17
            elif isinstance(value, date):
                cell.value, cell.number_format = value, "dd.mm.yyyy"
            elif isinstance(value, str):
                cell.value = _NOT_IN_XML.sub("", value) or None
                cell.data_type = "s"
                cell.quotePrefix = value.startswith(("=", "+", "-", "@"))
                widths[column] = max(widths[column], min(len(value) + 2, 45) if row_number > 1 else 0)
            else:
                cell.value = value
            if row_number == 1:
                cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="top")
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.freeze_panes = "B2"
