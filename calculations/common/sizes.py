"""Sizes that are made, in millimetres."""

from collections.abc import Sequence

from calculations.tolerance import at_most, round_up

RIVET_DIAMETERS = (2, 2.5, 3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 30, 36)
"""The usual series. It was checked against GOST 10299-80 up to 10 mm only."""

SHEET_THICKNESSES = (
    0.5,
    0.6,
    0.8,
    1,
    1.2,
    1.5,
    2,
    2.5,
    3,
    4,
    5,
    6,
    7,
    8,
    9,
    10,
    11,
    12,
    14,
    16,
    18,
    20,
    22,
    25,
    30,
    36,
    40,
)


def next_size(series: Sequence[float], least: float) -> float:
    """Past the end of the series, the next whole millimetre."""
    return next((size for size in series if at_most(least, size)), round_up(least))
