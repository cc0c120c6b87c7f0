"""What makes a solved handout fit to teach. Its ranges and checks may be about anything, so they are tried first."""

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from calculations.blocks import Check, Decision, Step
from calculations.column_inputs import ColumnInput
from calculations.dependencies import sources_first
from calculations.expressions import Adopted, CalculationError
from calculations.generator.fitness import HAND_ERROR, LEAST_LOAD, MOST_LOAD
from calculations.inputs import Input, NumberInput
from calculations.measuring import allowed_error
from calculations.problem import Problem
from calculations.units import COUNT
from calculations.worksheet import Worksheet

SURVEY = 100
"""Draws spent on learning what the ranges do to the checks."""
RARE = 0.05
"""A check that fails in no more of the draws guards the method, and is not meant to fail."""
USUAL_SIZE = 40
"""Lines and cells. A larger handout gets fewer draws, as each costs more."""
MOST_SHIFTED = 40
"""Readings whose errors are tried one by one; more are tried in that many groups."""


def affordable(draws: int, problem: Problem, pools: Mapping[str, Sequence[str]]) -> int:
    size = problem.source.count("\n") + 1 + sum(pool[0].count(";") for pool in pools.values())
    return max(draws // 10, min(draws, draws * USUAL_SIZE // size))


class Standards:
    def __init__(self, problem: Problem, pools: Mapping[str, Sequence[str]]) -> None:
        # Solving refuses all that the trial would, at half the cost.
        self._problem, self._pools = replace(problem, trial=None), pools
        sides: dict[str, set[tuple[float, ...]]] = {}
        failures: list[set[str]] = []
        for sheet in self._survey():
            checks = [each for each in sheet.check_blocks if each.key not in sheet.geometry.get("comparisons", ())]
            if not checks:
                break
            for check in checks:
                values = tuple(side.value for part in check.parts for side in (part.value, part.limit))
                sides.setdefault(check.key, set()).add(values)
            failures.append({check.key for check in checks if not check.holds})
        # A comparison is decided by the student's own readings, and so is a check that no variant moves.
        self._decisive = {key for key in sides if len(sides[key]) > 1}
        self.can_fail = sum(bool(failed & self._decisive) for failed in failures) > RARE * len(failures)

    def _survey(self) -> Iterator[Worksheet]:
        rng = random.Random(0)
        draws = range(affordable(SURVEY, self._problem, self._pools))
        for values in dict.fromkeys(tuple(map(rng.choice, self._pools.values())) for _draw in draws):
            if sheet := self.solved(dict(zip(self._pools, values, strict=True))):
                yield sheet

    def solved(self, typed: Mapping[str, str]) -> Worksheet | None:
        """None if the handout refuses these values."""
        reading = self._problem.read(typed)
        return self._tried(reading.values) if reading.ok else None

    def _tried(self, values: Mapping[str, Any]) -> Worksheet | None:
        try:
            return self._problem.solve(values)
        except CalculationError:
            return None

    def _checks(self, sheet: Worksheet) -> list[Check]:
        return [part for check in sheet.check_blocks if check.key in self._decisive for part in check.parts]

    def holds(self, sheet: Worksheet) -> bool:
        return all(check.holds for check in sheet.check_blocks if check.key in self._decisive)

    def is_well_loaded(self, sheet: Worksheet) -> bool:
        """A load is known only where both sides of a check are positive."""
        loads = [
            check.utilisation if check.sign in "≤<" else 1 / check.utilisation
            for check in self._checks(sheet)
            if check.sign in "≤<≥>" and check.limit.value > 0 and check.utilisation > 0
        ]
        return LEAST_LOAD <= max(loads, default=1) <= MOST_LOAD

    def is_borderline(self, sheet: Worksheet, tolerance: float) -> bool:
        """Whether errors of reading or of working by hand could change a verdict or a count.

        Each reading is shifted alone and the effects are added up, which gives the worst corner of the tolerance box
        with no need to visit them all.
        """
        checks, roundings, watched = self._checks(sheet), _roundings(sheet), self._watched(sheet)
        if not watched:
            return False
        # Counts, and values that are only looked up or typed, are compared exactly.
        errors = [
            0
            if check.value.unit is COUNT or not (check.value.formula or check.limit.formula)
            else HAND_ERROR * max(abs(check.value.value), abs(check.limit.value))
            for check in checks
        ] + [HAND_ERROR * abs(each.source.value) for each in roundings]
        for values in self._mismeasured(sheet, tolerance):
            if other := self._tried(values):
                shifted = self._watched(other)
                errors = [error + abs(new - old) for error, new, old in zip(errors, shifted, watched, strict=False)]
        if any(abs(margin) < error for margin, error in zip(watched[: len(checks)], errors, strict=False)):
            return True
        return any(
            each.rule(each.source.value - error) != each.rule(each.source.value + error)
            for each, error in zip(roundings, errors[len(checks) :], strict=False)
        )

    def _watched(self, sheet: Worksheet) -> list[float]:
        """The margin of each check, then each value that is rounded to a count."""
        margins = [check.value.value - check.limit.value for check in self._checks(sheet)]
        return margins + [each.source.value for each in _roundings(sheet)]

    def _mismeasured(self, sheet: Worksheet, tolerance: float) -> Iterator[dict[str, Any]]:
        shifted = {item.key: _shifted(item, sheet.values[item.key], tolerance) for item in self._problem.measured}
        changes = [(key, value) for key, value in shifted.items() if value != sheet.values[key]]
        groups = min(len(changes), MOST_SHIFTED)
        return ({**sheet.values, **dict(changes[start::groups])} for start in range(groups))


def _shifted(item: Input, value: Any, tolerance: float) -> Any:
    """A column is shifted as a whole, as by an instrument that is off."""
    if isinstance(item, ColumnInput) and value:
        return tuple(_shifted(item.cell, cell, tolerance) for cell in value)
    return value + allowed_error(item, value, tolerance) if isinstance(item, NumberInput) and value else value


def _roundings(sheet: Worksheet) -> list[Adopted]:
    counts = [each.result for each in sheet.blocks if isinstance(each, Step | Decision) and each.result.unit is COUNT]
    parts = (
        part
        for count in counts
        if count.key
        for part in sources_first(count, lambda each: [source for source in each.sources if not source.key])
    )
    return [part.formula for part in parts if isinstance(part.formula, Adopted)]
