"""Draws values at random and keeps the fit ones. The same ranges and seed always give the same variants."""

import random
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from calculations.generator.fitness import Unfit, is_borderline, plain_fault
from calculations.generator.ranges import numbers_between, read_pool
from calculations.inputs import Input, NumberInput
from calculations.measuring import USUAL_TOLERANCE
from calculations.problem import Problem
from calculations.typed_numbers import InputError

Typed = dict[str, str]
Pools = Mapping[str, Sequence[str]]

PATIENCE = 1500
"""Draws in a row without a find, after which the ranges count as exhausted."""
PROBE = 150
"""Draws spent on learning whether widening one range would help."""


class TooNarrow(Exception):
    def __init__(self, task: int, found: int, reason: Unfit, widen: list[Input]) -> None:
        self.task, self.found, self.reason, self.widen = task, found, reason, widen


@dataclass
class _Search:
    problem: Problem
    pools: Pools
    tolerance: float
    rng: random.Random
    # How many are still wanted, by whether every check holds.
    wanted: dict[bool, int]
    taken: set[str]
    found: dict[bool, list[Typed]] = field(default_factory=lambda: {True: [], False: []})
    rejected: Counter[Unfit] = field(default_factory=Counter)
    _judged: dict[tuple[str, ...], Unfit] = field(default_factory=dict)

    def draw(self) -> bool:
        typed = {key: self.rng.choice(pool) for key, pool in self.pools.items()}
        values = tuple(typed.values())
        fault = self._judged.get(values) or self._keep_if_fit(typed)
        self._judged[values] = fault or Unfit.REPEATED
        if fault:
            self.rejected[fault] += 1
        return fault is None

    def _keep_if_fit(self, typed: Typed) -> Unfit | None:
        reading = self.problem.read(typed)
        if not reading.ok:
            return Unfit.IMPOSSIBLE
        sheet = self.problem.solve(reading.values)
        if fault := plain_fault(sheet):
            return fault
        if not self.wanted[sheet.holds]:
            return Unfit.HOLDS if sheet.holds else Unfit.FAILS
        if (identity := repr(reading.values)) in self.taken:
            return Unfit.REPEATED
        if is_borderline(sheet, self.tolerance):
            return Unfit.BORDERLINE
        self.taken.add(identity)
        self.wanted[sheet.holds] -= 1
        self.found[sheet.holds].append({key: "" if reading.values[key] is None else typed[key] for key in typed})
        return None


def can_fail(problem: Problem) -> bool:
    return not problem.designs and bool(problem.solve(problem.read(problem.example).values).checks)


def usual_pools(problem: Problem) -> dict[str, list[str]]:
    return {item.key: read_pool(item, problem.usual_range(item)) for item in problem.inputs}


def generate(
    tasks: Sequence[tuple[Problem, Pools]],
    count: int,
    *,
    failing: int = 0,
    seed: int = 1,
    tolerance: float = USUAL_TOLERANCE,
    existing: Iterable[Sequence[Mapping[str, str]]] = (),
) -> list[list[Typed]]:
    """For each new variant, the values of each task. In `failing` of them one task fails. Raises TooNarrow."""
    rng = random.Random(seed)
    existing = list(existing)
    checked = [index for index, (problem, _pools) in enumerate(tasks) if can_fail(problem)]
    failing_task = {number: rng.choice(checked) for number in rng.sample(range(count), failing if checked else 0)}
    variants: list[list[Typed]] = [[] for _number in range(count)]
    for index, (problem, pools) in enumerate(tasks):
        holds = [failing_task.get(number) != index for number in range(count)]
        taken = {repr(problem.read(variant[index]).values) for variant in existing}
        search = _Search(problem, pools, tolerance, rng, {True: holds.count(True), False: holds.count(False)}, taken)
        while any(search.wanted.values()):
            search.rejected.clear()
            if not any(search.draw() for _draw in range(PATIENCE)):
                found = count - sum(search.wanted.values())
                raise TooNarrow(index, found, search.rejected.most_common(1)[0][0], _what_to_widen(search))
        for variant, side in zip(variants, holds, strict=True):
            variant.append(search.found[side].pop())
    return variants


def _what_to_widen(failed: _Search) -> list[Input]:
    """Tries each range wider in turn. If no one alone helps, names those that leave out usual values."""
    usual = usual_pools(failed.problem)
    finds = {}
    for item in failed.problem.inputs:
        pool = failed.pools[item.key]
        wider = list(dict.fromkeys([*pool, *usual[item.key], *_neighbours(item, pool)]))
        if len(wider) > len(pool):
            wanted = {side: 12 if left else 0 for side, left in failed.wanted.items()}
            pools = {**failed.pools, item.key: wider}
            probe = _Search(failed.problem, pools, failed.tolerance, failed.rng, wanted, set(failed.taken))
            finds[item] = sum(probe.draw() for _draw in range(PROBE))
    if helpful := [item for item in sorted(finds, key=lambda item: -finds[item]) if finds[item]]:
        return helpful[:3]
    return [item for item in finds if not set(usual[item.key]) <= set(failed.pools[item.key])] or list(finds)


def _neighbours(item: Input, pool: Sequence[str]) -> list[str]:
    """From half the least value to twice the greatest. A single value is taken as meant, such as an allowable."""
    if isinstance(item, NumberInput) and len(pool) > 1:
        values = [item.read(text) for text in pool]
        with suppress(InputError):
            return numbers_between(item, max(item.low, min(values) / 2), min(item.high, max(values) * 2))
    return []
