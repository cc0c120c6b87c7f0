import json
import math
import random
from pathlib import Path

from calculations.inputs import NumberInput
from calculations.problems import get_problem

CASES = json.loads((Path(__file__).parent / "cases.json").read_text(encoding="utf-8"))


def read(key, **changes):
    """The problem's first case, or else its example, with some inputs changed."""
    inputs = next((case["inputs"] for case in CASES if case["problem"] == key), get_problem(key).example)
    return get_problem(key).read(inputs | changes)


def solve(key, **changes):
    reading = read(key, **changes)
    assert reading.errors == {}
    return get_problem(key).solve(reading.values)


def random_inputs(problem, rng, *, extreme=False):
    """The example with its values redrawn from their usual ranges, or from all that the fields allow."""
    typed = dict(problem.example)
    for item in problem.inputs:
        if item.options():
            typed[item.key] = rng.choice(item.options())[0]
        elif item.multiline:
            places = rng.sample(range(400), rng.randint(2, 14))
            typed[item.key] = [[place % 20 * 45 - 200, place // 20 * 42.5] for place in places]
        elif item.optional and rng.random() < 0.4:
            typed[item.key] = ""
        elif isinstance(item, NumberInput) and item.sizes and rng.random() < 0.5:
            typed[item.key] = rng.choice([size for size in item.sizes if item.usual[0] <= size <= item.usual[1]])
        elif isinstance(item, NumberInput) and rng.random() < 0.7:
            low, high = (item.low, item.high) if extreme or not item.usual else item.usual
            value = math.exp(rng.uniform(math.log(low), math.log(high))) if low > 0 else rng.uniform(low, high)
            if extreme and rng.random() < 0.3:
                value = rng.choice((low, high))
            typed[item.key] = round(value, 0 if item.whole else rng.choice((0, 0, 1, 2, 5)))
    return typed


def random_sheets(problem, count, *, extreme=False, seed=2026):
    rng = random.Random(seed)
    readings = (problem.read(random_inputs(problem, rng, extreme=extreme)) for _ in range(count * 200))
    valid = (reading.values for reading in readings if reading.ok)
    sheets = [problem.solve(values) for values, _ in zip(valid, range(count), strict=False)]
    assert len(sheets) == count
    return sheets
