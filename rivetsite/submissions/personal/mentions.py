"""Finding a person's name in free text: in any order, with initials, and in the Russian cases."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from anyascii import anyascii

from rivetsite.accounts.models import User

GAP = "[…]"
SHORTEST_ALONE = 3
_START, _END = r"(?<![^\W\d_])", r"(?![^\W\d_])"
_SPACE = r"(?:[\s,_]|&nbsp;)"
_LETTERS = {"е": "[её]", "ё": "[её]", "'": "(?:['’]|&#x27;)", "’": "(?:['’]|&#x27;)"}
# The first ending that fits, and what stands in its place in any case.
_DECLENSIONS = (
    ("(?<=ов|ев|ёв|ин|ын)а", "а|ой|у"),
    ("(?<=[кгхн])ий|ый|ой", "ий|ый|ой|ого|ому|им|ым|ом|ия|ию|ием|ии"),
    ("ая", "ая|ой|ую"),
    ("[ая]", "а|я|ы|и|е|у|ю|ой|ей"),
    ("[йь]", "й|ь|я|ю|ем|ём|е|и|ью"),
    ("(?<=[вр])ел", "ел|ла|лу|лом|ле"),
    ("ец", "ец|е?ца|е?цу|е?цом|е?цем|е?це"),
    ("(?<=[бвгджзклмнпрстфхцчшщ])", "|а|у|ым|ом|ем|е"),
)
_EPONYM = re.compile(
    r"(?i:закон|формул|теорем|модул|коэффициент|критери|гипотез|принцип|метод|интеграл)[а-я]{0,3}\s+[А-ЯЁ]\w+"
    r"|\w+(?:['’]|&#x27;)s\s+(?:law|modulus|ratio|formula|theorem)"
)


@dataclass(frozen=True)
class Name:
    last: str
    first: str = ""
    middle: str = ""
    addresses: tuple[str, ...] = ()

    @classmethod
    def of(cls, user: User) -> Self:
        # A user name such as "teacher" is also a plain word.
        handles = (each for each in (user.username, user.id_number) if not (each.isalpha() or each.isdecimal()))
        return cls(user.last_name, user.first_name, user.middle_name, tuple(filter(None, (user.email, *handles))))

    @classmethod
    def written(cls, full_name: str) -> Self:
        last, first, middle, *_blanks = *full_name.split(maxsplit=2), "", "", ""
        return cls(last, first, middle)

    @cached_property
    def certain(self) -> list[re.Pattern[str]]:
        """Forms that can hardly be anything else."""
        last, first, middle = (_declined(part) for part in (self.last, self.first, self.middle))
        forms = [rf"(?<![\w.]){re.escape(each)}(?!\w)" for each in self.addresses]
        if first:
            given = first + (f"(?:{_SPACE}+{middle})?" if middle else "")
            initials = _spelled(self.first[0]) + r"\." + (rf"(?:\s*{_spelled(self.middle[0])}\.)?" if middle else "")
            forms += [f"{last}{_SPACE}+(?:{given}{_END}|{initials})", rf"(?:{given}\s+|{initials}\s*){last}{_END}"]
        if len(self.first) > 2 and len(self.middle) > 2:
            forms.append(rf"{first}\s+{middle}{_END}")
        return [re.compile(_START + form, re.IGNORECASE) for form in forms]

    @cached_property
    def surname(self) -> list[re.Pattern[str]]:
        """Alone it needs its capital: «Болтов» is a person, and «болтов» is not."""
        latin = anyascii(self.last)
        return [*_alone(self.last), *(_alone(latin) if latin != self.last else ())]

    @cached_property
    def given_name(self) -> list[re.Pattern[str]]:
        return _alone(self.first)


def _spelled(text: str) -> str:
    return "".join(_LETTERS.get(letter) or re.escape(letter) for letter in text.lower())


def _declined(word: str) -> str:
    word = word.rstrip(".")
    for ending, cases in _DECLENSIONS if len(word) > 1 else ():
        if found := re.search(f"(?:{ending})$", word.lower()):
            return f"{_spelled(word[: found.start()])}(?:{cases})"
    return _spelled(word)


def _alone(word: str) -> list[re.Pattern[str]]:
    if len(word.rstrip(".")) < SHORTEST_ALONE:
        return []
    return [re.compile(f"{_START}(?![a-zа-яё])(?i:{_declined(word)}){_END}")]


@dataclass(frozen=True)
class Redactor:
    """Takes a name out of a text, and leaves what may as well be somebody else's."""

    own: Sequence[re.Pattern[str]]
    others: Sequence[Name] = ()

    def __call__(self, text: str) -> str:
        spans = _spans(self.own, text)
        if not spans:
            return text
        forms = (form for name in self.others for form in (*name.certain, *name.surname, *name.given_name))
        spared = _spans([_EPONYM, *forms], text)
        pieces, reached = [], 0
        for start, end in spans:
            if not any(before <= start and end <= after for before, after in spared):
                pieces += [text[reached:start], GAP] if start >= reached else []
                reached = max(reached, end)
        return "".join([*pieces, text[reached:]])


def _spans(patterns: Iterable[re.Pattern[str]], text: str) -> list[tuple[int, int]]:
    return sorted(found.span() for pattern in patterns for found in pattern.finditer(text))
