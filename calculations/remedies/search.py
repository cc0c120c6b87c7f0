"""Finds a remedy as an engineer would: mend the worst fault by one size, then mend what that has spoilt.

The cheapest unfinished design is always taken further first. Each sound one is pared down, and the cheapest wins.
"""

from __future__ import annotations

import heapq
import math
import re
from bisect import bisect_left
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from calculations.remedies.changes import Ladder

if TYPE_CHECKING:
    from calculations.worksheet import Worksheet

MOST_TRIALS = 2500
TRIALS_TO_IMPROVE = 400
"""How many more are spent on a better remedy once there is one."""
COST_OF_A_FAULT = 1.5

Design = tuple[int, ...]
"""A rung of each ladder."""


class Fault(NamedTuple):
    kind: str
    """"refusal", "check" or "remark"."""
    name: str


Faults = dict[Fault, float]
"""The one to mend first comes first. A check has its utilisation, and the others 1."""


def find_remedy(sheet: Worksheet) -> dict[str, Any] | None:
    """New values by input, with which every check holds and no remark is new. None of them can be left out."""
    return None if sheet.holds or not sheet.problem.changes else _Search(sheet).run()


class _Search:
    def __init__(self, sheet: Worksheet) -> None:
        self.problem, self.values, self.remarks = sheet.problem, sheet.values, set(sheet.remarks)
        self.ladders = [
            Ladder(change, self.problem.input(change.key), self.values)
            for change in self.problem.changes
            if self.values.get(change.key) is not None
        ]
        self.tried: dict[Design, Faults] = {}

    def run(self) -> dict[str, Any] | None:
        start = (0,) * len(self.ladders)
        waiting, seen = [(0.0, start)], {start}
        best, least, budget = None, math.inf, MOST_TRIALS
        while waiting and len(self.tried) < budget:
            design = heapq.heappop(waiting)[1]
            for step in self._steps(design) if self._cost(design) < least else ():
                if step in seen:
                    continue
                seen.add(step)
                if faults := self._faults(step):
                    left = sum(COST_OF_A_FAULT + math.log(size) for size in faults.values())
                    heapq.heappush(waiting, (self._cost(step) + left, step))
                elif self._cost(pared := self._pared(step)) < least:
                    best, least = pared, self._cost(pared)
                    budget = min(budget, len(self.tried) + TRIALS_TO_IMPROVE)
        return None if best is None else self._changed(best)

    def _cost(self, design: Design) -> float:
        return sum(ladder.cost(rung) for ladder, rung in zip(self.ladders, design, strict=True))

    def _changed(self, design: Design) -> dict[str, Any]:
        return {ladder.change.key: ladder[rung] for ladder, rung in zip(self.ladders, design, strict=True) if rung}

    def _faults(self, design: Design) -> Faults:
        if design not in self.tried:
            self.tried[design] = self._solved({**self.values, **self._changed(design)})
        return self.tried[design]

    def _solved(self, values: dict[str, Any]) -> Faults:
        if refused := self.problem.faults(values):
            return {Fault("refusal", key): 1 for key in refused}
        sheet = self.problem.try_out(values)
        failed = sorted((check for check in sheet.check_blocks if not check.holds), key=lambda each: -each.utilisation)
        faults = {Fault("check", check.key): check.utilisation for check in failed}
        # An old remark with other figures counts as new, so that a remedy never makes an old flaw worse.
        new = (text for text in sheet.remarks if text not in self.remarks)
        return faults | {Fault("remark", re.sub(r"[\d.,]+", "", text)): 1 for text in new}

    def _steps(self, design: Design) -> Iterator[Design]:
        """Each way to mend the design's first fault, or to ease it, by one size."""
        fault = next(iter(self._faults(design)))
        for place in range(len(design)):
            for direction in (1, -1):
                if (rung := self._mending(design, fault, place, direction)) != design[place]:
                    yield _with(design, place, rung)

    def _mending(self, design: Design, fault: Fault, place: int, direction: int) -> int:
        """The nearest rung that is rid of the fault; failing that, the one where a check is overloaded least."""

        def is_rid(rung: int) -> bool:
            return fault not in self._faults(_with(design, place, rung))

        last = design[place]
        for rung in self.ladders[place].strides(last, direction):
            if is_rid(rung):
                between = range(last + direction, rung, direction)
                rung = last + direction * (1 + bisect_left(between, True, key=is_rid))
                # A refusal hides the other faults. That is worth mending only on the way to a check that holds.
                hidden = any(each.kind == "refusal" for each in self._faults(_with(design, place, rung)))
                return design[place] if hidden and fault.kind == "remark" else rung
            before, now = (self._faults(_with(design, place, each))[fault] for each in (last, rung))
            if fault.kind == "check" and now >= before:
                break
            last = rung
        return last if fault.kind == "check" else design[place]

    def _pared(self, design: Design) -> Design:
        """A sound design with each change dropped, or made as small as it can be, the dearest first."""
        before = None
        while design != before:
            before = design
            for place in sorted(range(len(design)), key=lambda each: -self.ladders[each].cost(before[each])):
                design = self._eased(design, place)
        return design

    def _eased(self, design: Design, place: int) -> Design:
        options = [_with(design, place, rung) for rung in range(0, design[place], 1 if design[place] > 0 else -1)]
        if not options or not self._faults(options[0]):
            return options[0] if options else design
        if self._faults(options[-1]):
            return design
        return options[bisect_left(options, True, key=lambda each: not self._faults(each))]


def _with(design: Design, place: int, rung: int) -> Design:
    return (*design[:place], rung, *design[place + 1 :])
