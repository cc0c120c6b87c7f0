"""How far a measurement may be from the true size."""

from calculations.inputs import Input, NumberInput
from calculations.tolerance import at_most

USUAL_TOLERANCE = 1.0
"""Percent of the true size."""
CALIPER_STEP = 0.1


def allowed_error(item: NumberInput, true: float, percent: float = USUAL_TOLERANCE) -> float:
    """Counts are exact, and no size is asked for more finely than a caliper reads."""
    return 0 if item.whole else max(CALIPER_STEP, abs(true) * percent / 100)


def measured_well(item: Input, measured: object, true: object, percent: float = USUAL_TOLERANCE) -> bool:
    if isinstance(item, NumberInput) and isinstance(measured, int | float) and isinstance(true, int | float):
        return at_most(abs(measured - true), allowed_error(item, true, percent))
    return measured == true
