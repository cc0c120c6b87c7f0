"""Goes through a student's answers in order, keeping track of the values that they work on with."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from calculations.expressions import Quantity
from calculations.marking.following import Follower
from calculations.marking.kinds import ABSURD, Kind, Mark
from calculations.marking.questions import HOLDS, NumberQuestion, Question, VerdictQuestion, questions_of
from calculations.marking.recognising import Swap, possible_slips, value_of
from calculations.tolerance import NOISE, at_most
from calculations.typed_numbers import InputError, clean
from calculations.worksheet import Worksheet

__all__ = ["ABSURD", "USUAL_TOLERANCE", "Kind", "Mark", "is_close", "mark_answers", "score"]

USUAL_TOLERANCE = 1.0
"""Percent of the right value."""


def is_close(question: NumberQuestion, answers: Sequence[float], values: Iterable[float], percent: float) -> bool:
    """A list is judged against its greatest value, as its small ones cannot be had as finely."""
    values = list(values)
    allowed = max(map(abs, values)) * (NOISE + (0 if question.is_count else percent / 100))
    return all(
        math.isfinite(value) and abs(answer - value) <= allowed for answer, value in zip(answers, values, strict=True)
    )


class _Marker:
    """For the built-in problems, whose results are all positive and whose slips are those of joints."""

    def __init__(self, sheet: Worksheet, tolerance: float) -> None:
        self.sheet, self.tolerance = sheet, tolerance
        # What the student wrote down and works on with.
        self.answered: dict[Quantity, float] = {}
        # Results that were left blank or are absurd: the right value stands in for them.
        self.replaced: dict[Quantity, float] = {}
        # Values that a slip has changed though nobody asked for them, such as the thickness that bears.
        self.mistaken: dict[Quantity, float] = {}

    def mark(self, question: Question, typed: object) -> Mark:
        try:
            answer = question.read(typed) if clean(typed) else None
            mark = Mark(Kind.BLANK)
        except InputError as error:
            answer, mark = None, Mark(Kind.WRONG, unreadable=str(error))
        if isinstance(question, VerdictQuestion):
            return self._verdict(question, answer == HOLDS) if answer else mark
        if isinstance(answer, tuple):
            mark = self._number(question, answer)
            if mark != Mark(Kind.WRONG) or all(map(_is_plausible, answer, question.quantities)):
                self.answered |= zip(question.quantities, answer, strict=True)
                return mark
        self.replaced |= {each: each.value for each in question.quantities}
        return mark

    def _own_values(self) -> list[dict[Quantity, float]]:
        """A mistaken value may or may not have been used again."""
        written = self.answered | self.replaced
        return [written, self.mistaken | written] if self.mistaken else [written]

    def _verdict(self, question: VerdictQuestion, says_holds: bool) -> Mark:
        check = question.check
        if says_holds == check.holds:
            return Mark(Kind.RIGHT)
        own = (at_most(value_of(check.value, known), value_of(check.limit, known)) for known in self._own_values())
        return Mark(Kind.CARRIED if says_holds in own else Kind.WRONG)

    def _number(self, question: NumberQuestion, answer: tuple[float, ...]) -> Mark:
        def fits(values: Iterable[float]) -> bool:
            return is_close(question, answer, values, self.tolerance)

        if fits(each.value for each in question.quantities):
            return Mark(Kind.RIGHT)
        if any(fits(value_of(each, known) for each in question.quantities) for known in self._own_values()):
            return Mark(Kind.CARRIED)
        if len(answer) == 1:
            # The last two see a slip through a step left blank, and one made from the right earlier values.
            result = question.quantities[0]
            for known in (*self._own_values(), self.answered, {}):
                if swaps := [swap for swap, value in possible_slips(self.sheet, result, known) if fits([value])]:
                    return self._explained(swaps, result)
        return Mark(Kind.WRONG)

    def _explained(self, swaps: list[Swap], result: Quantity) -> Mark:
        swaps = [swap for swap in swaps if swap.slip.handout] or swaps
        declared = {(slip, right) for slip, right, _wrong in self.sheet.slips}
        for swap in reversed(swaps):
            if isinstance(swap.right, Quantity) and swap.right is not result and (swap.slip, swap.right) in declared:
                self.mistaken[swap.right] = value_of(swap.right, self.answered, swap)
        recognised = tuple(dict.fromkeys(swap.slip for swap in swaps))
        return Mark(Kind.HANDOUT if recognised[0].handout else Kind.WRONG, recognised)


def _is_plausible(answer: float, right: Quantity) -> bool:
    return answer > 0 and (right.value <= 0 or right.value / ABSURD <= answer <= right.value * ABSURD)


def mark_answers(
    sheet: Worksheet, answers: Mapping[str, Any], tolerance: float = USUAL_TOLERANCE, questions: Sequence[Question] = ()
) -> dict[str, Mark]:
    marker = (Follower if sheet.problem.source else _Marker)(sheet, tolerance)
    return {each.key: marker.mark(each, answers.get(each.key)) for each in questions or questions_of(sheet)}


def score(marks: Iterable[Mark], *, handout_costs: bool = False) -> int:
    """The percentage of answers that cost nothing, rounded down. One slip costs once, however often it is made."""
    marks = list(marks)
    costly = {Kind.WRONG, Kind.BLANK, *([Kind.HANDOUT] if handout_costs else [])}
    # Two handouts may give their own slips the same key.
    faults = {
        (mark.slips[0].key, str(mark.slips[0].hint)) if mark.slips else index
        for index, mark in enumerate(marks)
        if mark.kind in costly
    }
    return 100 * (len(marks) - len(faults)) // len(marks) if marks else 100
