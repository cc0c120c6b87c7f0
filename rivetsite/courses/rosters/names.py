"""What names look like, and how one cell splits into surname, first name and patronymic."""

import re
import unicodedata
from collections.abc import Sequence

from rivetsite.accounts.models import fold
from rivetsite.courses.rosters.words import GIVEN_NAMES, LABELS, LINEAGE, OPENING_PARTICLES, PARTICLES

_NUMBER = re.compile(r"^(?:№ ?)?\d{1,4}(?: ?[.)] ?| (?:[-–—] )?)(?=[^\W\d]\D)|^[-–—•·*] ?")
_WORD = r"['’‘]?[^\W\d_]+(?:[-'’‘`´.·・][^\W\d_]+)*[.'’‘]?"
_NAME = re.compile(rf"{_WORD}(?:,? (?:{_WORD}|\({_WORD}\))){{0,7}}")
_LATIN_TWINS, _CYRILLIC_TWINS = "AaBCcEeËëHIiKMOoPpTXxy", "АаВСсЕеЁёНІіКМОоРрТХху"
_CYRILLIC, _LATIN = re.compile("[\u0400-\u04ff]"), re.compile("[A-Za-z]")
_NOTHING = {"-", "–", "—", ".", "нет", "n/a", "null", "none", "#n/a", "#н/д", "no groups", "нет групп", "без группы"}
_SUFFIX = re.compile(r",? (Jr\.?|Sr\.?|II|III|IV)(?=,|$)")


def without_number(cell: str) -> str:
    return _NUMBER.sub("", cell)


def is_blank(cell: str) -> bool:
    return fold(cell) in _NOTHING


def is_name(text: str) -> bool:
    """Vowel signs and joiners are no letters to `re`, but many scripts cannot do without them."""
    letters = "".join(char for char in text if unicodedata.category(char) not in {"Mn", "Mc", "Cf"})
    return bool(_NAME.fullmatch(letters))


def is_patronymic(text: str) -> bool:
    return bool(re.fullmatch(r"\w+(?:вич|ьич|мич|тич|кич|вна|чна| ?оглы| ?кызы|[oe]vich|[oe]vna)", fold(text)))


def is_surname(text: str) -> bool:
    endings = r"\w\w(?:[ое]ва?|[иы]н|[кгхнмшщц]ина|[сц]кий|[сц]кая|[чн]ко|[ую]к|ян|ых|дзе|швили|[oe]va?|enko|sk[iy]y?)$"
    return bool(re.search(endings, fold(text)))


def is_label(word: str) -> bool:
    return fold(word).strip(".,:;«»\"'()_") in LABELS


def mixes_scripts(text: str) -> bool:
    return any(_CYRILLIC.search(word) and _LATIN.search(word) for word in re.split(r"[ .-]", text))


def main_words(text: str) -> list[str]:
    return [word for word in re.sub(r"\.(?=\w)", ". ", text).split() if fold(word) not in PARTICLES]


def without_notes(text: str) -> str:
    """«Ким (Ли) Дарья — староста» is «Ким Дарья»."""
    text = re.sub(r"\s*[(\[][^()\[\]]*(?:[)\]]|$)", "", text).strip(" ,;*")
    text = re.sub(r"^(\w+) ?[-–—] ?(?=[A-ZА-ЯЁ]\w+ \w)", r"\1-", text)
    name, *note = re.split(r" [-–—/]+ ?|[-–—] |—|; ", text, maxsplit=1)
    if note and is_name(name) and not is_label(name):
        text = name
    words = text.split()
    if not words or not words[0][0].isupper():
        return text
    for place, word in enumerate(words[2:], 2):
        before = words[place - 1]
        if all(each[0].isupper() or each in PARTICLES for each in words[:place]) and fold(word) not in PARTICLES:
            is_complete = place > 2 or before.endswith(",")
            if (word.islower() and is_complete and not is_patronymic(word)) or (
                is_label(word) and (word.islower() or (place > 2 and is_patronymic(before.rstrip(","))))
            ):
                return " ".join(words[:place]).rstrip(",")
    return text


def is_footer(cells: Sequence[str]) -> bool:
    """Whether a row opens as a title, a total or a signature does. A student's surname may too."""
    first = fold(next((cell for cell in cells if cell), ""))
    return re.split(r"[^\w-]", first)[0] in LABELS or bool(re.match(r"#(?!\S+$)", first))


def proper(name: str) -> str:
    """Mends a name typed all in one case, and letters of the other alphabet that slipped into a word."""
    words: list[str] = []
    for word in name.split():
        if _CYRILLIC.search(word):
            twins = ((_LATIN_TWINS, _CYRILLIC_TWINS), (_CYRILLIC_TWINS, _LATIN_TWINS))
            mended = (word.translate(str.maketrans(*pair)) for pair in twins)
            word = next((each for each in mended if not mixes_scripts(each)), word)
        if name.isupper() or name.islower() or (word.isupper() and len(word) > 2 and word != "III"):
            is_particle = word.lower() in PARTICLES and word != name
            opens_short_name = not words and len(name.split()) == 2 and word.lower() in {"ван", "ле", "ди", "le"}
            word = word.lower() if is_particle and not opens_short_name else _capitalised(word)
        words.append(word)
    return " ".join(words)


def _capitalised(word: str) -> str:
    """O'Neil has two capitals; G‘ulomov and Лук'янов have one."""
    return re.sub(r"(?<=[^OD])['’`]\w|[‘ʻ]\w|[\u0300-\u036f]\w", lambda found: found[0].lower(), word.title())


def split_name(text: str, *, given_first: bool = False, strictly: bool = False) -> tuple[str, str, str]:
    """Surname, first name, patronymic. Unless `strictly`, initials or a patronymic overrule the order given."""
    text = re.sub(r" \(.*?\)", "", text)
    suffix = _SUFFIX.search(text)
    surname, comma, rest = _SUFFIX.sub("", text).partition(", ")
    words = re.sub(r"\.(?=\w)", ". ", rest.replace(",", "") if comma else surname).split()
    if not comma and len(words) == 3 and fold(words[2]) in LINEAGE:
        # «Бакыт уулу» is one whole: a patronymic after a surname, and otherwise the surname itself.
        is_after_surname = is_surname(words[0]) and fold(words[0]) not in GIVEN_NAMES
        lineage = " ".join(words[1:])
        if not given_first if strictly else is_after_surname:
            return words[0], "", lineage
        return lineage, words[0], ""
    if not comma:
        if not strictly and (certain := is_given_first(words)) is not None:
            given_first = certain
        if given_first:
            start = _surname_start(words)
            surname, words = " ".join(words[start:]), words[:start]
        else:
            end = _surname_end(words)
            surname, words = " ".join(words[:end]), words[end:]
    return surname + (f" {suffix[1]}" if suffix else ""), "".join(words[:1]), " ".join(words[1:])


def may_have_two_surnames(text: str) -> bool:
    """The middle word of "José García López" could belong to either side."""
    words = main_words(_SUFFIX.sub("", text))
    is_marked = any(is_patronymic(word) or word.endswith((".", ",")) or fold(word) in LINEAGE for word in text.split())
    return len(words) > 2 and not is_marked and (len(words) > 3 or fold(words[1]) not in GIVEN_NAMES)


def is_given_first(words: list[str]) -> bool | None:
    """None unless initials or a patronymic leave no doubt."""
    if len(words) > 1 and words[0].endswith(".") and not words[-1].endswith("."):
        return True
    if len(words) == 3:
        if words[1].endswith(".") and words[2].endswith("."):
            return False
        if is_patronymic(words[1]) and fold(words[2]) not in LINEAGE:
            return True
        if is_patronymic(words[2]) and fold(words[2]).endswith("на"):
            return False
    return None


def _surname_end(words: list[str]) -> int:
    if len(words) > 2 and fold(words[1]) in LINEAGE:
        return 2
    end = 1
    if fold(words[0]) in OPENING_PARTICLES or words[0] in PARTICLES:
        while end < len(words) - 1 and fold(words[end - 1]) in PARTICLES and not is_patronymic(words[end + 1]):
            end += 1
    return end


def _surname_start(words: list[str]) -> int:
    if len(words) > 2 and fold(words[-1]) in LINEAGE:
        return len(words) - 2
    start = len(words) - 1
    while start > 1 and fold(words[start - 1]) in PARTICLES - LINEAGE:
        start -= 1
    return start
