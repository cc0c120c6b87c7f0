"""Comparisons that float noise cannot flip."""

import math

NOISE = 1e-9


def at_most(value: float, limit: float) -> bool:
    return value <= limit + NOISE * abs(limit)


def round_up(value: float, step: float = 1) -> float:
    steps = value / step
    return math.ceil(steps - NOISE * abs(steps)) * step
