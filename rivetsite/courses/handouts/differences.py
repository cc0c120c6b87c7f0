"""What differs between two texts of a handout, line by line and word by word."""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher

from django.utils.translation import gettext as _

from rivetsite.courses.models import Handout, Revision

CONTEXT_LINES = 2
# Comparing takes quadratic time. Past these sizes a text or a line is shown as replaced whole.
MOST_LINES, MOST_WORDS = 3000, 300

Pieces = list[tuple[str, bool]]
"""A line's text in parts, each with whether it is what changed."""


@dataclass(frozen=True)
class Line:
    kind: str
    """`same`, `removed` or `added`."""
    number: int
    pieces: Pieces


@dataclass(frozen=True)
class Differences:
    passages: list[list[Line]]
    pictures: list[str]


def differences(old: Revision, new: Revision | Handout) -> Differences:
    return Differences(
        _passages(old.source.splitlines(), new.source.splitlines()), _pictures(old.pictures, new.pictures)
    )


def _passages(old: list[str], new: list[str]) -> list[list[Line]]:
    if max(len(old), len(new)) > MOST_LINES and old != new:
        return [_replaced(old, 0, new, 0)]
    passages = []
    for group in SequenceMatcher(None, old, new).get_grouped_opcodes(CONTEXT_LINES):
        lines = []
        for tag, old_start, old_end, start, end in group:
            if tag == "equal":
                lines += [Line("same", index + 1, [(new[index], False)]) for index in range(start, end)]
            else:
                lines += _replaced(old[old_start:old_end], old_start, new[start:end], start)
        passages.append(lines)
    return passages


def _replaced(old: list[str], old_start: int, new: list[str], new_start: int) -> list[Line]:
    before, after = ([[(line, False)] for line in lines] for lines in (old, new))
    if len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            before[index], after[index] = _marked(*pair)
    return [
        *(Line("removed", number, pieces) for number, pieces in enumerate(before, old_start + 1)),
        *(Line("added", number, pieces) for number, pieces in enumerate(after, new_start + 1)),
    ]


def _marked(old: str, new: str) -> tuple[Pieces, Pieces]:
    before, after = (re.findall(r"\w+|\W", line) for line in (old, new))
    if max(len(before), len(after)) > MOST_WORDS:
        return [(old, False)], [(new, False)]
    codes = SequenceMatcher(None, before, after).get_opcodes()
    return (
        [("".join(before[start:end]), tag != "equal") for tag, start, end, _from, _to in codes if start < end],
        [("".join(after[start:end]), tag != "equal") for tag, _from, _to, start, end in codes if start < end],
    )


def _pictures(old: dict[str, str], new: dict[str, str]) -> list[str]:
    notes = []
    for name in sorted(old.keys() | new.keys()):
        if name not in old:
            notes.append(_("Picture added: %(name)s") % {"name": name})
        elif name not in new:
            notes.append(_("Picture removed: %(name)s") % {"name": name})
        elif old[name] != new[name]:
            notes.append(_("Picture replaced: %(name)s") % {"name": name})
    return notes
