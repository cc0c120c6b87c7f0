"""The true sizes of a specimen, and how far a measurement may be from them."""

import hashlib
import math
from collections.abc import Mapping
from typing import Any

from calculations.column_inputs import ColumnInput
from calculations.inputs import Input, NumberInput
from calculations.problem import Problem
from calculations.tolerance import NOISE, at_most
from calculations.units import Kind

USUAL_TOLERANCE = 1.0
"""Percent of the true size."""
CALIPER_STEP, RULER_STEP = 0.1, 0.5
"""The least error that is allowed with each, in millimetres."""
CALIPER_REACH = 150
SCATTER = 1.5
"""Percent by which a student's specimen may differ from the nominal sizes."""


def _in_millimetres(item: Input) -> bool:
    return item.unit.kind is Kind.LENGTH and item.unit.scale == 1


def allowed_error(
    item: NumberInput, true: float, percent: float = USUAL_TOLERANCE, finest: float = CALIPER_STEP
) -> float:
    """Counts are exact, and no size in millimetres is asked for more finely than its instrument reads."""
    return 0 if item.whole else max(finest if _in_millimetres(item) else 0, abs(true) * percent / 100)


def measured_well(item: Input, measured: object, true: object, percent: float, finest: float) -> bool:
    if isinstance(item, ColumnInput) and isinstance(measured, tuple) and isinstance(true, tuple):
        if len(set(true)) == 1:
            # One true size, however many times it was read.
            return all(
                measured_well(item.cell, each, true[0], percent, finest) for each in measured if each is not None
            )
        pairs = zip(measured, true, strict=False)
        return len(measured) == len(true) and all(measured_well(item.cell, *pair, percent, finest) for pair in pairs)
    if isinstance(item, NumberInput) and isinstance(measured, int | float) and isinstance(true, int | float):
        return at_most(abs(measured - true), allowed_error(item, true, percent, finest))
    return measured == true


def needs_ruler(size: float) -> bool:
    return size > CALIPER_REACH


def scattered(problem: Problem, values: Mapping[str, Any], seed: str, vernier: float) -> dict[str, float]:
    """Sizes a little off the nominal ones, each on a division of its instrument. A seed always gives the same."""
    sizes = {}
    for item in problem.measured:
        if isinstance(item, NumberInput) and _in_millimetres(item) and (nominal := values[item.key] or 0) > 0:
            step = 1 if needs_ruler(nominal) else vernier
            reach = math.floor(nominal * SCATTER / 100 / step + NOISE)
            # A hash, as `random` may draw differently in a later Python.
            draw = int.from_bytes(hashlib.sha256(f"{seed}/{item.key}".encode()).digest()[:4])
            sizes[item.key] = round(nominal + (draw % (2 * reach + 1) - reach) * step, 6)
    return sizes if problem.read(problem.dump({**values, **sizes})).ok else {}
