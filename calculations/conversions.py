"""The factors that a substitution needs, so that its numbers can stand in their own units."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from calculations.expressions import (
    TRIGONOMETRY,
    Constant,
    Expression,
    Function,
    Lookup,
    Operation,
    Power,
    Quantity,
    Raised,
    Sum,
)
from calculations.formatting import decimals_of, significant, ten_to
from calculations.text import Text
from calculations.unit_system.algebra import DEGREES, composed
from calculations.unit_system.names import catalogue
from calculations.units import BASE_LABELS, Kind, Unit

FACTOR_DIGITS = 6
_SYSTEMS = (
    *(("N", "mm"), ("N", "m"), ("kN", "m"), ("kN", "cm"), ("kN", "mm"), ("N", "cm")),
    *(("kgf", "cm"), ("kgf", "mm"), ("kgf", "m"), ("tf", "m"), ("tf", "cm")),
    *(("lbf", "in"), ("kip", "in"), ("kip", "ft"), ("lbf", "ft")),
)
_USUAL_SYSTEMS = 2


@dataclass(frozen=True, eq=False)
class Numeral(Expression):
    """A number as it is printed, with its factor."""

    value: float
    text: str

    def evaluate(self, lookup: Lookup) -> float:
        return self.value


def _power_of(factor: float) -> int | None:
    power = round(math.log10(factor))
    return power if math.isclose(factor, 10.0**power, rel_tol=1e-11) else None


def _written(factor: float, extra: int) -> tuple[str, float]:
    """A factor with its sign, such as "·10³" or "/12", and what that is worth."""
    if (power := _power_of(factor)) is not None:
        return f"·{ten_to(power)}" if power else "", 10.0**power
    for text, value in (("·π/180", DEGREES.scale), ("·180/π", 1 / DEGREES.scale)):
        if math.isclose(factor, value):
            return text, value
    digits = min(FACTOR_DIGITS + extra, 14)
    times, over = (float(f"{value:.{digits}g}") for value in (factor, 1 / factor))
    if factor < 1 and over < 1e5 and decimals_of(over, digits) < decimals_of(times, digits):
        return f"/{significant(over, digits)}", 1 / over
    return f"·{significant(times, digits)}", times


def _is_in_degrees(unit: Unit) -> bool:
    return unit.kind is Kind.ANGLE and unit.factor != 1


@dataclass(frozen=True)
class Conversion:
    factor_of: Callable[[Unit], float] | None = None
    closing: float = 1
    """Multiplies the whole, as 100 does for a percentage."""
    shift: int = 0
    """The arithmetic gives the result times ten to this power, in the unit of `raw_label`."""
    raw_label: Text = ""

    @property
    def is_needed(self) -> bool:
        return self.factor_of is not None or self.closing != 1

    def applied(self, formula: Expression, printed: Mapping[Quantity, tuple[str, float]], extra: int) -> Expression:
        def substituted(node: Expression, is_angle: bool) -> Expression:
            if not isinstance(node, Quantity):
                inside = node.name in TRIGONOMETRY if isinstance(node, Function) else is_angle
                return node.with_operands(lambda operand: substituted(operand, inside))
            text, value = printed[node]
            if is_angle and _is_in_degrees(node.unit):
                return Numeral(value * node.unit.scale, f"{text}°")
            written, factor = _written(self.factor_of(node.unit), extra) if self.factor_of else ("", 1)
            return Numeral(value * factor, text + written)

        arithmetic = substituted(formula, is_angle=False)
        if self.closing == 1:
            return arithmetic
        written, factor = ("·100", 100) if math.isclose(self.closing, 100) else _written(self.closing, extra)
        return Operation(written[0], arithmetic, Numeral(factor if written[0] == "·" else 1 / factor, written[1:]))


def _bare_scale(node: Expression, is_angle: bool = False) -> float:
    """What one is worth when the formula is worked with no factors. NaN if unlike units meet in it."""
    if isinstance(node, Quantity):
        return 1 if is_angle and _is_in_degrees(node.unit) else node.unit.scale
    inside = node.name in TRIGONOMETRY if isinstance(node, Function) else is_angle
    scales = [_bare_scale(operand, inside) for operand in node.operands]
    match node:
        case Operation(sign="·"):
            return scales[0] * scales[1]
        case Operation(sign="/"):
            return scales[0] / scales[1]
        case Power():
            return scales[0] ** node.exponent
        case Raised() if not any(node.exponent.quantities()):
            return math.pow(scales[0], node.exponent.evaluate(lambda quantity: quantity.value))
        case Function(name="sqrt"):
            return math.sqrt(scales[0])
        case Operation() | Sum() | Function(name="min" | "max" | "abs"):
            pairs = zip(node.operands, scales, strict=True)
            scales = [scale for term, scale in pairs if not (isinstance(term, Constant) and not term.value)] or [1]
        case _:
            scales.append(1)
    return scales[0] if all(math.isclose(scale, scales[0]) for scale in scales) else math.nan


def _needs_no_factors(formula: Expression, scale: float) -> bool:
    try:
        return math.isclose(_bare_scale(formula), scale)
    except (ArithmeticError, ValueError):
        return False


def in_base_units(formula: Expression, unit: Unit) -> Conversion:
    """As the course does it: in newtons and millimetres."""
    if _needs_no_factors(formula, unit.scale):
        return Conversion()
    if unit.factor != 1 or unit.kind not in BASE_LABELS:
        return Conversion(lambda each: each.scale, 1 / unit.scale)
    return Conversion(lambda each: each.scale, shift=unit.power, raw_label=BASE_LABELS[unit.kind])


def with_fewest_factors(formula: Expression, unit: Unit, kilogram_force: float) -> Conversion:
    """In whichever units of force and length suit this formula best."""
    if _needs_no_factors(formula, unit.scale):
        return Conversion()
    if not unit.dimension and _needs_no_factors(formula, 1):
        return Conversion(closing=1 / unit.scale)
    units = [unit, *(quantity.unit for quantity in dict.fromkeys(formula.quantities()))]
    _cost, force, length, factors = min(_costs(units, kilogram_force), key=lambda each: each[0])
    shift = _power_of(factors[unit])
    if shift is None or not unit.dimension or any(unit.dimension.powers[2:]):
        return Conversion(factors.__getitem__, 1 if shift == 0 else 1 / factors[unit])
    raw = composed(tuple(catalogue(kilogram_force).coherent(unit.dimension, force, length)))
    return Conversion(factors.__getitem__, shift=shift, raw_label=raw.label)


def _costs(units: list[Unit], kilogram_force: float) -> Iterator[tuple[float, str, str, dict[Unit, float]]]:
    names = catalogue(kilogram_force)
    for place, (force, length) in enumerate(_SYSTEMS):
        newtons, millimetres = float(names[force].scale), float(names[length].scale)
        try:
            factors = {
                each: each.scale / newtons ** each.dimension.powers[0] / millimetres ** each.dimension.powers[1]
                for each in set(units)
            }
            powers = [_power_of(factors[each]) for each in units]
        except (ArithmeticError, ValueError):
            continue
        cost = sum(3 if power is None else bool(power) for power in powers)
        yield cost + 1.2 * (place >= _USUAL_SYSTEMS), force, length, factors
