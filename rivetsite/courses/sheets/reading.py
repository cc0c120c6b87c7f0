"""Turns a file, however it was saved, into rows of text."""

import csv
import io
import json
import re
import subprocess
import sys
import unicodedata
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from typing import IO

from django.utils.translation import gettext as _

from calculations.decoding import decode_text
from rivetsite.courses.sheets import limits, unpack

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
SECONDS_TO_UNPACK = 15
DELIMITERS = "\t;,|"

Row = tuple[int, list[str]]
"""The row's number in the file, and its cells."""


class SheetError(ValueError):
    """The file as a whole cannot be used; the message says why."""


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[Row]
    """Blank ones are left out, and all are equally long."""


def read_file(file: IO[bytes]) -> list[Sheet]:
    """Every sheet that holds anything. The content tells the format, whatever the file is called."""
    data = file.read(limits.MAX_BYTES + 1)
    if len(data) > limits.MAX_BYTES:
        raise SheetError(_("The file is larger than 5 MB. Keep only the sheet with the list, and save it again."))
    if data.startswith((ZIP, OLE)):
        return _filled(_sheet(name, rows) for name, rows in _unpack(data))
    try:
        text = decode_text(data)
    except UnicodeDecodeError:
        raise SheetError(_("The file is not text in UTF-8, UTF-16 or Windows-1251.")) from None
    if "\0" in text or text.lstrip().startswith(("%PDF", "{\\rtf", "<")):
        raise SheetError(_unreadable())
    return read_text(text)


def read_text(text: str) -> list[Sheet]:
    text = re.sub("\r*\n|[\r\x0b\x0c\x85\u2028\u2029]", "\n", text)
    # Excel's own note of the delimiter.
    if declared := re.match(r'"?sep=(.)"?\n', text):
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        delimiter = _delimiter(text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    try:
        return _filled([_sheet("", ((reader.line_num, cells) for cells in reader))])
    except csv.Error:
        raise SheetError(_("Line %(line)s cannot be read: check its quotes.") % {"line": reader.line_num}) from None


def _delimiter(text: str) -> str:
    """The one that most lines have. A tab or a semicolon wins over commas, which also stand inside cells."""
    lines = [line for line in re.sub(r'"[^"]*"', "x", text[:50_000]).split("\n") if line.strip()]
    counts = {mark: sum(mark in line for line in lines) for mark in DELIMITERS}
    most = max(counts.values())
    return next(mark for mark in DELIMITERS if counts[mark] * 1.5 >= most) if most * 3 > len(lines) else "\t"


def _unpack(data: bytes) -> list[tuple[str, list[Row]]]:
    too_large = _("The workbook is too large once unpacked. Copy the list into a new one, or paste it as text.")
    if data.startswith(ZIP):
        try:
            unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            raise SheetError(_unreadable()) from None
        if unpacked > limits.MAX_UNPACKED_BYTES:
            raise SheetError(too_large)
    command = [sys.executable, "-P", unpack.__file__, str(limits.MAX_ROWS + limits.SPARE_ROWS), str(limits.MAX_COLUMNS)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=SECONDS_TO_UNPACK, check=False)
    except subprocess.TimeoutExpired:
        raise SheetError(too_large) from None
    if done.returncode:
        locked = _("The workbook has a password. Save it without one.")
        raise SheetError({unpack.LOCKED: locked, unpack.UNREADABLE: _unreadable()}.get(done.returncode, too_large))
    sheets: list[tuple[str, list[Row]]] = json.loads(done.stdout)
    return sheets


def _unreadable() -> str:
    return _("This is not a table, or the file is damaged. Save it as XLSX, XLS, ODS or CSV.")


def too_many_rows() -> SheetError:
    return SheetError(_("There are more than 5000 rows. Split the list into parts."))


def tidy(cell: str) -> str:
    """Without invisible marks and doubled spaces. Unlike NFKC, it leaves № and ² alone."""
    text = unicodedata.normalize("NFC", cell[: limits.MAX_CELL])
    visible = (char for char in text if char.isspace() or unicodedata.category(char) not in {"Cf", "Cc", "Cs", "Mn"})
    return " ".join("".join(visible).split())


def _sheet(name: str, rows: Iterable[Row]) -> Sheet:
    kept: list[Row] = []
    for number, cells in rows:
        texts = [tidy(cell) for cell in cells[: limits.MAX_COLUMNS]]
        while texts and not texts[-1]:
            texts.pop()
        if texts:
            kept.append((number, texts))
        if len(kept) > limits.MAX_ROWS + limits.SPARE_ROWS:
            raise too_many_rows()
    width = max((len(cells) for _number, cells in kept), default=0)
    return Sheet(name, [(number, cells + [""] * (width - len(cells))) for number, cells in kept])


def _filled(sheets: Iterable[Sheet]) -> list[Sheet]:
    if filled := [sheet for sheet in sheets if sheet.rows]:
        return filled
    raise SheetError(_("There is nothing to read: the table is empty."))
