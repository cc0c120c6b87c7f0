"""Conversions that teachers write from habit. Units are converted anyway, so these would count twice."""

import math

from calculations.handouts.formulas import tree
from calculations.unit_system.algebra import DEGREES, HUNDREDTHS
from calculations.units import Kind, Unit

_Factor = tuple[str, float]
_INTO: dict[float, tuple[_Factor, ...]] = {
    HUNDREDTHS.scale: (("·", 100),),
    DEGREES.scale: (("·", 180), ("/", math.pi)),
}
_OUT_OF: dict[float, tuple[_Factor, ...]] = {
    HUNDREDTHS.scale: (("/", 100),),
    DEGREES.scale: (("·", math.pi), ("/", 180)),
}


def is_in(node: tree.Node, unit: Unit) -> bool:
    return node.unit.parts == unit.parts


def _without(node: tree.Factors, unwanted: tuple[_Factor, ...]) -> None:
    kept = list(zip(node.signs, node.operands, strict=True))
    for sign, value in unwanted:
        found = [
            each for each in kept if each[0] == sign and isinstance(each[1], tree.Number) and each[1].value == value
        ]
        if not found:
            return
        kept.remove(found[0])
    if not kept or kept[0][0] == "/":
        kept.insert(0, ("·", tree.Number(1)))
    node.signs, node.operands = "".join(sign for sign, _factor in kept), [factor for _sign, factor in kept]


def _flatten(node: tree.Factors) -> None:
    """(180/π)·x is 180/π·x."""
    pairs: list[tuple[str, tree.Node]] = []
    for sign, factor in zip(node.signs, node.operands, strict=True):
        is_constant = isinstance(factor, tree.Factors) and all(
            isinstance(each, tree.Number) for each in factor.operands
        )
        if sign == "·" and is_constant and isinstance(factor, tree.Factors) and math.pi in _values(factor):
            pairs += zip(factor.signs, factor.operands, strict=True) if 180 in _values(factor) else [(sign, factor)]
        else:
            pairs.append((sign, factor))
    node.signs, node.operands = "".join(sign for sign, _factor in pairs), [factor for _sign, factor in pairs]


def _values(node: tree.Node) -> list[float]:
    return [each.value for each in node.operands if isinstance(each, tree.Number)]


def drop_closing_conversion(formula: tree.Node, unit: Unit) -> None:
    """The ·100 of a result in per cent, and the ·180/π of one in degrees."""
    inner = (
        formula.operands[0] if isinstance(formula, tree.Call) and formula.name in (*tree.ROUNDINGS, "abs") else formula
    )
    if isinstance(inner, tree.Factors) and unit.parts in (HUNDREDTHS.parts, DEGREES.parts):
        _flatten(inner)
        _without(inner, _INTO[unit.scale])


def drop_opening_conversion(node: tree.Factors) -> None:
    """The /100 beside a percentage, and the ·π/180 beside degrees."""
    for unit in (HUNDREDTHS, DEGREES):
        if any(sign == "·" and is_in(each, unit) for sign, each in zip(node.signs, node.operands, strict=True)):
            _flatten(node)
            _without(node, _OUT_OF[unit.scale])


def converting_factors(node: tree.Factors) -> tuple[float, ...]:
    """Those that may be meant in earnest, so they are only warned of: 1000, or the 30 of π·n/30 for n in rev/min."""
    has_minutes = any(part.english == "min" for each in node.operands for part, _power in each.unit.parts)
    return (1e3, 1e6, 1e9, 1e-3, 1e-6, 1e-9, *((30, 60, 9.55, 9549, 9550) if has_minutes else ()))


def adopt_unit(nodes: list[tree.Node], *, compared: bool) -> None:
    """The 5 of δ ≤ 5 is 5 % if δ is in per cent, and the 90 of 90 − α is 90°. A small number is a ratio or radians."""
    for number in (each for each in nodes if isinstance(each, tree.Number) and not (each.unit.parts or each.name)):
        if any(is_in(each, HUNDREDTHS) for each in nodes) and (number.value > 1 if compared else number.value == 100):
            number.unit = HUNDREDTHS
        elif any(is_in(each, DEGREES) for each in nodes) and number.value > 2 * math.pi:
            number.unit = DEGREES


def restated_factors(formula: tree.Factors, unit: Unit) -> set[float]:
    """Those that do by hand just what the units call for: the 10 from kN/cm² to MPa, or 57.3 for degrees."""
    needed = formula.unit.scale / unit.scale
    found = {57.3, 57.29, 57.296, 180.0} if DEGREES.parts[0] in unit.parts else set()
    for sign, factor in zip(formula.signs, formula.operands, strict=True):
        if isinstance(factor, tree.Number) and factor.value > 0 and not 0.12 < needed < 9:
            worth = factor.value if sign == "·" else 1 / factor.value
            found |= {factor.value} if math.isclose(worth, needed, rel_tol=0.025) else set()
    return found


def lacks_full_turn(formula: tree.Node, unit: Unit) -> bool:
    """ω = n and M = N/n, with n in turns a minute."""
    is_turning = any(part.english == "rev" for part, _power in formula.unit.parts)
    needs_radians = unit.kind is Kind.MOMENT or any(part.english == "rad" for part, _power in unit.parts)
    has_pi = any(isinstance(each, tree.Number) and each.name for each in formula.walk())
    return is_turning and needs_radians and not has_pi
