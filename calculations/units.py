"""Units. Formulas are evaluated in newtons and millimetres, so a stress comes out in megapascals."""

from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property

from django.utils.translation import gettext_lazy as _

from calculations import dimensions
from calculations.dimensions import Dimension, Exponent
from calculations.formatting import NBSP
from calculations.text import Text


class Kind(Enum):
    NUMBER = auto()
    COUNT = auto()
    PERCENT = auto()
    LENGTH = auto()
    AREA = auto()
    FORCE = auto()
    STRESS = auto()
    MOMENT = auto()
    FLEXIBILITY = auto()
    ANGLE = auto()
    OTHER = auto()


DIMENSIONS = {
    Kind.LENGTH: dimensions.LENGTH,
    Kind.AREA: dimensions.AREA,
    Kind.FORCE: dimensions.FORCE,
    Kind.STRESS: dimensions.STRESS,
    Kind.MOMENT: dimensions.MOMENT,
    Kind.FLEXIBILITY: dimensions.LENGTH / dimensions.FORCE,
}


@dataclass(frozen=True)
class NamedUnit:
    english: str
    russian: str
    dimension: Dimension
    scale: Fraction

    def __hash__(self) -> int:
        return hash(self.english)


Parts = tuple[tuple[NamedUnit, Exponent], ...]


@dataclass(frozen=True, eq=False)
class Unit:
    label: Text
    kind: Kind
    decimals: int
    """How many decimals a calculated value is usually printed with."""
    power: int = 0
    factor: float = 1.0
    """One of this unit is `factor` times ten to `power` in newtons and millimetres."""
    parts: Parts = ()
    """What it is made of, if it was read from a text."""
    kilogram_force: float = 10.0
    """In newtons, for a value typed in kgf. The built-in problems take 10, as their course does."""
    own_dimension: Dimension | None = None

    @cached_property
    def scale(self) -> float:
        return self.factor * 10.0**self.power

    @cached_property
    def dimension(self) -> Dimension:
        return self.own_dimension or DIMENSIONS.get(self.kind, dimensions.NONE)

    def after(self, number: str) -> str:
        label = str(self.label)
        if label.startswith("10"):
            return f"{number}·{label}"
        return f"{number}{NBSP}{label}" if label and label != "°" else number + label


RATIO = Unit("", Kind.NUMBER, decimals=2)
COUNT = Unit("", Kind.COUNT, decimals=2)
PERCENT = Unit("%", Kind.PERCENT, decimals=1)
"""A plain number, which built-in formulas divide by 100 in so many words."""
MILLIMETRE = Unit(_("mm"), Kind.LENGTH, decimals=1)
SQUARE_MILLIMETRE = Unit(_("mm²"), Kind.AREA, decimals=1)
SQUARE_CENTIMETRE = Unit(_("cm²"), Kind.AREA, decimals=2, power=2)
KILONEWTON = Unit(_("kN"), Kind.FORCE, decimals=2, power=3)
MEGAPASCAL = Unit(_("MPa"), Kind.STRESS, decimals=1)
KILONEWTON_METRE = Unit(_("kN·m"), Kind.MOMENT, decimals=2, power=6)
MICROMETRE_PER_KILONEWTON = Unit(_("µm/kN"), Kind.FLEXIBILITY, decimals=3, power=-6)

BASE_LABELS: dict[Kind, Text] = {
    Kind.FORCE: _("N"),
    Kind.MOMENT: _("N·mm"),
    Kind.AREA: SQUARE_MILLIMETRE.label,
    Kind.FLEXIBILITY: _("mm/N"),
}
"""What a substitution with factors of ten comes out in."""
