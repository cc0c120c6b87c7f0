"""Reads a number as people type and paste it."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal
from itertools import product

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from calculations.formatting import format_number
from calculations.remembering import for_short_texts
from calculations.typed_units import KIND_NAMES, find_unit
from calculations.unit_system.names import CELSIUS
from calculations.unit_system.reading import UnknownUnit, read_unit
from calculations.units import Kind, Unit

MAX_LENGTH = 100

_SUPERSCRIPTS = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SIGNS = str.maketrans(dict.fromkeys("−–—‒‐‑", "-") | {"’": "'"})
_DEGREES = str.maketrans("º˚", "°°")
_NUMBER = re.compile(
    r"""
    (?P<diameter>[Ø⌀∅Ф]\ ?)?
    (?P<sign>[-+])?\ ?
    (?:
        10\ ?\^\ ?\(?(?P<bare_power>[-+]?\d{1,3})\)?
      | (?P<digits>[.,]?\d(?:[\d.,'\ ]*\d)?)[.,]?
        (?:\ ?(?:[eе]|[·⋅∙•*×xх]\ ?10\ ?(?:\^|\*\*)\ ?)\(?(?P<power>[-+]?\d{1,3})\)?)?
    )
    \ ?(?P<unit>(?:[^\W\d]|[%‰°]|(?<=\ )1/).*)?
    """,
    re.VERBOSE | re.IGNORECASE,
)
# Groups must be of three digits, so that two numbers in one field are never glued together.
_DIGIT_FORMS = (
    re.compile(r"(?P<whole>\d*|\d{1,3}(?:[ ']\d{3})+)(?: ?[.,] ?(?P<fraction>\d+|(?:\d{3} )+\d{1,3}))?"),
    re.compile(r"(?P<whole>[1-9]\d{0,2}(?:,\d{3})+)\.(?P<fraction>\d+)"),
    re.compile(r"(?P<whole>[1-9]\d{0,2}(?:\.\d{3})+),(?P<fraction>\d+)"),
)
_UNIT = re.compile(r"(?<=\d) ?((?![eе][-+]?\d)[^\W\d]\D*[23]?)$")
_EITHER_COMMA = re.compile(r"[1-9]\d{0,2},\d{3}")
RANGE_MARK = re.compile(r" ?(?:\.{2,}|÷) ?| (?:до|to) |(?<=[^\s^(eеE.÷-])(?<! до)(?<! to) ?- ?(?=-?\d)")


class InputError(ValueError):
    """What was typed cannot be used; the message tells the user why."""


def clean(typed: object) -> str:
    """Drops invisible marks and evens out spaces, signs and letter forms."""
    return _clean("" if typed is None else str(typed))


@for_short_texts
def _clean(typed: str) -> str:
    # NFKC alone would turn 10² into 102.
    text = _SUPERSCRIPTS.sub(lambda match: "^" + match[0], typed)
    text = unicodedata.normalize("NFKC", text.translate(_DEGREES)).translate(_SIGNS)
    visible = (char for char in text if char.isspace() or unicodedata.category(char) not in {"Cf", "Cc", "Cs", "Mn"})
    return " ".join("".join(visible).split())


def range_ends(text: str) -> list[str]:
    """Of a clean text such as `10…20` or «от 10 до 20». Any other gives one piece, or more than two."""
    return RANGE_MARK.split(re.sub(r"^(?:от|from) ", "", text))


def read_number(typed: object, unit: Unit) -> float:
    """The value in `unit`, which is also the unit of a bare number."""
    text = clean(typed)
    if len(text) > MAX_LENGTH:
        raise InputError(_("This is too long for a number."))
    match = _NUMBER.fullmatch(text)
    if not match and (flattened := re.fullmatch(r"([-\d.,]+) ?[·*×xх] ?10(-?\d{1,2})", text)):
        names = {"text": text, "meant": f"{flattened[1]}·10^{flattened[2]}"}
        raise InputError(_("“%(text)s” is not a number. For a power of ten, write %(meant)s.") % names)
    if not match:
        raise InputError(_("“%(text)s” is not a number.") % {"text": text})
    if match["diameter"] and unit.kind is not Kind.LENGTH:
        raise InputError(_("The sign Ø marks a diameter, but this field takes %(kind)s.") % _kind(unit))
    shift, factor = _conversion(match["unit"], unit)
    power = int(match["power"] or match["bare_power"] or 0) + shift
    # Decimal keeps 0.07 m from becoming 70.00000000000001 mm.
    value = float(_digits(match["digits"] or "1").scaleb(power))
    if factor != 1:
        value = float(f"{value * factor:.12g}")
    if not math.isfinite(value):
        raise InputError(_("This number is too large."))
    return -value if match["sign"] == "-" and value else value


def split_readings(typed: object) -> list[object]:
    """A unit after the last reading alone is that of them all."""
    if isinstance(typed, list | tuple):
        return list(typed) if len(typed) > 1 else [typed]
    if not isinstance(typed, str) or ";" not in typed:
        return [typed]
    parts = [part for part in map(clean, typed.split(";")) if part] or [typed]
    if (unit := _UNIT.search(parts[-1])) and all(re.fullmatch(r"[-\d., ]+", part) for part in parts[:-1]):
        return [*(f"{part} {unit[1]}" for part in parts[:-1]), parts[-1]]
    return list(parts)


def question_commas(entries: Iterable[object], unit: Unit) -> str:
    """Asks about the first number whose comma may part thousands, as it does in English and never in Russian."""
    if not (get_language() or "").startswith("en"):
        return ""
    for text in map(clean, entries):
        match = _NUMBER.fullmatch(text) if "," in text and len(text) <= MAX_LENGTH else None
        if match and _EITHER_COMMA.fullmatch(match["digits"] or ""):
            with suppress(InputError):
                names = {
                    "text": text,
                    "value": unit.after(format_number(read_number(text, unit))),
                    "whole": text.replace(",", "", 1),
                    "fraction": text.replace(",", ".", 1),
                }
                question = _(
                    "“%(text)s” was read as %(value)s. Did you mean %(whole)s? "
                    "If so, leave the comma out; if not, write %(fraction)s."
                )
                return question % names
    return ""


def _digits(text: str) -> Decimal:
    for form in _DIGIT_FORMS:
        if match := form.fullmatch(text):
            whole, fraction = (re.sub(r"\D", "", part or "0") for part in (match["whole"], match["fraction"]))
            return Decimal(f"{whole}.{fraction}")
    raise InputError(_("“%(text)s” is not one number: check its commas, points and spaces.") % {"text": text})


def _conversion(spelling: str | None, unit: Unit) -> tuple[int, float]:
    """The power of ten and the factor that turn the typed unit into `unit`."""
    if not spelling:
        return 0, 1
    # A built-in problem's field takes its usual spellings in any case, so «мн» is a meganewton there.
    usual = find_unit(spelling)
    if usual and not unit.parts and usual[0] is unit.kind:
        return usual[1] - unit.power, 1
    readings = list(_readings(spelling, unit))
    for typed in readings:
        if _converts(typed, unit):
            return typed.power - unit.power, typed.factor / unit.factor
    if not (usual or readings):
        raise InputError(_("“%(text)s” is not a known unit.") % {"text": spelling})
    kind = usual[0] if usual else readings[0].kind
    if kind not in KIND_NAMES:
        raise InputError(
            _("“%(text)s” does not suit this field: it takes %(kind)s.") % {"text": spelling, **_kind(unit)}
        )
    names = {"text": spelling, "typed_kind": KIND_NAMES[kind]} | _kind(unit)
    raise InputError(_("“%(text)s” marks %(typed_kind)s, but this field takes %(kind)s.") % names)


def _readings(spelling: str, unit: Unit) -> Iterator[Unit]:
    for any_case, weights in product((False, True), repeat=2):
        with suppress(UnknownUnit):
            yield read_unit(spelling, unit.kilogram_force, weights=weights, any_case=any_case)


def _converts(typed: Unit, unit: Unit) -> bool:
    if typed.dimension != unit.dimension or (typed.parts == ((CELSIUS, 1),)) != (unit.parts == ((CELSIUS, 1),)):
        return False
    return typed.kind is unit.kind or (typed.kind, unit.kind) == (Kind.PERCENT, Kind.NUMBER)


def _kind(unit: Unit) -> dict[str, str]:
    name = KIND_NAMES.get(unit.kind) or _("a value in %(unit)s") % {"unit": unit.label}
    return {"kind": str(name)}
