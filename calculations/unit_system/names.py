"""The named units, in Russian and English. Scales are in newtons, millimetres and seconds."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cache

from calculations import dimensions as of
from calculations.dimensions import Dimension
from calculations.formatting import ten_to
from calculations.units import NamedUnit

STANDARD_KILOGRAM_FORCE = 9.80665

_METRE, _INCH, _POUND = Fraction(1000), Fraction("25.4"), Fraction("4.4482216152605")
_POWER = of.MOMENT / of.TIME
_VOLTAGE = _POWER / of.CURRENT

_PREFIXES = (
    *(("E", "Э", 18), ("P", "П", 15), ("T", "Т", 12), ("G", "Г", 9), ("M", "М", 6), ("k", "к", 3), ("h", "г", 2)),
    *(("da", "да", 1), ("d", "д", -1), ("c", "с", -2), ("m", "м", -3), ("µ", "мк", -6), ("n", "н", -9)),
    *(("p", "п", -12), ("f", "ф", -15), ("a", "а", -18)),
)
_SI = (
    NamedUnit("m", "м", of.LENGTH, _METRE),
    NamedUnit("N", "Н", of.FORCE, Fraction(1)),
    NamedUnit("Pa", "Па", of.STRESS, 1 / _METRE**2),
    NamedUnit("g", "г", of.MASS, 1 / _METRE**2),
    NamedUnit("s", "с", of.TIME, Fraction(1)),
    NamedUnit("J", "Дж", of.MOMENT, _METRE),
    NamedUnit("W", "Вт", _POWER, _METRE),
    NamedUnit("Hz", "Гц", of.TIME**-1, Fraction(1)),
    NamedUnit("rad", "рад", of.NONE, Fraction(1)),
    NamedUnit("K", "К", of.TEMPERATURE, Fraction(1)),
    NamedUnit("A", "А", of.CURRENT, Fraction(1)),
    NamedUnit("V", "В", _VOLTAGE, _METRE),
    NamedUnit("Ω", "Ом", _VOLTAGE / of.CURRENT, _METRE),
    NamedUnit("C", "Кл", of.CURRENT * of.TIME, Fraction(1)),
    NamedUnit("F", "Ф", of.CURRENT * of.TIME / _VOLTAGE, 1 / _METRE),
    NamedUnit("Wb", "Вб", _VOLTAGE * of.TIME, _METRE),
    NamedUnit("mol", "моль", of.AMOUNT, Fraction(1)),
    NamedUnit("cd", "кд", of.LUMINOSITY, Fraction(1)),
    NamedUnit("L", "л", of.LENGTH**3, Fraction(10**6)),
)
PER_CENT = NamedUnit("%", "%", of.NONE, Fraction(1, 100))
DEGREE = NamedUnit("°", "°", of.NONE, Fraction(math.pi) / 180)
CELSIUS = NamedUnit("°C", "°C", of.TEMPERATURE, Fraction(1))
"""A step of one kelvin: formulas take it for a difference of temperatures."""
_OTHERS = (
    *(PER_CENT, DEGREE, CELSIUS),
    NamedUnit("‰", "‰", of.NONE, Fraction(1, 1000)),
    NamedUnit("pcs", "шт", of.NONE, Fraction(1)),
    NamedUnit("µε", "ЕОД", of.NONE, Fraction(1, 10**6)),
    *(NamedUnit(ten_to(power), ten_to(power), of.NONE, Fraction(10) ** power) for power in range(-12, 13) if power),
    *(NamedUnit(scale, scale, of.NONE, Fraction(1)) for scale in ("HB", "HV", "HRA", "HRB", "HRC")),
    NamedUnit("hp", "hp", _POWER, 550 * _POUND * 12 * _INCH),
    NamedUnit("PS", "л. с.", _POWER, Fraction("735.49875") * _METRE),
    NamedUnit("div", "дел", of.NONE, Fraction(1)),
    NamedUnit("rev", "об", of.NONE, Fraction(1)),
    NamedUnit("min", "мин", of.TIME, Fraction(60)),
    NamedUnit("h", "ч", of.TIME, Fraction(3600)),
    NamedUnit("t", "т", of.MASS, Fraction(1)),
    NamedUnit("lb", "фунт", of.MASS, Fraction("0.00045359237")),
    NamedUnit("bar", "бар", of.STRESS, Fraction(1, 10)),
    NamedUnit("in", "дюйм", of.LENGTH, _INCH),
    NamedUnit("ft", "фут", of.LENGTH, 12 * _INCH),
    NamedUnit("lbf", "lbf", of.FORCE, _POUND),
    NamedUnit("kip", "kip", of.FORCE, 1000 * _POUND),
    NamedUnit("psi", "psi", of.STRESS, _POUND / _INCH**2),
    NamedUnit("ksi", "ksi", of.STRESS, 1000 * _POUND / _INCH**2),
)
_ALSO_SPELLED = {
    "mm": "миллиметр миллиметра миллиметров millimetre millimetres millimeter millimeters",
    "cm": "сантиметр сантиметра сантиметров",
    "m": "метр метра метров metre metres meter meters",
    "µm": "μm um микрон",
    "N": "ньютон ньютона ньютонов newton newtons",
    "kN": "килоньютон килоньютона килоньютонов",
    "µε": "με microstrain еод",
    "kgf": "кГ",
    "t": "тонна тонны тонн tonne tonnes",
    "lb": "lbs",
    "kip": "kips",
    "in": "inch inches дюйма дюймов",
    "ft": "foot feet",
    "s": "sec сек",
    "L": "l",
    "mL": "ml",
    "Ω": "ohm Ohm",
    "°": "º ˚ deg degree degrees град градус градуса градусов",
    "°C": "℃ ºC",
    "rad": "radian radians радиан",
    "pcs": "pc piece pieces штук штуки штука",
    "div": "divisions деление деления делений",
}
_ANY_CASE = "mm cm m N kN Pa kPa MPa GPa kg kgf tf t J rad in ft lbf lb kip psi ksi pcs div min"
"""Units that nobody confuses with another, whatever their case."""
WEIGHTS = {"kg": "kgf", "t": "tf", "lb": "lbf"}
"""The force that is meant where a mass is written for one."""

# People switch keyboards in mid-word.
_LOOK_ALIKES = str.maketrans("ABCHKMOPTacekmopμ", "АВСНКМОРТасекморµ")


def _prefixed() -> Iterator[NamedUnit]:
    for unit in _SI:
        for english, russian, power in _PREFIXES:
            scale = unit.scale * Fraction(10) ** power
            yield NamedUnit(english + unit.english, russian + unit.russian, unit.dimension, scale)


def _weights(kilogram_force: float) -> Iterator[NamedUnit]:
    for english, russian, kilograms in (("gf", "гс", Fraction(1, 1000)), ("kgf", "кгс", 1), ("tf", "тс", 1000)):
        yield NamedUnit(english, russian, of.FORCE, Fraction(str(kilogram_force)) * kilograms)


class Catalogue:
    def __init__(self, kilogram_force: float) -> None:
        # Later ones win: "ft" is a foot, and "гс" no hectosecond.
        units = (*_prefixed(), *_SI, *_OTHERS, *_weights(kilogram_force))
        self._exact = {name: unit for unit in units for name in (unit.english, unit.russian)}
        self._exact |= {name: self._exact[main] for main, names in _ALSO_SPELLED.items() for name in names.split()}
        self._mixed = {name.translate(_LOOK_ALIKES): unit for name, unit in self._exact.items()}
        plain = {self._exact[name] for name in _ANY_CASE.split()}
        self._any_case = {
            _folded(name): unit for name, unit in self._exact.items() if unit in plain or len(name) > 3 or name == "deg"
        }
        self._any_case |= {_folded(name): self._exact[name] for name in ("kg", "кг")}

    def __getitem__(self, name: str) -> NamedUnit:
        return self._exact[name]

    def find(self, name: str, *, any_case: bool = False) -> NamedUnit | None:
        """With `any_case`, «мПа» is a megapascal."""
        loose = self._any_case.get(_folded(name))
        exact = self._exact.get(name) or self._mixed.get(name.translate(_LOOK_ALIKES))
        return (loose or exact) if any_case else (exact or loose)

    @property
    def usual_names(self) -> list[str]:
        return [name for main in _ANY_CASE.split() for name in (main, self._exact[main].russian)]

    def coherent(
        self, dimension: Dimension, force: str = "N", length: str = "mm"
    ) -> list[tuple[NamedUnit, of.Exponent]]:
        """The unit of this dimension that needs no factor beside these units of force and length."""
        stress = {("N", "mm"): "MPa", ("N", "m"): "Pa", ("lbf", "in"): "psi", ("kip", "in"): "ksi"}.get((force, length))
        if dimension == of.STRESS and stress:
            return [(self[stress], 1)]
        bases = (force, length, "s", "K", "A", "mol", "cd")
        return [(self[name], power) for name, power in zip(bases, dimension.powers, strict=True) if power]


def _folded(name: str) -> str:
    return name.translate(_LOOK_ALIKES).casefold().translate(_LOOK_ALIKES)


@cache
def catalogue(kilogram_force: float = STANDARD_KILOGRAM_FORCE) -> Catalogue:
    return Catalogue(kilogram_force)
