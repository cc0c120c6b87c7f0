"""Labels. Their widths are estimated here, as WeasyPrint and browsers anchor a text of several spans differently."""

from dataclasses import dataclass
from html import escape

from calculations.markup import Run

SIZE = 4.6
SUBSCRIPT = 0.7
_NARROW = dict.fromkeys(" \u00a0.,:;·", 0.25) | dict.fromkeys("ijltfr()[]/-", 0.31)
_WIDE = dict.fromkeys("mwМШЩЖM", 0.8) | dict.fromkeys("=+−×≤мжшщюы", 0.6) | {"—": 1.0}


@dataclass(frozen=True)
class Box:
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


def width_of(runs: list[Run], size: float = SIZE) -> float:
    return size * sum(sum(map(_advance, run.text)) * (SUBSCRIPT if run.subscript else 1) for run in runs)


def spans(runs: list[Run], size: float) -> str:
    """WeasyPrint ignores baseline-shift, so a subscript steps down and back by dy."""
    pieces, lowered = [], False
    for run in runs:
        attributes = ' font-style="italic"' if run.italic else ""
        if run.subscript:
            attributes += f' font-size="{size * SUBSCRIPT:.2f}"'
        if run.subscript != lowered:
            attributes += f' dy="{size * (0.2 if run.subscript else -0.2):.2f}"'
            lowered = run.subscript
        text = escape(run.text, quote=False).replace(" ", "\u00a0")
        pieces.append(f"<tspan{attributes}>{text}</tspan>")
    return "".join(pieces)
