"""The factors by which a value comes out wrong when its unit is mistaken."""

import math
from collections.abc import Iterable
from functools import lru_cache
from itertools import product

from calculations import dimensions, slips
from calculations.slips import Slip
from calculations.unit_system.names import catalogue
from calculations.units import Kind, Unit

Systems = frozenset[tuple[float, float]]
"""Units of force and length that a student may work in, as their scales."""

_DEGREE = math.pi / 180
_KIN = (
    ({"in", "ft", "lbf", "kip", "psi", "ksi"}, ("lbf", "kip"), ("in", "ft")),
    ({"gf", "kgf", "tf"}, ("kgf", "tf"), ()),
)


def systems_of(units: Iterable[Unit]) -> Systems:
    """The usual metric ones, and those that these units belong to."""
    forces, lengths = {1.0, 1000.0}, {1.0, 10.0, 1000.0}
    for unit in set(units):
        names = catalogue(unit.kilogram_force)
        for members, own_forces, own_lengths in _KIN:
            if any(part.english in members for part, _power in unit.parts):
                forces |= {float(names[name].scale) for name in own_forces}
                lengths |= {float(names[name].scale) for name in own_lengths}
    return frozenset(product(forces, lengths))


def slip_of(unit: Unit) -> Slip:
    if unit.kind is Kind.ANGLE and (unit.scale == 1 or math.isclose(unit.scale, _DEGREE)):
        return slips.DEGREES
    return slips.PER_CENT if unit.kind is Kind.PERCENT else slips.UNCONVERTED


@lru_cache(maxsize=1024)
def other_scales(unit: Unit, systems: Systems) -> tuple[tuple[Slip, float], ...]:
    """The units that this one may be taken for, each as a multiple of it."""
    if unit.dimension:
        force, length = (float(power) for power in unit.dimension.powers[:2])
        # The scales of absurdly high powers would overflow.
        usable = systems if abs(force) + abs(length) <= 24 else ()
        scales = {one**force * other**length for one, other in usable}
        if unit.dimension != dimensions.TEMPERATURE:
            scales |= {unit.scale * 1000, unit.scale / 1000}
        if time := unit.dimension.powers[2] if not (force or length) else 0:
            scales |= {60.0 ** float(time)}
    else:
        scales = {1.0, _DEGREE} if unit.kind is Kind.ANGLE else {1.0}
    ratios = {float(f"{scale / unit.scale:.12g}") for scale in scales} - {1.0, 0.0}
    return tuple((slip_of(unit), ratio) for ratio in sorted(ratios))
