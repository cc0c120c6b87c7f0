"""Reads a handout's text file, also in the code pages that old Russian and Western editors write."""

import re

from calculations.decoding import decode_text

_RUSSIAN_PAGES = ("windows-1251", "koi8-r", "cp866", "mac-cyrillic")
_RUSSIAN_WORD = re.compile(r"\b[А-ЯЁ]?[а-яё]{3,}\b")


def _russian_letters(text: str) -> int:
    """A wrong code page breaks words up, or turns their case over."""
    return sum(map(len, _RUSSIAN_WORD.findall(text)))


def read_text(data: bytes) -> tuple[str, str]:
    """The text, and the code page if one had to be guessed. Raises UnicodeDecodeError."""
    if data.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")) or b"\0" in data.rstrip(b"\0") or _is_utf8(data):
        return decode_text(data), ""
    data = data.rstrip(b"\0\x1a")
    letters = {page: _russian_letters(data.decode(page, "replace")) for page in _RUSSIAN_PAGES}
    page = max(letters, key=letters.__getitem__) if any(letters.values()) else "windows-1252"
    return data.decode(page), page


def _is_utf8(data: bytes) -> bool:
    """One that is only damaged must be refused, not taken for a code page."""
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    if broken and sum(not letter.isascii() for letter in text) > 5 * broken:
        data.decode("utf-8")
    return not broken or "\ufffd".encode() in data
