"""Inputs that most problems have. A problem adjusts one with `dataclasses.replace`."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from calculations.common.sizes import RIVET_DIAMETERS, SHEET_THICKNESSES
from calculations.inputs import NumberInput
from calculations.text import Text
from calculations.units import COUNT, KILONEWTON, MEGAPASCAL, MILLIMETRE


def length(key: str, label: Text, symbol: Text, usual: tuple[float, float], high: float = 10_000) -> NumberInput:
    return NumberInput(key=key, label=label, symbol=symbol, unit=MILLIMETRE, low=0.1, high=high, usual=usual)


def thickness(key: str, label: Text, symbol: Text, usual: tuple[float, float] = (3, 29)) -> NumberInput:
    return replace(length(key, label, symbol, usual, high=400), sizes=SHEET_THICKNESSES)


def stress(key: str, label: Text, symbol: Text, usual: tuple[float, float]) -> NumberInput:
    return NumberInput(key=key, label=label, symbol=symbol, unit=MEGAPASCAL, low=1, high=5000, usual=usual)


def measured(*inputs: NumberInput) -> tuple[NumberInput, ...]:
    return tuple(replace(item, measured=True) for item in inputs)


FORCE = NumberInput(
    key="force", label=_("Tensile force"), symbol="F", unit=KILONEWTON, low=0.01, high=20_000, usual=(80, 2500)
)
DIAMETER = NumberInput(
    key="d",
    label=_("Rivet diameter"),
    symbol="d",
    unit=MILLIMETRE,
    low=1,
    high=400,
    usual=(8, 36),
    sizes=RIVET_DIAMETERS,
)
RIVET_COUNT = NumberInput(key="n", label=_("Number of rivets"), symbol="n", unit=COUNT, low=1, high=500, usual=(2, 60))
HOLES = NumberInput(key="holes", label=_("Holes in one cross-section"), symbol="k", unit=COUNT, low=1, high=10)
PITCH = length("pitch", _("Rivet pitch"), "t", usual=(25, 220), high=2000)
ALLOW_TENSION = stress("allow_tension", _("Allowable tensile stress"), _("[σ_{t}]"), usual=(60, 400))
ALLOW_SHEAR = stress("allow_shear", _("Allowable shear stress"), _("[τ_{s}]"), usual=(40, 300))
ALLOW_BEARING = stress("allow_bearing", _("Allowable bearing stress"), _("[σ_{b}]"), usual=(100, 700))
ALLOW_PLATE_SHEAR = stress("allow_plate_shear", _("Allowable shear stress of the sheet"), _("[τ_{e}]"), usual=(40, 300))
