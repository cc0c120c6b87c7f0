"""Tells people from titles, totals and signatures, by how a row looks beside the others."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from rivetsite.accounts.models import fold
from rivetsite.courses.rosters.names import is_label, is_name, is_patronymic, is_surname, main_words
from rivetsite.courses.rosters.words import GIVEN_NAMES

# UTF-8 that was once read as Windows-1251 or Latin-1, and letters that were lost on the way.
GARBLED = re.compile(r"(?:[РС][^\sА-яЁё.\-A-Za-zІіЇїЄє'’\u0490-\u04ff].*){2}|[ÐÑÃ][^\w\s]|\?\?|\ufffd")
_FORM = re.compile(r"__|^[«\"“#]|:")


@dataclass(frozen=True)
class Shape:
    name: str
    """All the cells of the name, without a number or notes."""
    marks: frozenset[str] = frozenset()
    """What else says that this is a person: "number", "email", "id_number", "group"."""
    is_captioned: bool = False
    """A word such as «Экзаменатор» stands before the name, where others have a number."""

    @property
    def words(self) -> list[str]:
        return main_words(self.name.replace(",", "")) or self.name.split() or [""]

    @property
    def is_sentence(self) -> bool:
        """Such as «Общее среднее»."""
        return self.name[:1].isupper() and any(word.islower() for word in self.words[1:])

    @property
    def is_familiar(self) -> bool:
        return any(fold(word) in GIVEN_NAMES or is_patronymic(word) for word in self.words)

    @property
    def is_all_labels(self) -> bool:
        if "Page" in self.words and self.is_familiar:
            return False
        return all(is_label(word) or not any(map(str.isalpha, word)) for word in self.words)

    @property
    def is_signature(self) -> bool:
        """A post, and after it a whole name."""
        post, *rest = self.words
        names = [word for word in rest if not is_label(word) and not word.endswith(".") and not is_patronymic(word)]
        has_surname = any(is_surname(word) and fold(word) not in GIVEN_NAMES for word in names)
        is_post = is_label(post) and fold(post) not in GIVEN_NAMES | {"page"}
        return is_post and (has_surname or len(rest) > 2 or (bool(names) and self.name.endswith(".")))


def which_are_people(shapes: Sequence[Shape]) -> list[bool]:
    """A faulty name among people counts as a person too, so that it is reported and not dropped."""
    sure = [place for place, shape in enumerate(shapes) if _is_sure(shape)]
    marked = [shapes[place].marks for place in sure if shapes[place].marks]
    usual = frozenset.intersection(*marked) if marked else frozenset()
    if not sure:
        # With nothing to compare with, names in any form are taken.
        return [_is_possible(shape) and (is_name(shape.name) or _is_damaged(shape)) for shape in shapes]
    people: list[bool] = []
    for place, shape in enumerate(shapes):
        lacking = usual - shape.marks
        # Below the totals, a bare name is a signature.
        is_in_footer = place > sure[-1] and not people[-1] and bool(lacking) and shape.name.endswith(".")
        is_inside = sure[0] < place < sure[-1]
        people.append(_is_sure(shape) or (not is_in_footer and _fits(shape, lacking, is_inside=is_inside)))
    return people


def _is_sure(shape: Shape) -> bool:
    if "email" in shape.marks:
        return True
    if {"number", "id_number"} <= shape.marks and is_name(shape.name):
        return True
    if not _is_possible(shape):
        return False
    if shape.marks & {"number", "id_number"}:
        return not shape.is_sentence or shape.is_familiar or len(shape.marks) > 1
    return is_name(shape.name) and len(shape.words) > 1 and shape.is_familiar and not shape.is_sentence


def _is_possible(shape: Shape) -> bool:
    if GARBLED.search(shape.name):
        return True
    if not any(map(str.isalpha, shape.name)) or _FORM.search(shape.name):
        return False
    is_labelled = is_label(shape.words[0]) and (shape.is_sentence or not is_name(shape.name))
    is_signed = (shape.is_captioned or shape.is_signature) and not shape.marks & {"number", "id_number"}
    return not (shape.is_all_labels or is_labelled or is_signed)


def _is_damaged(shape: Shape) -> bool:
    return bool(GARBLED.search(shape.name)) or sum(word.istitle() for word in shape.words) > 1


def _fits(shape: Shape, lacking: frozenset[str], *, is_inside: bool) -> bool:
    if not _is_possible(shape):
        return False
    if not is_name(shape.name):
        return _is_damaged(shape) or "number" in shape.marks or (is_inside and not any(map(is_label, shape.words)))
    if shape.is_sentence:
        is_mistyped = len(shape.words) <= 3 and (shape.is_familiar or is_surname(shape.words[0]))
        return is_mistyped or "number" in shape.marks or (is_inside and not lacking and len(shape.words) == 2)
    if is_inside or not lacking:
        return True
    if len(shape.words) == 1:
        return bool(shape.marks) or (is_surname(shape.name) and len(lacking) == 1)
    return shape.is_familiar or any(map(is_surname, shape.words)) or (len(lacking) == 1 and not shape.name.islower())
