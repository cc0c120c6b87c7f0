"""Whole columns to draw from, shaped like the teacher's own: loads that rise in equal steps still do."""

import math
import random
from collections.abc import Sequence
from itertools import pairwise

from calculations.column_inputs import NO_READING, ColumnInput
from calculations.inputs import NumberInput

MOST_COLUMNS = 300


def columns_from(item: ColumnInput, cells: Sequence[str]) -> list[str]:
    """Columns as they would be typed, made of these cells."""
    pattern = item.default or tuple(range(item.least))
    filled = [value for value in pattern if value is not None]
    rng = random.Random(item.key)
    if not isinstance(item.cell, NumberInput):
        drawn = [rng.choices(cells, k=len(filled)) for _column in range(MOST_COLUMNS)]
    else:
        cells = sorted(cells, key=item.cell.read)
        levels = sorted(set(filled))
        rank = {value: place for place, value in enumerate(levels)}
        from_zero = bool(item.default) and len(levels) > 1 and levels[0] == 0 == item.cell.read(cells[0])
        ladders = _ladders(levels, len(cells), from_zero, rng)
        drawn = [[cells[ladder[rank[value]]] for value in filled] for ladder in ladders]
    columns = (
        "; ".join(NO_READING if value is None else next(column) for value in pattern) for column in map(iter, drawn)
    )
    return list(dict.fromkeys(columns))


def _ladders(levels: Sequence[float], size: int, from_zero: bool, rng: random.Random) -> list[Sequence[int]]:
    """Rising places among `size` cells, one for each level. A column that starts unloaded keeps its zero."""
    count = len(levels)
    if count > size:
        return [sorted(rng.choices(range(size), k=count)) for _column in range(MOST_COLUMNS)]
    gaps = [high - low for low, high in pairwise(levels)]
    if count > 2 and all(math.isclose(gap, gaps[0], rel_tol=1e-6) for gap in gaps):
        even: list[Sequence[int]] = [
            range(start, start + stride * count, stride)
            for stride in range(1, (size - 1) // (count - 1) + 1)
            for start in range(1 if from_zero else size - stride * (count - 1))
        ]
        return rng.sample(even, min(len(even), MOST_COLUMNS))
    fixed = [0] if from_zero else []
    return [fixed + sorted(rng.sample(range(len(fixed), size), count - len(fixed))) for _column in range(MOST_COLUMNS)]
