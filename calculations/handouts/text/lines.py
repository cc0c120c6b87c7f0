"""Splits a handout into statements and prose, whatever it was typed or pasted in."""

import re
import unicodedata
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

KEYWORDS = {
    **{"given": "дано", "measure": "измерить", "find": "найти", "check": "проверить", "compare": "сравнить"},
    **{"require": "условие", "table": "таблица", "reference": "справочник", "graph": "график", "figure": "рисунок"},
    **{"drawing": "чертёж", "photo": "фото", "write": "написать", "slip": "ошибка", "conclude": "вывод"},
    **{"option": "настройка", "end": "конец"},
}

# Word keeps text in the Symbol font as private characters, each 0xF000 above its key.
SYMBOL_FONT = {0xF000 + code: chr(code) for code in range(0x20, 0x7F)} | {
    0xF000 + ord(key): sign
    for keys, signs in (
        ("abcdefghijklmnopqrstuwxyz", "αβχδεφγηιφκλμνοπθρστυωξψζ"),
        ("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "ΑΒΧΔΕΦΓΗΙθΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ"),
        ("-\xa2\xa3\xa5\xae\xb0\xb1\xb2\xb3\xb4\xb7\xb8\xb9\xbb\xbc\xbe\xc6\xd6\xd7\xe5", "−′≤∞→°±″≥×•÷≠≈…—Ø√·Σ"),
    )
    for key, sign in zip(keys, signs, strict=True)
}
_EVENED = SYMBOL_FONT | str.maketrans("：｜│∣⩽⩾≦≧\v\f\x85\u2028\u2029", ":|||≤≥≤≥     ")
_UNSEEN = re.compile(
    "[\0-\x08\x0e-\x1f\x7f-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ud800-\uf8ff\ufeff\ufffe\uffff]"
)
_ALIKE = str.maketrans("ёаеорсухкмтвн", "eaeopcyxkmtbh")
_BAR = re.compile(r"(?<!\\)\|")
_OPENING = re.compile(r"\s*(?P<mark>(?:[-*•>#]+|\d+[.)])\s*)?(?P<word>[^\W\d_]+)(?P<bold>\**)(?P<colon>\s*:\**)?")


def fold(word: str) -> str:
    """The same for any case and either keyboard."""
    return word.casefold().translate(_ALIKE)


_BY_SPELLING = {fold(word): keyword for keyword, russian in KEYWORDS.items() for word in (keyword, russian)}
_SPELLINGS = [word for pair in KEYWORDS.items() for word in pair]


@dataclass(frozen=True)
class Line:
    number: int
    text: str
    keyword: str = ""
    """In English; blank for prose."""
    fields: tuple[str, ...] = ()
    in_russian: bool = False
    meant: str = ""
    """For prose that looks like a statement: the keyword."""

    def field(self, place: int) -> str:
        return self.fields[place] if place < len(self.fields) else ""


def normalised(text: str) -> str:
    text = re.sub(r"(?<!\r)\r+\n|\r", "\n", text).translate(_EVENED)
    return unicodedata.normalize("NFC", _UNSEEN.sub("", text))


def split_fields(text: str) -> list[str]:
    """By bars, or else by tabs. Blank fields at the end are dropped."""
    cells = _BAR.split(text) if _BAR.search(text) else text.split("\t")
    fields = [" ".join(cell.replace("\\|", "|").split()) for cell in cells]
    while fields and not fields[-1]:
        fields.pop()
    # A spreadsheet quotes a cell that holds a semicolon.
    return [field[1:-1] if re.fullmatch(r'"[^"]*;[^"]*"', field) else field for field in fields]


def split_row(text: str) -> list[str]:
    """A row of a table, with or without Markdown's outer bars."""
    return split_fields(text.strip(" \xa0").removeprefix("|"))


def is_ruling(text: str) -> bool:
    return bool(re.fullmatch(r"[\s|:+=_*—–-]+", text) and re.search(r"[=_*—–-]{3}|\|\s*:?-+:?\s*\||-\s*\|\s*:?-", text))


def split_lines(text: str) -> list[Line]:
    return [_line(number, each) for number, each in enumerate(normalised(text).split("\n"), 1)]


@lru_cache(maxsize=256)
def _close_keywords(word: str) -> list[str]:
    return get_close_matches(word, _SPELLINGS, 1, 0.6)


def _line(number: int, text: str) -> Line:
    opening = _OPENING.match(text)
    if not opening:
        return Line(number, text)
    word, rest = opening["word"], text[opening.end() :]
    keyword, russian = _BY_SPELLING.get(fold(word), ""), not word.isascii()
    is_plain = not (opening["mark"] or opening["bold"])
    if keyword == "end":
        return Line(number, text, keyword if is_plain and not rest.strip(" \t\xa0.|") else "", (), russian)
    if keyword and is_plain and opening["colon"]:
        return Line(number, text, keyword, tuple(split_fields(re.sub(r"^\s*\|?", "", rest))), russian)
    if len(split_fields(rest)) > 1 and (opening["colon"] or (keyword and is_plain and rest.strip(" ")[0] not in "|\t")):
        close = _close_keywords(word.casefold())
        if close and (keyword or is_plain):
            return Line(number, text, "", tuple(split_fields(rest)), russian, close[0])
    return Line(number, text)


def language_of(text: str) -> str:
    """That of most keywords, or with none of most letters."""
    votes = [line.in_russian for line in split_lines(text) if line.keyword]
    votes = votes or [not letter.isascii() for letter in text if letter.isalpha()]
    return "ru" if 2 * sum(votes) >= len(votes) else "en"
