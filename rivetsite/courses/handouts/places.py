"""Where a handout takes a student's text or photo, and what becomes of those places in another revision."""

import hashlib
from collections.abc import Collection, Mapping
from difflib import SequenceMatcher

from django.utils.text import slugify

from calculations.problem import Problem
from calculations.unfinished import essays_of, photo_places_of


def slug_of(key: str) -> str:
    """A block's key holds the teacher's own words, which a field's name cannot always carry."""
    words = slugify(key.replace(":", " "), allow_unicode=True)[:50]
    return f"{words}-{hashlib.sha256(key.encode()).hexdigest()[:6]}"


def text_places(problem: Problem) -> dict[str, str]:
    """Headings, by the name that a draft keeps the text under."""
    return {slug_of(essay.key): essay.heading for essay in essays_of(problem)}


def photo_places(problem: Problem, prefix: str) -> dict[str, str]:
    """Captions, by the place that a photo is stored with."""
    return {f"{prefix}-{slug_of(key)}": caption for key, caption in photo_places_of(problem)}


def heirs(old: Collection[str], new: Collection[str], filled: Collection[str]) -> dict[str, str]:
    """The new name of each filled place that has one.

    A reworded place is known by where it stands among those that keep their names. If a place was also added or
    removed just there, nobody can tell which is which, and nothing is guessed.
    """
    before, after = list(old), list(new)
    found = {name: name for name in before if name in new}
    for tag, start, end, new_start, new_end in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        gone = [name for name in before[start:end] if name not in new]
        come = [name for name in after[new_start:new_end] if name not in old]
        if tag == "replace" and len(gone) == len(come):
            found |= {name: heir for name, heir in zip(gone, come, strict=True) if heir not in filled}
    return {name: heir for name, heir in found.items() if name in filled}


def written(writings: Mapping[str, str]) -> dict[str, str]:
    return {name: text for name, text in writings.items() if text.strip()}


def carried_writings(old: Problem, new: Problem, writings: Mapping[str, str]) -> dict[str, str]:
    """A text with no heir keeps its name."""
    names = heirs(text_places(old), text_places(new), written(writings))
    kept = {name: text for name, text in writings.items() if name not in names}
    return kept | {heir: writings[name] for name, heir in names.items()}
