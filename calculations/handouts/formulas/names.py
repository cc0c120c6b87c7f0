"""The names of quantities: what counts as one, when two are the same, and how one is printed."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache

_SPELLED = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi "
    "psi omega"
)
GREEK = dict(zip(_SPELLED.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK |= {name.capitalize(): letter.upper() for name, letter in GREEK.items()} | {"eps": "ε"}

LETTER = "A-Za-zΑ-Ωα-ωϑϕϵµ∆ℓЀ-ӿ"
_PRIMES = "['′″’]*"
WORD = rf"[{LETTER}][{LETTER}0-9]*{_PRIMES}(?:_(?:\{{[{LETTER}0-9.,]+\}}|[0-9]+[.,][0-9]+|[{LETTER}0-9]+){_PRIMES})*"
BRACKETED = rf"\[ ?{WORD} ?\](?:_(?:\{{[{LETTER}0-9.,]+\}}|[{LETTER}0-9]+))?"
_NAME = re.compile(f"{WORD}|{BRACKETED}")

_SPELLED_OUT = re.compile(
    rf"(?:(?<![a-zA-Z])|(?<=Delta))(?:Delta|(?:{'|'.join(sorted(GREEK, key=len, reverse=True))})(?![a-z]))"
)
_SAME_SIGNS = str.maketrans({"ϑ": "θ", "ϕ": "φ", "ϵ": "ε", "µ": "μ", "∆": "Δ", "ℓ": "l", "'": "′", "’": "′"})
_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТХУаеорсухёΑΒΕΖΗΙΚΜΝΟΡΤΥΧοФ.", "ABEKMHOPCTXYaeopcyxeABEZHIKMNOPTYXoΦ,")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def with_plain_subscripts(text: str) -> str:
    return re.sub("[₀-₉]+", r"_\g<0>", text).translate(_LOWERED)


def is_name(text: str) -> bool:
    return bool(_NAME.fullmatch(with_plain_subscripts(text)))


def _evened(name: str) -> str:
    name = re.sub(r"[{} ]", "", with_plain_subscripts(name)).translate(_SAME_SIGNS)
    return _SPELLED_OUT.sub(lambda match: GREEK[match[0]], name)


@lru_cache(maxsize=8192)
def canonical(name: str) -> str:
    """One form for all spellings of a name."""
    return re.sub(r"\](_.+)", r"\1]", _evened(name)).translate(_LOOK_ALIKES)


@lru_cache(maxsize=4096)
def symbol_of(name: str) -> str:
    """In the notation of `markup`. The digits that end l0 are a subscript too."""
    name = re.sub(r"(?<=[^\W\d_])(\d+)(?=[]′″]*$)", r"_\1", _evened(name)) if "_" not in name else _evened(name)
    return re.sub(r"_([^]′″]+)", lambda match: "_{" + match[1].replace("_", ",") + "}", name)


def nearest(name: str, known: Iterable[str]) -> str:
    """The known name that was most likely meant, or blank."""

    def loose(each: str) -> str:
        return canonical(re.sub(r"[][_]", "", canonical(each).casefold()))

    by_loose = {loose(each): each for each in known}
    close = [loose(name)] if loose(name) in by_loose else get_close_matches(loose(name), by_loose, 1, 0.5)
    return by_loose[close[0]] if close else ""
