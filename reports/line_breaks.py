"""Forbids the line breaks that Unicode allows and a typesetter would not, and allows some in endless words."""

import re

MOST_UNITS = 20
"""In one stretch of text: many tags in a paragraph are slow to lay out."""
MOST_UNITS_IN_ALL = 500
"""In the paragraphs of one document."""
LONGEST_WORD, LONG_WORDS_IN_ALL = 32, 3000
"""Characters. Breaking a word wider than the line is slow, so past the second figure long words get places to break."""
MOST_SOFT_HYPHENS = 10
"""In one stretch. WeasyPrint may try all that are left for each line; unused, they are invisible anyway."""

_MARKUP = re.compile(r"(<svg.*?</svg>|<title>[^<]*</title>|<style>[^<]*</style>|<[^>]*>)", re.DOTALL)
_SLASHED_UNIT = re.compile(r"(?<![\w/&])[^\W\d][\w·]{0,6}/[^\W\d][\w·]{0,6}(?![\w/])[.,;:)]?")
_BRACKETED_SUM = re.compile(r"\([\d.,·−+ \u00a0]{1,24}\)")
# Not every space may break a line: one after a bracket or before an exclamation mark may not.
_SURE_BREAK = re.compile(r"((?<=[\w.,;:!?)»”=+—%]) (?=[\w(«“]))")
_PART_OF_WORD = re.compile(r"(?:&#?\w+;|.){1,12}", re.DOTALL)
_CAPTION = re.compile("<figcaption>.*?</figcaption>")
_NUMBERED_PART = re.compile(r"(?<![\d.])(\d+\u00a0—) ")


def with_sound_breaks(html: str) -> str:
    """A unit such as N/mm and a short bracket of numbers stay whole, and a part's number stays with its name."""
    pieces = _MARKUP.split(_CAPTION.sub(lambda caption: _NUMBERED_PART.sub("\\1\u00a0", caption[0]), html))
    units_left, letters_left = MOST_UNITS_IN_ALL, LONG_WORDS_IN_ALL
    for at in range(0, len(pieces), 2):
        text = _BRACKETED_SUM.sub(lambda bracket: bracket[0].replace(" ", "\u00a0"), pieces[at])
        is_prose = at > 0 and pieces[at - 1] in ("<p>", "</sup>")
        if is_prose:
            text, letters_left = _breakable(text, letters_left)
        if 0 < text.count("/") <= (min(MOST_UNITS, units_left) if is_prose else MOST_UNITS):
            text, count = _SLASHED_UNIT.subn(r'<span class="unbroken">\g<0></span>', text)
            units_left -= count * is_prose
        pieces[at] = text
    return "".join(pieces)


def _breakable(text: str, letters_left: int) -> tuple[str, int]:
    if text.count("\u00ad") > MOST_SOFT_HYPHENS:
        text = text.replace("\u00ad", "")
    words = _SURE_BREAK.split(text)
    for at, word in enumerate(words):
        if len(word) > LONGEST_WORD:
            letters_left -= len(word)
            if letters_left < 0:
                words[at] = "\u200b".join(_PART_OF_WORD.findall(word))
    return "".join(words), letters_left
