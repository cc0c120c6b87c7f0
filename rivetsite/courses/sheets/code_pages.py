"""Tells the code page of a list of names, which a text file does not state unless it is Unicode."""

import codecs
import re

from django.utils.translation import gettext_lazy as _

from calculations.decoding import decode_text

CODE_PAGES = {
    "windows-1251": _("Cyrillic, Windows-1251"),
    "windows-1252": _("Western European, Windows-1252"),
    "windows-1250": _("Central European, Windows-1250"),
    "windows-1254": _("Turkish, Windows-1254"),
    "windows-1257": _("Baltic, Windows-1257"),
    "koi8-r": _("Cyrillic, KOI8-R"),
    "cp866": _("Cyrillic, DOS 866"),
    "mac-cyrillic": _("Cyrillic, Macintosh"),
    "mac-roman": _("Western European, Macintosh"),
}
_CYRILLIC = ("windows-1251", "koi8-r", "cp866", "mac-cyrillic")
_LATIN = ("windows-1252", "windows-1250", "mac-roman")
_FREQUENT = set("оеаинтсрвлкм")


def decode_names(data: bytes, code_page: str = "") -> tuple[str, str]:
    """The text, and its code page unless it is Unicode. Raises UnicodeDecodeError."""
    body = data.rstrip(b"\0\x1a")
    if b"\0" in body or data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return decode_text(data), ""
    text = body.decode("utf-8", "replace")
    # In UTF-8 that is only damaged, the rows with lost letters are named later.
    broken = text.count("\ufffd") - body.count("\ufffd".encode())
    if not broken or (not code_page and len(text) - len(text.encode("ascii", "ignore")) > 5 * broken):
        return text, ""
    code_page = code_page or _likeliest(body[:50_000])
    return body.decode(code_page, "replace"), code_page


def _likeliest(data: bytes) -> str:
    """Cyrillic fills whole words with high bytes, while accents stand among plain letters."""
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}|(?<![A-Za-z])[\x80-\xff]{2}(?![A-Za-z])", data)))
    accents = len(re.findall(rb"(?<=[A-Za-z])[\x80-\xff]|[\x80-\xff](?=[A-Za-z])", data))
    if in_runs > accents:
        return max(_CYRILLIC, key=lambda page: _as_russian(data.decode(page, "replace")))
    return min(_LATIN, key=lambda page: _oddities(data.decode(page, "replace")))


def _as_russian(text: str) -> int:
    """A wrong code page breaks words up, turns their case over and makes rare letters common."""
    words = re.findall(r"\b(?:[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+)\b", text)
    return sum(len(word) + 2 * word.istitle() + sum(each in _FREQUENT for each in word.lower()) for word in words)


def _oddities(text: str) -> int:
    """Signs and capitals inside words."""
    inner = re.findall(r"(?<=[a-z])[^\0-\x7f\xa0‘’–—»”]|[^\0-\x7f\xa0‘’–—«“](?=[a-z])", text)
    capitals = sum(each.isupper() for each in re.findall(r"(?<=[a-z])[^\0-\x7f]", text))
    return capitals + sum(not each.isalpha() for each in inner)
