"""The words round a plot, broken into lines. All of them are in sentence notation."""

import re
from collections.abc import Sequence

from calculations.blocks import Axis
from calculations.formatting import NBSP
from calculations.markup import SECTION, literal, sentence_runs
from calculations.remembering import for_short_texts
from reports.drawings.kit.lettering import width_of

SIZE = 4.2
LEADING = 5.4
TITLE_LINES = 2
FILL = 0.97
"""Widths are estimates, so a line leaves some of its room unused."""
_BROAD = re.compile("[WMМШЩЖФшщжюфыω&\u2e80-\ud7ff\U00010000-\U0010ffff]")
_WORD = re.compile(r"(?:\$[^$]*\$|[^ ])+")
_LETTER = re.compile(r"\$[^$]*\$|.")
_CONTROL = re.compile(f"[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff{SECTION}]")


@for_short_texts
def width(sentence: str) -> float:
    """With room to spare for the broad letters that the kit underrates, since a label may hold any number."""
    spare = sum(0.5 if letter >= "\u2e80" else 0.25 for letter in _BROAD.findall(sentence))
    return width_of(sentence_runs(sentence), SIZE) + SIZE * spare


def wrapped(sentence: str, room: float) -> list[str]:
    """Breaks at spaces, and inside a word only if it is longer than a line. A symbol is never broken."""
    return list(_wrapped(sentence, room))


@for_short_texts
def _wrapped(sentence: str, room: float) -> tuple[str, ...]:
    lines: list[str] = []
    room *= FILL
    for word in _WORD.findall(_CONTROL.sub(" ", sentence)):
        if lines and width(f"{lines[-1]} {word}") <= room:
            lines[-1] += f" {word}"
            continue
        lines.append("")
        used = 0.0
        for letter in _LETTER.findall(word):
            used += width(letter)
            if used > room and lines[-1]:
                lines.append("")
                used = width(letter)
            lines[-1] += letter
    return tuple(lines)


def named(axis: Axis, room: float, most_lines: int) -> str:
    """The label, cut short if it takes more lines, and the symbol."""
    lines = wrapped(axis.label, room)
    label = axis.label if len(lines) <= most_lines else " ".join(lines[:most_lines]) + "…"
    symbol = f"${axis.symbol}$"
    return label if label.endswith(symbol) else f"{label} {symbol}".strip()


def unit_of(axis: Axis) -> str:
    return literal(str(axis.unit.label)).replace(" ", NBSP)


def axis_title(axes: Sequence[Axis], power: int, room: float) -> list[str]:
    """Such as `Twist $φ$, 10⁻³ rad`. Several quantities go by their symbols, which the legend explains."""
    unit = unit_of(axes[0]) if axes else ""
    if power:
        joint = "·" if unit[:1].isdigit() else NBSP if unit else ""
        unit = f"$10^{{{str(power).replace('-', '−')}}}${joint}{unit}"
    names = [", ".join(dict.fromkeys(f"${axis.symbol}$" for axis in axes)), ""]
    if len(axes) == 1:
        names = [named(axes[0], room, TITLE_LINES + 1), names[0]]
    fuller, shorter = (wrapped(f",{NBSP}".join(filter(None, (name, unit))), room) for name in names)
    return fuller if len(fuller) <= TITLE_LINES else shorter
