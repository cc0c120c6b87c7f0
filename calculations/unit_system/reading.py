"""Reads a unit such as `кН·м`, `kgf/cm2` or `Н/(мм·рад)`."""

import re
from collections import deque
from fractions import Fraction
from functools import lru_cache

from calculations import dimensions
from calculations.dimensions import Exponent, simplest
from calculations.formatting import ten_to
from calculations.unit_system.algebra import composed
from calculations.unit_system.names import STANDARD_KILOGRAM_FORCE, WEIGHTS, catalogue
from calculations.units import COUNT, NamedUnit, Unit

MAX_LENGTH, MAX_POWER = 60, 12

_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−–", "-0123456789--")
_TOKEN = re.compile(
    r"""
      (?P<name>^10\ ?\^\ ?\(?-?\d+\)?|[°º˚]\ ?[^\W\d_]+|[^\W\d_]+|[%‰°˚℃])
    | (?:\^|\*\*)\ ?(?P<raised>-?\d+(?:[.,]\d+)?|\(-?\d+(?:[.,]\d+|/[1-9]\d*)?\))
    | (?P<digits>-?\d+)
    | (?P<mark>[/()])
    | [\ ·⋅∙•*×.\-]
    """,
    re.VERBOSE,
)
_WORDED = (
    (r"(?:кв|sq)\.? ?([мсдmc]?[мm]|in|ft)", r"\1^2"),
    (r"(?:куб|cu)\.? ?([мсдmc]?[мm]|in|ft)", r"\1^3"),
    ("rpm", "rev/min"),
    (r"л\. ?с", "PS"),
)
_Factors = list[tuple[NamedUnit, Exponent]]


class UnknownUnit(ValueError):
    """Its argument is the name that is not known, or else the whole text."""


class _Reader:
    def __init__(self, text: str, kilogram_force: float, any_case: bool) -> None:
        self.text, self.names, self.any_case = text, catalogue(kilogram_force), any_case
        text = re.sub("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>", text).translate(_SUPERSCRIPTS)
        for pattern, meaning in _WORDED:
            text = re.sub(rf"\b(?:{pattern})\b", meaning, text)
        found = list(_TOKEN.finditer(text))
        if "".join(token[0] for token in found) != text:
            raise UnknownUnit(self.text)
        self.tokens = deque((token.lastgroup, token[token.lastgroup]) for token in found if token.lastgroup)

    def quotient(self, *, bracketed: bool = False) -> _Factors:
        """All after a slash divides, as Вт/м·К is meant."""
        factors: _Factors = []
        sign, awaited = 1, True
        while self.tokens:
            kind, text = self.tokens.popleft()
            if text == ")" and bracketed and not awaited:
                return factors
            if text == "/" and not awaited:
                sign, awaited = -1, True
                continue
            if kind == "name":
                read = self._named(text)
            elif text == "(":
                read = self.quotient(bracketed=True)
            elif text == "1":
                read = []
            else:
                raise UnknownUnit(self.text)
            power = self._power()
            # In кНм² only the metre is squared.
            alone = len(read) - 1 if kind == "name" else 0
            factors += [
                (unit, simplest(sign * own * (power if place >= alone else 1)))
                for place, (unit, own) in enumerate(read)
            ]
            awaited = False
        if awaited or bracketed:
            raise UnknownUnit(self.text)
        return factors

    def _power(self) -> Exponent:
        if not (self.tokens and self.tokens[0][0] in ("raised", "digits")):
            return 1
        power = Fraction(self.tokens.popleft()[1].strip("()").replace(",", "."))
        if not 0 < abs(power) <= MAX_POWER:
            raise UnknownUnit(self.text)
        return power

    def _named(self, name: str) -> _Factors:
        name = name.replace(" ", "")
        if name.startswith("10^"):
            name = ten_to(int(name[3:].strip("()")))
        if unit := self.names.find(name, any_case=self.any_case):
            moment = self.any_case and name in ("нм", "nm")
            return [(self.names["N"], 1), (self.names["m"], 1)] if moment else [(unit, 1)]
        # A moment is often written with no dot: кНм, Nmm, кгсм.
        for cut in range(len(name) - 1, 0, -1):
            force, arm = (self.names.find(part, any_case=self.any_case) for part in (name[:cut], name[cut:]))
            force = self.names[WEIGHTS[force.english]] if force and force.english in WEIGHTS else force
            if force and arm and force.dimension == dimensions.FORCE and arm.english in ("mm", "cm", "m", "in", "ft"):
                return [(force, 1), (arm, 1)]
        raise UnknownUnit(name)


@lru_cache(maxsize=2048)
def read_unit(
    text: str, kilogram_force: float = STANDARD_KILOGRAM_FORCE, *, weights: bool = False, any_case: bool = False
) -> Unit:
    """With `weights`, кг, т and lb are forces, as they always are in кг/см². Raises UnknownUnit."""
    if len(text) > MAX_LENGTH:
        raise UnknownUnit(text[:MAX_LENGTH])
    parts = _Reader(text, kilogram_force, any_case).quotient() if text else []
    names = catalogue(kilogram_force)
    if weights or any(unit.english in ("mm", "cm", "in") and power == -2 for unit, power in parts):
        parts = [(names[WEIGHTS.get(unit.english, unit.english)], power) for unit, power in parts]
    if parts == [(names["pcs"], 1)]:
        return COUNT
    try:
        return composed(tuple(parts), kilogram_force)
    except OverflowError:
        raise UnknownUnit(text) from None
