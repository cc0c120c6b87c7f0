"""Units. Formulas are evaluated in newtons and millimetres, so a stress comes out in megapascals."""

from dataclasses import dataclass
from enum import Enum, auto

from django.utils.translation import gettext_lazy as _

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


@dataclass(frozen=True, eq=False)
class Unit:
    label: Text
    kind: Kind
    decimals: int
    """How many decimals a calculated value is usually printed with."""
    power: int = 0
    """One of this unit is ten to this power in newtons and millimetres."""

    @property
    def scale(self) -> float:
        return 10.0**self.power

    def after(self, number: str) -> str:
        return f"{number}{NBSP}{self.label}" if self.label else number


RATIO = Unit("", Kind.NUMBER, decimals=2)
COUNT = Unit("", Kind.COUNT, decimals=2)
PERCENT = Unit("%", Kind.PERCENT, decimals=1)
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
