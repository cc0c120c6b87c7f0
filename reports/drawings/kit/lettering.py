"""Labels. Their widths are estimated here, as WeasyPrint and browsers anchor a text of several spans differently."""

import re
from html import escape
from typing import NamedTuple

from calculations.markup import Run, sentence_runs
from calculations.remembering import for_short_texts

SIZE = 4.6
SUBSCRIPT = 0.7
_NARROW = dict.fromkeys(" \u00a0.,:;·", 0.25) | dict.fromkeys("ijltfr()[]/-", 0.31)
_WIDE = dict.fromkeys("mwМШЩЖM", 0.8) | dict.fromkeys("=+−×≤мжшщюы", 0.6) | dict.fromkeys("—…№‰%@ЮЫ", 1.0)
# Liberation Serif lacks ⁻, and its first version most raised digits. The ² or ³ of a unit is in every font.
_POWER = re.compile(r"([⁺⁻⁰¹²³⁴-⁹]{2,}|[⁺⁻⁰¹⁴-⁹]|(?<=\d)[²³])")
_LOWERED = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+−0123456789")


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def touches(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )


def _advance(char: str) -> float:
    return _NARROW.get(char) or _WIDE.get(char) or (0.68 if char.isupper() else 0.5)


def _with_powers(runs: list[Run]) -> list[Run]:
    return [
        run._replace(text=piece.translate(_LOWERED), superscript=True) if index % 2 else run._replace(text=piece)
        for run in runs
        for index, piece in enumerate(_POWER.split(run.text))
        if piece
    ]


def _drop(run: Run) -> float:
    """How far below the line a run stands, as a share of the type size."""
    return -0.38 if run.superscript else 0.2 if run.subscript else 0


def has_power(runs: list[Run]) -> bool:
    return any(run.superscript for run in _with_powers(runs))


def width_of(runs: list[Run], size: float = SIZE) -> float:
    return size * sum(sum(map(_advance, run.text)) * (SUBSCRIPT if _drop(run) else 1) for run in _with_powers(runs))


def spans(runs: list[Run], size: float) -> str:
    """WeasyPrint ignores baseline-shift, so an index or a power steps off the line and back by dy."""
    pieces, level = [], 0.0
    for run in _with_powers(runs):
        attributes = ' font-style="italic"' if run.italic else ""
        if drop := _drop(run):
            attributes += f' font-size="{size * SUBSCRIPT:.2f}"'
        if drop != level:
            attributes += f' dy="{size * (drop - level):.2f}"'
            level = drop
        text = escape(run.text, quote=False).replace(" ", "\u00a0")
        pieces.append(f"<tspan{attributes}>{text}</tspan>")
    return "".join(pieces)


class Lettered(NamedTuple):
    spans: str
    width: float
    rise: float
    drop: float
    """How far it reaches above and below its line."""


@for_short_texts
def lettered(sentence: str, size: float = SIZE) -> Lettered:
    runs = sentence_runs(sentence)
    rise, drop = (0.9 if has_power(runs) else 0.72) * size, (0.3 if "_{" in sentence else 0.12) * size
    return Lettered(spans(runs, size), width_of(runs, size), rise, drop)
