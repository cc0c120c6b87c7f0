"""Draws values at random and keeps the fit ones. The same ranges and seed always give the same variants."""

import random
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from calculations.generator.fitness import Unfit, is_borderline, plain_fault
from calculations.generator.ranges import numbers_between, offered_range, read_pool
from calculations.generator.standards import Standards, affordable
from calculations.inputs import Input, NumberInput
from calculations.measuring import USUAL_TOLERANCE
from calculations.problem import Problem, Reading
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
    as_built: bool = False
    found: dict[bool, list[Typed]] = field(default_factory=lambda: {True: [], False: []})
    rejected: Counter[Unfit] = field(default_factory=Counter)
    _judged: dict[tuple[str, ...], Unfit] = field(default_factory=dict)

    def spare_used_loads(self, pools: Pools) -> None:
        """The load is taken to be the given value with the most to choose from."""
        key = max((item.key for item in self.problem.given), key=lambda key: len(pools[key]), default="")
        used = {typed.get(key) for side in self.found.values() for typed in side}
        if left := [text for text in pools.get(key, ()) if text not in used]:
            self.pools = {**pools, key: left}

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
        if fault := plain_fault(sheet, as_built=self.as_built):
            return fault
        return self._keep(typed, reading, sheet.holds, lambda: is_borderline(sheet, self.tolerance))

    def _keep(self, typed: Typed, reading: Reading, holds: bool, borderline: Callable[[], bool]) -> Unfit | None:
        if not self.wanted[holds]:
            return Unfit.HOLDS if holds else Unfit.FAILS
        if (identity := repr(reading.values)) in self.taken:
            return Unfit.REPEATED
        if borderline():
            return Unfit.BORDERLINE
        self.taken.add(identity)
        self.wanted[holds] -= 1
        self.found[holds].append({key: "" if reading.values.get(key) is None else typed[key] for key in typed})
        return None

    def find_one(self) -> Unfit | None:
        """Draws until a variant is kept, or else gives the commonest reason why none was."""
        return self._persist(PATIENCE)

    def _persist(self, draws: int) -> Unfit | None:
        self.rejected.clear()
        return None if any(self.draw() for _draw in range(draws)) else self.rejected.most_common(1)[0][0]

    def to_widen(self) -> list[Input]:
        return _what_to_widen(self)


@dataclass
class _HandoutSearch(_Search):
    """A telling load and a clear verdict are wishes here: a handout's ranges need not be able to meet them."""

    wants_load: bool = True
    wants_clear: bool = True

    @cached_property
    def standards(self) -> Standards:
        return Standards(self.problem, self.pools)

    def _keep_if_fit(self, typed: Typed) -> Unfit | None:
        standards = self.standards
        if unread := {item.key for item in self.problem.measured if item.required and not typed.get(item.key)}:
            reading = self.problem.read(typed)
            return self._keep(typed, reading, True, lambda: False) if unread >= set(reading.errors) else Unfit.REFUSED
        if (sheet := standards.solved(typed)) is None:
            return Unfit.REFUSED
        reading = Reading(dict(sheet.values))
        if self.wants_load and not standards.is_well_loaded(sheet):
            return Unfit.LOPSIDED
        holds = standards.holds(sheet)
        return self._keep(
            typed, reading, holds, lambda: self.wants_clear and standards.is_borderline(sheet, self.tolerance)
        )

    def find_one(self) -> Unfit | None:
        if self._unfilled():
            return Unfit.UNFILLED
        while reason := self._persist(affordable(PROBE * 2 if self.wants_load else PATIENCE, self.problem, self.pools)):
            if self.wants_load:
                self.wants_load = False
            elif self.wants_clear and Unfit.BORDERLINE in self.rejected and self._lacks_a_kind():
                self.wants_clear = False
            else:
                is_fixed = all(len(pool) == 1 for pool in self.pools.values())
                return Unfit.FIXED if is_fixed and reason is not Unfit.REFUSED else reason
            # What the wishes did not refuse stays refused.
            wishes = (Unfit.LOPSIDED, Unfit.BORDERLINE)
            self._judged = {values: fault for values, fault in self._judged.items() if fault not in wishes}
        return None

    def _lacks_a_kind(self) -> bool:
        return any(left and not self.found[holds] for holds, left in self.wanted.items())

    def _unfilled(self) -> list[Input]:
        return [item for item in self.problem.given if item.required and not any(self.pools.get(item.key, ()))]

    def to_widen(self) -> list[Input]:
        """Nothing outside the handout's own ranges is accepted, so there is nothing to try."""
        usual, given = usual_pools(self.problem), self.problem.given
        narrowed = [item for item in given if len(self.pools.get(item.key, ())) < len(usual[item.key])]
        ranged = [item for item in given if len(usual[item.key]) > 1]
        if self.rejected.keys() & {Unfit.HOLDS, Unfit.FAILS} and ranged and not narrowed:
            return []  # It is the share of failing variants that must change.
        return (self._unfilled() or narrowed or ranged or list(given))[:3]


def can_fail(problem: Problem) -> bool:
    if problem.source:
        return _usual_ranges_fail(problem)
    return not problem.designs and bool(problem.solve(problem.read(problem.example).values).checks)


@lru_cache(maxsize=32)
def _usual_ranges_fail(handout: Problem) -> bool:
    return Standards(handout, usual_pools(handout)).can_fail


def usual_pools(problem: Problem) -> dict[str, list[str]]:
    offered = {item: offered_range(problem, item) for item in problem.inputs}
    return {item.key: read_pool(item, typed) if typed else [""] for item, typed in offered.items()}


def generate(
    tasks: Sequence[tuple[Problem, Pools]],
    count: int,
    *,
    failing: int = 0,
    seed: int = 1,
    tolerance: float = USUAL_TOLERANCE,
    existing: Iterable[Sequence[Mapping[str, str]]] = (),
    as_built: bool = False,
) -> list[list[Typed]]:
    """For each new variant, the values of each task. In `failing` of them one task fails. Raises TooNarrow.

    With `as_built` the sizes are those of a real specimen, and a load repeats only when no other will do.
    """
    rng = random.Random(seed)
    existing = list(existing)
    checked = [index for index, (problem, _pools) in enumerate(tasks) if failing and can_fail(problem)]
    failing_task = {number: rng.choice(checked) for number in rng.sample(range(count), failing if checked else 0)}
    variants: list[list[Typed]] = [[] for _number in range(count)]
    for index, (problem, pools) in enumerate(tasks):
        holds = [failing_task.get(number) != index for number in range(count)]
        taken = {repr(problem.read(variant[index]).values) for variant in existing}
        wanted = {True: holds.count(True), False: holds.count(False)}
        search = (_HandoutSearch if problem.source else _Search)(
            problem, pools, tolerance, rng, wanted, taken, as_built
        )
        spares = as_built
        while any(wanted.values()):
            reason = search.find_one()
            if reason and search.pools is not pools:
                search.pools, spares = pools, False
            elif reason:
                raise TooNarrow(index, count - sum(wanted.values()), reason, search.to_widen())
            elif spares:
                search.spare_used_loads(pools)
        for variant, side in zip(variants, holds, strict=True):
            variant.append(search.found[side].pop())
    return variants


def _what_to_widen(failed: _Search) -> list[Input]:
    """Tries each range wider in turn. If no one alone helps, names those that leave out usual values."""
    usual = usual_pools(failed.problem)
    finds = {}
    for item in failed.problem.given if failed.as_built else failed.problem.inputs:
        pool = failed.pools[item.key]
        wider = list(dict.fromkeys([*pool, *usual[item.key], *_neighbours(item, pool)]))
        if len(wider) > len(pool):
            wanted = {side: 12 if left else 0 for side, left in failed.wanted.items()}
            pools = {**failed.pools, item.key: wider}
            probe = _Search(
                failed.problem, pools, failed.tolerance, failed.rng, wanted, set(failed.taken), failed.as_built
            )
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
