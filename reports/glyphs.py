"""Respells the signs that Liberation Serif lacks, so that a PDF needs no other font."""

import re
from html import escape

from calculations.handouts.text.lines import SYMBOL_FONT

_LOOK_ALIKES = {"⌀": "Ø", "∅": "Ø", "⋅": "·", "∗": "*", "⩽": "≤", "⩾": "≥", "℃": "°C", "‑": "-", "⇒": "→"}
_RESPELLED = str.maketrans(_LOOK_ALIKES) | {code: escape(sign) for code, sign in SYMBOL_FONT.items()}
_LOWERED = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "−+0123456789")
_ABSENT_FROM_POWERS = "⁻⁺⁰"
_ABSENT = re.compile(f"[{_ABSENT_FROM_POWERS}{''.join(map(chr, _RESPELLED))}]")
_POWER = re.compile("([⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_MARKUP = re.compile(r"(<title>[^<]*</title>|<style>[^<]*</style>|<[^>]*>)")

# The size and the rise of the font's own raised digits, in ems. print.css gives them to `sup.power`.
_SIZE, _RISE = 0.62, 0.26


def is_respelled(character: str) -> bool:
    return bool(_ABSENT.match(character))


def with_available_glyphs(html: str) -> str:
    """Changes text only, never tags or their attributes."""
    if not _ABSENT.search(html):
        return html
    pieces = _MARKUP.split(html)
    in_drawing = False
    for index, piece in enumerate(pieces):
        if index % 2:
            in_drawing = piece.startswith("<svg") or (in_drawing and piece != "</svg>")
        elif _ABSENT.search(piece):
            pieces[index] = _respelled(piece, in_drawing)
    return "".join(pieces)


def _respelled(text: str, in_drawing: bool) -> str:
    first, *rest = _POWER.split(text.translate(_RESPELLED))
    pieces = [first]
    for power, after in zip(rest[::2], rest[1::2], strict=True):
        digits = power.translate(_LOWERED)
        if not _ABSENT.search(power):
            pieces.append(power + after)
        elif in_drawing:
            # A step back to the baseline needs a character to carry it.
            after = after.replace(" ", "\u00a0") or "\u200b"
            pieces.append(f'<tspan font-size="{_SIZE}em" dy="{-_RISE / _SIZE:.3f}em">{digits}</tspan>')
            pieces.append(f'<tspan dy="{_RISE}em">{after}</tspan>')
        else:
            pieces.append(f'<sup class="power">{digits}</sup>{after}')
    return "".join(pieces)
