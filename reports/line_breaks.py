"""Forbids the line breaks that Unicode allows and a typesetter would not."""

import re

MOST_UNITS = 20
"""In one stretch of text: many tags in a paragraph are slow to lay out."""

_MARKUP = re.compile(r"(<svg.*?</svg>|<title>[^<]*</title>|<style>[^<]*</style>|<[^>]*>)", re.DOTALL)
_SLASHED_UNIT = re.compile(r"(?<![\w/&])[^\W\d][\w·]{0,6}/[^\W\d][\w·]{0,6}(?![\w/])[.,;:)]?")
_BRACKETED_SUM = re.compile(r"\([\d.,·−+ \u00a0]{1,24}\)")
_CAPTION = re.compile("<figcaption>.*?</figcaption>")
_NUMBERED_PART = re.compile(r"(?<![\d.])(\d+\u00a0—) ")


def with_sound_breaks(html: str) -> str:
    """A unit such as N/mm and a short bracket of numbers stay whole, and a part's number stays with its name."""
    pieces = _MARKUP.split(_CAPTION.sub(lambda caption: _NUMBERED_PART.sub("\\1\u00a0", caption[0]), html))
    pieces[::2] = map(_bound, pieces[::2])
    return "".join(pieces)


def _bound(text: str) -> str:
    text = _BRACKETED_SUM.sub(lambda bracket: bracket[0].replace(" ", "\u00a0"), text)
    has_units = 0 < text.count("/") <= MOST_UNITS
    return _SLASHED_UNIT.sub(r'<span class="unbroken">\g<0></span>', text) if has_units else text
