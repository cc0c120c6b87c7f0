"""The notation of the project's own texts: `F_{1}` and `x^{n}` are symbols, and `$…$` sets one inside a sentence.

Users' text enters it only through `literal`.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from calculations.formatting import in_russian
from calculations.remembering import for_short_texts
from calculations.text import Text

SECTION = "\ue000"
"""Stands before the number of a table or a figure that a sentence refers to. A report puts "2." in its place."""
_DOLLAR = "\ue001"
_PIECE = re.compile(
    r"_\{(?P<subscript>[^}]*)\}|\^\{(?P<superscript>[^}]*)\}|(?P<latin>[A-Za-z]+)|(?P<other>[^A-Za-z_^]+|[_^])"
)
_FUNCTIONS = {
    *("min", "max", "sin", "cos", "tan", "tg", "cot", "ctg", "ln", "lg", "exp"),
    *("arcsin", "arccos", "arctan", "arctg"),
}


class Run(NamedTuple):
    text: str
    italic: bool = False
    subscript: bool = False
    superscript: bool = False


def literal(text: str) -> str:
    """Text that stays as it is inside a sentence."""
    return text.replace(SECTION, "").replace("$", _DOLLAR)


def runs(symbol: Text) -> list[Run]:
    """Splits a symbol for typesetting: Latin letters lean; Greek, digits and subscripts stand upright."""
    return list(_runs(str(symbol)))


@lru_cache(maxsize=1024)
def _runs(symbol: str) -> tuple[Run, ...]:
    return tuple(
        Run(piece["subscript"], subscript=True)
        if piece["subscript"] is not None
        else Run(piece["superscript"], superscript=True)
        if piece["superscript"] is not None
        else Run(piece[0], italic=bool(piece["latin"]) and piece[0] not in _FUNCTIONS)
        for piece in _PIECE.finditer(symbol)
    )


def sentence_runs(sentence: Text) -> list[Run]:
    parts = enumerate(str(sentence).split("$"))
    return [
        run for index, part in parts if part for run in (runs(part) if index % 2 else [Run(part.replace(_DOLLAR, "$"))])
    ]


def lower_first(label: Text) -> str:
    """A label as it reads inside a sentence; abbreviations keep their capitals."""
    text = str(label)
    return text if text[:2].isupper() else text[:1].lower() + text[1:]


def function_name(name: str) -> str:
    """As the active language prints it."""
    local = {"tan": "tg", "cot": "ctg", "atan": "arctg"} if in_russian() else {"atan": "arctan"}
    return ({"asin": "arcsin", "acos": "arccos", "sqrt": "√"} | local).get(name, name)


def subscripted(symbol: str, mark: str) -> str:
    """With one more subscript: d gives d_{2}, and τ_{s} gives τ_{s,2}."""
    return f"{symbol[:-1]},{mark}}}" if re.search(r"_\{[^}]*\}$", symbol) else f"{symbol}_{{{mark}}}"


def plain_symbol(symbol: Text) -> str:
    return "".join(run.text for run in runs(symbol))


def plain_sentence(sentence: Text) -> str:
    return _plain_sentence(str(sentence))


@for_short_texts
def _plain_sentence(sentence: str) -> str:
    return "".join(run.text for run in sentence_runs(sentence)).replace(SECTION, "")
