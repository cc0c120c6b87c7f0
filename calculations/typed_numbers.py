"""Reads a number as people type and paste it."""

import math
import re
import unicodedata
from decimal import Decimal

from django.utils.translation import gettext as _

from calculations.typed_units import KIND_NAMES, find_unit
from calculations.units import Kind, Unit

MAX_LENGTH = 100

_SUPERSCRIPTS = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SIGNS = str.maketrans(dict.fromkeys("−–—‒‐‑", "-") | {"’": "'"})
_NUMBER = re.compile(
    r"""
    (?P<diameter>[Ø⌀∅Ф]\ ?)?
    (?P<sign>[-+])?\ ?
    (?:
        10\ ?\^\ ?\(?(?P<bare_power>[-+]?\d{1,3})\)?
      | (?P<digits>[.,]?\d(?:[\d.,'\ ]*\d)?)[.,]?
        (?:\ ?(?:[eе]|[·⋅∙•*×xх]\ ?10\ ?(?:\^|\*\*)\ ?)\(?(?P<power>[-+]?\d{1,3})\)?)?
    )
    \ ?(?P<unit>(?:[^\W\d]|%).*)?
    """,
    re.VERBOSE | re.IGNORECASE,
)
# Groups must be of three digits, so that two numbers in one field are never glued together.
_DIGIT_FORMS = (
    re.compile(r"(?P<whole>\d*|\d{1,3}(?:[ ']\d{3})+)(?: ?[.,] ?(?P<fraction>\d+|(?:\d{3} )+\d{1,3}))?"),
    re.compile(r"(?P<whole>[1-9]\d{0,2}(?:,\d{3})+)\.(?P<fraction>\d+)"),
    re.compile(r"(?P<whole>[1-9]\d{0,2}(?:\.\d{3})+),(?P<fraction>\d+)"),
)


class InputError(ValueError):
    """What was typed cannot be used; the message tells the user why."""


def clean(typed: object) -> str:
    """Drops invisible marks and evens out spaces, signs and letter forms."""
    # NFKC alone would turn 10² into 102.
    text = _SUPERSCRIPTS.sub(lambda match: "^" + match[0], "" if typed is None else str(typed))
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    visible = (char for char in text if char.isspace() or unicodedata.category(char) not in {"Cf", "Cc", "Cs", "Mn"})
    return " ".join("".join(visible).split())


def read_number(typed: object, unit: Unit) -> float:
    """The value in `unit`, which is also the unit of a bare number."""
    text = clean(typed)
    if len(text) > MAX_LENGTH:
        raise InputError(_("This is too long for a number."))
    match = _NUMBER.fullmatch(text)
    if not match:
        raise InputError(_("“%(text)s” is not a number.") % {"text": text})
    if match["diameter"] and unit.kind is not Kind.LENGTH:
        raise InputError(_("The sign Ø marks a diameter, but this field takes %(kind)s.") % _kind(unit))
    power = int(match["power"] or match["bare_power"] or 0) + _conversion(match["unit"], unit)
    # Decimal keeps 0.07 m from becoming 70.00000000000001 mm.
    value = float(_digits(match["digits"] or "1").scaleb(power))
    if not math.isfinite(value):
        raise InputError(_("This number is too large."))
    return -value if match["sign"] == "-" and value else value


def _digits(text: str) -> Decimal:
    for form in _DIGIT_FORMS:
        if match := form.fullmatch(text):
            whole, fraction = (re.sub(r"\D", "", part or "0") for part in (match["whole"], match["fraction"]))
            return Decimal(f"{whole}.{fraction}")
    raise InputError(_("“%(text)s” is not one number: check its commas, points and spaces.") % {"text": text})


def _conversion(spelling: str | None, unit: Unit) -> int:
    if not spelling:
        return 0
    found = find_unit(spelling)
    if found is None:
        raise InputError(_("“%(text)s” is not a known unit.") % {"text": spelling})
    kind, power = found
    if kind is not unit.kind:
        names = {"text": spelling, "typed_kind": KIND_NAMES[kind]} | _kind(unit)
        raise InputError(_("“%(text)s” marks %(typed_kind)s, but this field takes %(kind)s.") % names)
    return power - unit.power


def _kind(unit: Unit) -> dict[str, str]:
    return {"kind": str(KIND_NAMES[unit.kind])}
