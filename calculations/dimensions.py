"""Dimensions, as powers of force, length and the rest. Angles, counts and percentages have none."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

Exponent = int | Fraction


def simplest(exponent: Exponent) -> Exponent:
    """Whole numbers are far quicker than fractions."""
    return int(exponent) if exponent.denominator == 1 else exponent


@dataclass(frozen=True)
class Dimension:
    powers: tuple[Exponent, ...] = (0,) * 7

    def __bool__(self) -> bool:
        return any(self.powers)

    def __mul__(self, other: Dimension) -> Dimension:
        return Dimension(tuple(one + two for one, two in zip(self.powers, other.powers, strict=True)))

    def __truediv__(self, other: Dimension) -> Dimension:
        return Dimension(tuple(one - two for one, two in zip(self.powers, other.powers, strict=True)))

    def __pow__(self, exponent: Exponent) -> Dimension:
        return Dimension(tuple(simplest(power * exponent) for power in self.powers))


NONE = Dimension()
FORCE, LENGTH, TIME, TEMPERATURE, CURRENT, AMOUNT, LUMINOSITY = (
    Dimension(tuple(int(place == base) for place in range(7))) for base in range(7)
)
AREA = LENGTH**2
STRESS = FORCE / AREA
MOMENT = FORCE * LENGTH
MASS = FORCE * TIME**2 / LENGTH
