"""Units made of named ones."""

import math
from collections.abc import Iterable
from functools import lru_cache

from django.utils.functional import lazy

from calculations import dimensions
from calculations.dimensions import Dimension, Exponent, simplest
from calculations.formatting import format_number, in_russian, superscript
from calculations.unit_system.names import DEGREE, PER_CENT, STANDARD_KILOGRAM_FORCE, catalogue
from calculations.units import DIMENSIONS, Kind, Parts, Unit

WIDEST_POWER = 100
"""Of ten, in a unit's scale."""
_KINDS = {dimension: kind for kind, dimension in DIMENSIONS.items() if dimension}


def _written(parts: Parts) -> str:
    russian = in_russian()

    def product(sign: int) -> list[str]:
        return [
            (unit.russian if russian else unit.english) + _power(sign * power)
            for unit, power in parts
            if sign * power > 0
        ]

    above, below = product(1), product(-1)
    if not below:
        return "·".join(above)
    if not above:
        # "13 1/in" would read as a fraction.
        return "·".join(f"{unit.russian if russian else unit.english}{_power(power)}" for unit, power in parts)
    return f"{'·'.join(above)}/" + (below[0] if len(below) == 1 else f"({'·'.join(below)})")


def _power(exponent: Exponent) -> str:
    if exponent.denominator != 1:
        return f"^{format_number(round(float(exponent), 3))}"
    return "" if exponent == 1 else superscript(int(exponent))


_label = lazy(_written, str)


def _kind(parts: Parts, dimension: Dimension) -> Kind:
    if dimension:
        return _KINDS.get(dimension, Kind.OTHER)
    if len(parts) == 1 and parts[0][1] == 1:
        if parts[0][0] == PER_CENT:
            return Kind.PERCENT
        if parts[0][0] == DEGREE or parts[0][0].english.endswith("rad"):
            return Kind.ANGLE
    return Kind.NUMBER


@lru_cache(maxsize=4096)
def composed(parts: Parts, kilogram_force: float = STANDARD_KILOGRAM_FORCE) -> Unit:
    """Raises OverflowError for one that is absurdly large or small."""
    dimension = math.prod((unit.dimension**power for unit, power in parts), start=dimensions.NONE)
    order = sum(math.log10(unit.scale) * power for unit, power in parts)
    if abs(order) > WIDEST_POWER:
        raise OverflowError(order)
    power, factor = round(order), 1.0
    if abs(order - power) > 1e-12:
        power, factor = 0, math.prod(float(unit.scale) ** float(power) for unit, power in parts)
    label = _label(parts) if parts else ""
    return Unit(label, _kind(parts, dimension), 0, power, factor, parts, kilogram_force, dimension)


def base_unit(dimension: Dimension) -> Unit:
    """The one in which formulas are evaluated."""
    return composed(tuple(catalogue().coherent(dimension)))


def product(factors: Iterable[tuple[Unit, Exponent]]) -> Unit:
    """The unit that bare numbers in these units give when multiplied, each to its power."""
    powers: dict[str, Exponent] = {}
    named = {}
    for unit, exponent in factors:
        for part, power in unit.parts:
            named[part.english] = part
            powers[part.english] = simplest(powers.get(part.english, 0) + power * exponent)
    parts = tuple((part, powers[name]) for name, part in named.items() if powers[name])
    try:
        return composed(parts)
    except OverflowError:
        return base_unit(math.prod((part.dimension**power for part, power in parts), start=dimensions.NONE))


PLAIN = composed(())
HUNDREDTHS = composed(((PER_CENT, 1),))
DEGREES = composed(((DEGREE, 1),))
