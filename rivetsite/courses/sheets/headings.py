"""Finds the input that a table's heading means: by its key, its symbol or its words, and in which unit."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from calculations.column_inputs import ColumnInput
from calculations.handouts.formulas.names import canonical
from calculations.inputs import Input, NumberInput
from calculations.markup import plain_sentence, plain_symbol
from calculations.typed_numbers import InputError, clean, read_number
from calculations.typed_units import find_unit
from calculations.unit_system.reading import UnknownUnit, read_unit
from calculations.units import Kind
from rivetsite.accounts.models import fold
from rivetsite.courses.tasks import VariantTask

LONGEST_HEADING = 400
MOST_TRIED = 1000
"""Different texts that are tried as names, so that a page of prose is soon refused."""
# How sure a match is.
BY_KEY, EXACT, BY_WORDS, BY_SYMBOL, LIKELY = 5, 4, 3, 2, 1
_STEM = 5
_UNIT_PLACES = (
    r"(.+),\s*(?:в |in )?(.+)",
    r"(.+?),?\s*[(\[](?:в |in )?([^(\[]+)[)\]]",
    r"(.+) (?:в|in) (.+)",
    r"(.+) (\S+)",
)
_SMALL_WORDS = {"в", "на", "по", "при", "для", "of", "in", "on", "to", "the", "for", "at"}
_SAME_WORDS = {"усили": "сила", "нагру": "сила", "load": "force", "колич": "число", "колво": "число", "допус": "allow"}
_FORCE_SYMBOLS = {"F", "P", "N", "Q"}


@dataclass(frozen=True)
class Match:
    task: int
    input: Input
    sureness: int
    unit: str = ""
    """The heading's own, where it is not the input's."""


@dataclass(frozen=True)
class _Names:
    """Of one input, in every language."""

    task: int
    input: Input
    key: str
    symbols: set[str]
    labels: set[str]
    stems: set[str]


def column_key(tasks: Sequence[VariantTask], task: VariantTask, item: Input) -> str:
    return f"{task.index + 1}.{item.key}" if len(tasks) > 1 else item.key


@lru_cache(maxsize=64)
def _symbol(text: str) -> str:
    """A subscript that is pasted from a document comes as plain letters."""
    return re.sub(r"\](.+)", r"\1]", re.sub(r"[_.,$]", "", canonical(text)))


@lru_cache(maxsize=64)
def _stems(text: str) -> set[str]:
    words = (word for word in re.findall(r"\w+", fold(text).replace("кол-во", "колво")) if word not in _SMALL_WORDS)
    return {_SAME_WORDS.get(word[:_STEM], word[:_STEM]) for word in words}


def unit_factor(item: Input, unit: str) -> float | None:
    """What one of `unit` is in the input's own, or None if it does not suit."""
    cell = item.cell if isinstance(item, ColumnInput) else item
    if isinstance(cell, NumberInput) and not re.match(r"[\d.,]", unit.removeprefix("1/")):
        with suppress(InputError):
            return read_number(f"1 {unit}", cell.unit)
    return 1 if fold(unit) == fold(str(item.unit.label)) else None


class Headings:
    def __init__(self, tasks: Sequence[VariantTask]) -> None:
        self._names = [self._names_of(tasks, task, item) for task in tasks for item in task.problem.inputs]
        self._found: dict[str, Match | str] = {}
        self._tried = 0

    @staticmethod
    def _names_of(tasks: Sequence[VariantTask], task: VariantTask, item: Input) -> _Names:
        symbols, labels = set(), set()
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                symbols.add(_symbol(plain_symbol(item.symbol) or item.key))
                labels.add(fold(clean(plain_sentence(item.label))))
        return _Names(task.index, item, column_key(tasks, task, item), symbols, labels, _stems(" ".join(labels)))

    def match(self, heading: str) -> Match | str:
        """Or else why there is none; blank if the heading names nothing."""
        if heading not in self._found:
            is_value = re.match(r"[-+]?\d(?!\. ?\D)", heading) or not any(map(str.isalpha, heading))
            is_name = not is_value and len(heading) <= LONGEST_HEADING and self._tried < MOST_TRIED
            self._tried += is_name
            self._found[heading] = self._by_key(heading) or (self._by_name(clean(heading)) if is_name else "")
        return self._found[heading]

    def _by_key(self, heading: str) -> Match | None:
        for names in self._names:
            if heading == names.key or heading.endswith(f"{{{names.key}}}"):
                unit = heading.removesuffix(f"{{{names.key}}}").rpartition(", ")[2].strip() if ", " in heading else ""
                differs = unit and unit_factor(names.input, unit) not in (None, 1)
                return Match(names.task, names.input, BY_KEY, unit if differs else "")
        return None

    def _by_name(self, heading: str) -> Match | str:
        numbered = re.fullmatch(r"(\d)\. ?(\D.*)", heading)
        among = [names for names in self._names if not numbered or names.task + 1 == int(numbered[1])]
        matches: dict[tuple[int, str], Match] = {}
        misfit = ""
        for name, unit in _readings(numbered[2] if numbered else heading):
            for names in among:
                if not (sureness := _sureness(name, names)):
                    continue
                factor = unit_factor(names.input, unit) if unit else 1
                if factor is None:
                    if sureness == EXACT:
                        misfit = misfit or _("“%(unit)s” is not a unit of this quantity") % {"unit": unit}
                elif sureness > getattr(matches.get((names.task, names.key)), "sureness", 0):
                    matches[names.task, names.key] = Match(names.task, names.input, sureness, unit * (factor != 1))
        surest = max((each.sureness for each in matches.values()), default=0)
        best = [each for each in matches.values() if each.sureness == surest]
        if len(best) < 2:
            return best[0] if best else misfit
        if len({each.task for each in best}) > 1:
            return _("several tasks have it: put the task's number first, as in “1. F”")
        return _("it fits several quantities: add the symbol")


def _readings(heading: str) -> Iterator[tuple[str, str]]:
    """Each way to part the heading into a name and a unit."""
    yield heading, ""
    for place in _UNIT_PLACES:
        if parted := re.fullmatch(place, heading):
            yield parted[1].strip(" ,"), parted[2].strip()


def _sureness(name: str, names: _Names) -> int:
    if _symbol(name) in names.symbols or fold(name) in names.labels:
        return EXACT
    if fold(name) == fold(names.input.key):
        return LIKELY
    tokens = name.replace(", ", " ").split()
    for symbol, words in ((tokens[-1], tokens[:-1]), (tokens[0], tokens[1:])) if len(tokens) > 1 else ():
        text = " ".join(words)
        if _symbol(symbol.strip("()")) in names.symbols:
            if fold(text).strip(" ,") in {label.replace(", ", " ") for label in names.labels}:
                return EXACT
            # Anything but words beside the symbol may be a unit or a factor, which must not be passed over.
            if _fits(text, names):
                return EXACT
            if words == tokens[:-1] and ", " not in name.removesuffix(f", {symbol}") and _are_words(text):
                return BY_SYMBOL
        elif _is_symbol(symbol) and words == tokens[:-1] and ", " not in name and _fits(text, names):
            # Another handout's letter for it, unless that is a unit.
            return 0 if _is_unit(symbol) or (symbol.islower() and unit_factor(names.input, symbol)) else BY_WORDS
    if _fits(name, names):
        return BY_WORDS
    is_force = names.input.unit.kind is Kind.FORCE and not names.input.measured and _symbol(name) in _FORCE_SYMBOLS
    unsubscripted = re.fullmatch(r"\[(.)\]", _symbol(name))
    is_allowable = unsubscripted and any(each.startswith(f"[{unsubscripted[1]}") for each in names.symbols)
    return LIKELY if is_force or is_allowable else 0


@lru_cache(maxsize=64)
def _are_words(text: str) -> bool:
    words = [word for word in re.split(r"[ -]", text) if fold(word) not in _SMALL_WORDS]
    return bool(words) and all(word.isalpha() and len(word) > 1 and not _is_unit(word) for word in words)


def _fits(text: str, names: _Names) -> bool:
    return _are_words(text) and _stems(text) <= names.stems


def _is_symbol(text: str) -> bool:
    return bool(re.fullmatch(r"[^\W\d]\d?|\[[Α-ω]\w*\]\w*", text))


def _is_unit(text: str) -> bool:
    """A lone Latin letter or Р is taken for a symbol."""
    if re.fullmatch(r"[A-Za-zР]", text):
        return False
    with suppress(UnknownUnit):
        return bool(read_unit(text))
    return find_unit(text) is not None
