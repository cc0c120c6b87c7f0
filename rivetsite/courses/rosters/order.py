"""Whether a list puts the surname or the first name first. One file has one order, so all its names vote."""

import re
from collections.abc import Iterable

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import fold
from rivetsite.courses.rosters.names import is_given_first, is_patronymic, is_surname
from rivetsite.courses.rosters.words import GIVEN_NAMES, LINEAGE, OPENING_PARTICLES


class Order(TextChoices):
    SURNAME_FIRST = "surname-first", _("Surname, then first name")
    GIVEN_FIRST = "given-first", _("First name, then surname")


def surname_likeness(word: str) -> int:
    return -1 if fold(word) in GIVEN_NAMES or word.endswith(".") else int(is_surname(word))


def lean(names: Iterable[tuple[str, str]]) -> float:
    """From names with their e-mail addresses: above zero if first names lead, below if surnames do."""
    return sum(_vote(re.sub(r"\.(?=\w)", ". ", name).split(), email) for name, email in names)


def _vote(words: list[str], email: str) -> float:
    if (certain := is_given_first(words)) is not None:
        return 1 if certain else -1
    if len(words) == 3 and fold(words[2]) in LINEAGE:
        return 0
    if len(words) > 2:
        if is_patronymic(words[-1]) or fold(words[0]) in OPENING_PARTICLES or fold(words[1]) in LINEAGE:
            return -1
        if words[1] in OPENING_PARTICLES:
            return 1
    if difference := surname_likeness(words[-1]) - surname_likeness(words[0]):
        return 1 if difference > 0 else -1
    # An address more often spells out the surname than the first name.
    mailbox = email.partition("@")[0].lower()
    first, last = (len(word) > 2 and fold(word) in mailbox for word in (words[0], words[-1]))
    return (last - first) / 4
