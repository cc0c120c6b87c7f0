"""Comparisons that float noise cannot flip."""

import math

NOISE = 1e-9


def at_most(value: float, limit: float) -> bool:
    return value <= limit + NOISE * abs(limit)


def related(left: float, sign: str, right: float) -> bool:
    """Values within noise of each other are equal. Nothing is true of NaN."""
    below, above = at_most(left, right), at_most(right, left)
    return {
        "≤": below,
        "≥": above,
        "<": below and not above,
        ">": above and not below,
        "=": below and above,
        "≠": below != above,
    }[sign]


def round_up(value: float, step: float = 1) -> float:
    steps = value / step
    return math.ceil(steps - NOISE * abs(steps)) * step
