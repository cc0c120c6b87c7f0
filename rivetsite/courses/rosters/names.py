"""What names look like, and how one cell splits into surname, first name and patronymic."""

import re
from collections.abc import Sequence

from rivetsite.accounts.models import fold

_NUMBER = re.compile(r"^(?:№ ?)?\d{1,4}(?: ?[.)] ?| (?:[-–—] )?)(?=[^\W\d]{2})|^[-–—•·*] ?")
_WORD = r"[^\W\d_]+(?:[-'’`ʻ.][^\W\d_]+)*\.?"
_NAME = re.compile(rf"{_WORD}(?:,? (?:{_WORD}|\({_WORD}\))){{0,5}}")
_FOOTER = re.compile(
    r"(?:итого|всего|total|список|ведомость|группа|group|list of|roster|староста|куратор|преподаватель|декан"
    r"|подпись|дата|количество|зав\.|заведующ\w+|факультет|кафедра|институт|университет|министерство|курс|семестр"
    r"|дисциплина|примечание|страница|page|generated|exported|source|note|teacher|department)(?![\w-])"
    r"|#(?!\S+$)"  # A comment, but not a spreadsheet's #REF! in the column of numbers.
)
_PARTICLES = {
    "оглы",
    "кызы",
    "улы",
    "ұлы",
    "қызы",
    "уулу",
    "угли",
    "гызы",
    "де",
    "ван",
    "фон",
    "de",
    "van",
    "von",
    "der",
}
_SURNAME_PREFIXES = {"де", "ван", "фон", "дер", "de", "van", "von", "der", "da", "di"}
_LATIN_TWINS, _CYRILLIC_TWINS = "AaBCcEeËëHKMOoPpTXxy", "АаВСсЕеЁёНКМОоРрТХху"


def without_number(cell: str) -> str:
    return _NUMBER.sub("", cell)


def is_name(text: str) -> bool:
    return bool(_NAME.fullmatch(text))


def is_patronymic(text: str) -> bool:
    return bool(re.fullmatch(r"\w+(?:вич|ьич|мич|тич|вна|чна| ?оглы| ?кызы)", fold(text)))


def is_surname(text: str) -> bool:
    return bool(re.search(r"(?:[ое]ва?|[иы]н|ский|цкий|ская|цкая|[чн]ко|[ую]к|ян|ых|ov|ova|ev|eva)$", fold(text)))


def is_footer(cells: Sequence[str]) -> bool:
    """A title, a total or a signature."""
    return bool(_FOOTER.match(fold(next(cell for cell in cells if cell))))


def proper(name: str) -> str:
    """Mends a name typed all in one case, and Latin letters that slipped into a Cyrillic word."""
    words = []
    for word in name.split():
        if re.search("[а-яё]", word, re.IGNORECASE):
            word = word.translate(str.maketrans(_LATIN_TWINS, _CYRILLIC_TWINS))
        if name.isupper() or name.islower() or (word.isupper() and len(word) > 2):
            word = word.lower() if word.lower() in _PARTICLES and word != name else word.title()
        words.append(word)
    return " ".join(words)


def split_name(text: str, *, given_first: bool = False) -> tuple[str, str, str]:
    """Surname, first name, patronymic. A maiden name in brackets is dropped."""
    surname, comma, rest = re.sub(r" \(.*?\)", "", text).partition(", ")
    words = re.sub(r"\.(?=\w)", ". ", rest if comma else surname).split()
    if not comma:
        initials_first = words[0].endswith(".") and not words[-1].endswith(".")
        patronymic_second = len(words) == 3 and is_patronymic(words[1]) and not is_patronymic(words[2])
        if given_first or initials_first or (patronymic_second and is_surname(words[2])):
            surname = words.pop()
        else:
            surname = words.pop(0)
            while len(words) > 1 and surname.split()[-1].islower() and surname.split()[-1] in _SURNAME_PREFIXES:
                surname += " " + words.pop(0)
    return surname, "".join(words[:1]), " ".join(words[1:])
