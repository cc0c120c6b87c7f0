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
from dataclasses import dataclass, field, replace
from typing import IO

from django.utils.translation import gettext as _

from calculations.decoding import decode_text
from rivetsite.courses.sheets import limits, unpack

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
SECONDS_TO_UNPACK = 15
DELIMITERS = "\t;,|"
ROWS_OF_CUT = 200
# Stress marks in Russian, bars and arrows over symbols, variation selectors, and marks that follow no letter.
_IDLE_MARKS = re.compile(
    r"(?<=[\u0370-\u04ff\s\d])[\u0300-\u036f]+|^[\u0300-\u036f]+|[\u0304\u0305\u034f\u20d0-\u20ff\ufe00-\ufe0f]"
)
# Persian and the scripts of India spell with joiners.
_IDLE_JOINERS = re.compile(r"(?<![\u0600-\u0dff])[\u200c\u200d]|[\u200c\u200d](?![\u0600-\u0dff])")

Row = tuple[int, list[str]]
"""The row's number in the file, and its cells."""
_Unpacked = tuple[str, list[Row], list[tuple[int, int, int]]]


class SheetError(ValueError):
    """The file as a whole cannot be used; the message says why."""


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[Row]
    """Blank ones are left out, and all are equally long."""
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    """Of each cell that is merged downwards: its first and last row, and its column's index."""
    is_cut: bool = False
    """It has more rows than are read."""


def read_file(file: IO[bytes]) -> list[Sheet]:
    """Every sheet that holds anything. The content tells the format, whatever the file is called."""
    data = read_bytes(file)
    if is_workbook(data):
        return read_workbook(data)
    try:
        text = decode_text(data)
    except UnicodeDecodeError:
        raise not_text() from None
    refuse_documents(text)
    return read_text(text)


def read_bytes(file: IO[bytes]) -> bytes:
    data = file.read(limits.MAX_BYTES + 1)
    if len(data) > limits.MAX_BYTES:
        raise SheetError(_("The file is larger than 5 MB. Keep only the sheet with the list, and save it again."))
    return data


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, OLE))


def read_workbook(data: bytes, *, cut: bool = False) -> list[Sheet]:
    """With `cut`, a sheet that is too long gives its first rows instead of a refusal."""
    sheets = []
    for name, rows, merged in _unpack(data):
        is_cut = cut and len(rows) > limits.MAX_ROWS + limits.SPARE_ROWS
        sheets.append(replace(_sheet(name, rows[:ROWS_OF_CUT] if is_cut else rows), merged=merged, is_cut=is_cut))
    return _filled(sheets)


def not_text() -> SheetError:
    return SheetError(_("The file is not text in UTF-8, UTF-16 or Windows-1251."))


def refuse_documents(text: str) -> None:
    if "\0" in text or text.lstrip().startswith(("%PDF", "{\\rtf", "<")):
        raise SheetError(_unreadable())


def read_text(text: str, delimiter: str = "") -> list[Sheet]:
    text = re.sub("\r*\n|[\r\x0b\x0c\x85\u2028\u2029]", "\n", text)
    # Excel's own note of the delimiter.
    if declared := re.match(r'"?sep=(.)"?\n', text):
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        delimiter = delimiter or _delimiter(text)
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


def _unpack(data: bytes) -> list[_Unpacked]:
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
    sheets: list[_Unpacked] = json.loads(done.stdout)
    return sheets


def _unreadable() -> str:
    return _("This is not a table, or the file is damaged. Save it as XLSX, XLS, ODS or CSV.")


def too_many_rows() -> SheetError:
    return SheetError(_("There are more than 5000 rows. Split the list into parts."))


def tidy(cell: str) -> str:
    """Without invisible marks and doubled spaces. Unlike NFKC, it leaves № and ² alone."""
    text = _IDLE_JOINERS.sub("", _IDLE_MARKS.sub("", unicodedata.normalize("NFC", cell[: limits.MAX_CELL])))
    visible = (
        char
        for char in text
        if char.isspace() or char in "\u200c\u200d" or unicodedata.category(char) not in {"Cf", "Cc", "Cs"}
    )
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
