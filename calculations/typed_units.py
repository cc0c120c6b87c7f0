"""The built-in problems' units as people spell them, in any case. `unit_system` reads all others."""

import re

from django.utils.translation import gettext_lazy as _

from calculations.text import Text
from calculations.units import Kind

# Each spelling's power of ten in newtons and millimetres. The course takes 1 kgf as 10 N.
_SPELLINGS: dict[Kind, dict[int, str]] = {
    Kind.COUNT: {0: "шт штук штуки штука pcs pc pieces piece заклёпок заклёпки заклёпка rivets rivet"},
    Kind.PERCENT: {0: "%"},
    Kind.LENGTH: {
        0: "мм mm миллиметр миллиметра миллиметров millimetre millimetres millimeter millimeters",
        1: "см cm сантиметр сантиметра сантиметров",
        2: "дм dm",
        3: "м m метр метра метров",
    },
    Kind.AREA: {0: "мм2 mm2 квмм", 2: "см2 cm2 квсм", 6: "м2 m2 квм"},
    Kind.FORCE: {
        0: "Н N ньютон ньютона ньютонов newton newtons",
        1: "кг кгс kg kgf даН daN",
        3: "кН kN килоньютон килоньютона килоньютонов",
        4: "т тс t tf тонна тонны тонн tonne tonnes",
        6: "МН MN",
    },
    Kind.STRESS: {
        -6: "Па Pa Н/м2 N/m2",
        -3: "кПа kPa кН/м2 kN/m2",
        -1: "кг/см2 кгс/см2 kg/cm2 kgf/cm2",
        -2: "Н/см2 N/cm2",
        0: "МПа MPa Н/мм2 N/mm2 МН/м2 MN/m2",
        1: "кг/мм2 кгс/мм2 kg/mm2 kgf/mm2 кН/см2 kN/cm2",
        2: "т/см2 тс/см2 t/cm2",
        3: "ГПа GPa кН/мм2 kN/mm2",
    },
    Kind.MOMENT: {0: "Нмм Nmm", 3: "Нм Nm кНмм kNmm", 4: "кНсм kNcm кгсм kgfm", 6: "кНм kNm", 7: "тм тсм tm"},
}

KIND_NAMES: dict[Kind, Text] = {
    Kind.NUMBER: _("a number with no unit"),
    Kind.COUNT: _("a number of pieces"),
    Kind.PERCENT: _("a percentage"),
    Kind.LENGTH: _("a length"),
    Kind.AREA: _("an area"),
    Kind.FORCE: _("a force"),
    Kind.STRESS: _("a stress"),
    Kind.MOMENT: _("a moment"),
    Kind.ANGLE: _("an angle"),
}

# People switch keyboards in mid-word, so letters that look alike count as one.
_LOOK_ALIKES = str.maketrans("hkmcatpё", "нкмсатре")


def _skeleton(spelling: str) -> str:
    return re.sub(r"[\s.^·⋅∙•*×-]", "", spelling).casefold().translate(_LOOK_ALIKES)


_UNITS = {
    _skeleton(spelling): (kind, power)
    for kind, by_power in _SPELLINGS.items()
    for power, spellings in by_power.items()
    for spelling in spellings.split()
}


def find_unit(spelling: str) -> tuple[Kind, int] | None:
    """The kind of a typed unit and its power of ten in newtons and millimetres."""
    return _UNITS.get(_skeleton(spelling))
