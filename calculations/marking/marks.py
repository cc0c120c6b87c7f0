"""Goes through a student's answers in order, keeping track of the values that they work on with."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from calculations import slips
from calculations.expressions import Quantity
from calculations.marking.allowances import Allowances, readings_of
from calculations.marking.choices import broken_rules
from calculations.marking.following import Follower
from calculations.marking.kinds import ABSURD, Kind, Mark
from calculations.marking.pairs import fits_closely, possible_pairs
from calculations.marking.questions import HOLDS, NumberQuestion, Question, VerdictQuestion, questions_of
from calculations.marking.recognising import Swap, possible_slips, value_of
from calculations.tolerance import NOISE, at_most
from calculations.typed_numbers import InputError, clean
from calculations.units import RATIO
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
        self.allowances = Allowances(sheet, tolerance)
        # What the student wrote down and works on with.
        self.answered: dict[Quantity, float] = {}
        # Results that were left blank or are absurd: the right value stands in for them.
        self.replaced: dict[Quantity, float] = {}
        # Values that a slip has changed though nobody asked for them, such as the thickness that bears.
        self.mistaken: dict[Quantity, float] = {}
        # The student's sound choices. What follows from them is right, as the report's own values are.
        self.chosen: dict[Quantity, float] = {}

    def mark(self, question: Question, typed: object) -> Mark:
        try:
            answer = question.read(typed) if clean(typed) else None
            mark = Mark(Kind.BLANK)
        except InputError as error:
            answer, mark = None, Mark(Kind.WRONG, unreadable=str(error))
        if isinstance(question, VerdictQuestion):
            return self._verdict(question, answer == HOLDS) if answer else mark
        if isinstance(answer, tuple):
            readings = readings_of(question, typed, answer)
            answer = next((each for each in readings if self._sound(question, each)), answer)
            is_choice = question.quantities[0] in self.sheet.choices
            mark = self._choice(question, answer) if is_choice else self._number(question, answer)
            is_explained = mark.kind is not Kind.WRONG or not all(slip.is_rule for slip in mark.slips)
            if is_explained or all(map(_is_plausible, answer, question.quantities)):
                self.answered |= zip(question.quantities, answer, strict=True)
                return mark
        self.replaced |= {each: self._right(each) for each in question.quantities}
        return mark

    def _right(self, quantity: Quantity) -> float:
        return value_of(quantity, self.chosen) if self.chosen else quantity.value

    def _own_values(self) -> list[dict[Quantity, float]]:
        """A mistaken value may or may not have been used again."""
        written = self.answered | self.replaced
        return [written, self.mistaken | written] if self.mistaken else [written]

    def _verdict(self, question: VerdictQuestion, says_holds: bool) -> Mark:
        check = question.check
        if self.sheet.choices:
            # A design is checked as the student made it. A stress below zero means that no metal is left.
            stress, limit = (value_of(side, self.answered | self.replaced) for side in (check.value, check.limit))
            if says_holds != (stress > 0 and at_most(stress, limit)):
                return Mark(Kind.WRONG)
            return Mark(Kind.RIGHT if says_holds == check.holds else Kind.CARRIED)
        if says_holds == check.holds:
            return Mark(Kind.RIGHT)
        own = (at_most(value_of(check.value, known), value_of(check.limit, known)) for known in self._own_values())
        return Mark(Kind.CARRIED if says_holds in own else Kind.WRONG)

    def _number(self, question: NumberQuestion, answer: tuple[float, ...]) -> Mark:
        return self._sound(question, answer) or self._wrong(question, answer)

    def _sound(self, question: NumberQuestion, answer: tuple[float, ...]) -> Mark | None:
        def fits(worked: Iterable[float]) -> bool:
            values = list(worked)
            return is_close(question, answer, values, self.tolerance) or (
                len(values) == 1 and self.allowances.accepts(question, question.quantities[0], answer[0], values[0])
            )

        if fits(map(self._right, question.quantities)):
            return Mark(Kind.RIGHT)
        if any(fits(value_of(each, known) for each in question.quantities) for known in self._own_values()):
            return Mark(Kind.CARRIED)
        return None

    def _choice(self, question: NumberQuestion, answer: tuple[float, ...]) -> Mark:
        result = question.quantities[0]
        on_sound, *on_own = (
            broken_rules(self.sheet.choices[result], result, answer[0], partial(value_of, known=known), self.tolerance)
            for known in (self.chosen, *self._own_values())
        )
        if not on_sound:
            self.chosen[result] = answer[0]
            return Mark(Kind.RIGHT)
        if not all(on_own):
            return Mark(Kind.CARRIED)
        # Rounding hides many a slip, so one is guessed only where the usual way does not give this answer.
        usual = (value_of(result, known) for known in self._own_values())
        is_usual = any(is_close(question, answer, [value], self.tolerance) for value in usual)
        return Mark(Kind.WRONG, (*on_own[0], *(() if is_usual else self._wrong(question, answer).slips)))

    def _wrong(self, question: NumberQuestion, answer: tuple[float, ...]) -> Mark:
        if len(answer) == 1:
            # The last two see a slip through a step left blank, and one made from the right earlier values.
            result = question.quantities[0]
            for known in (*self._own_values(), self.answered, self.chosen):
                outcomes = possible_slips(self.sheet, result, known)
                if swaps := [swap for swap, value in outcomes if is_close(question, answer, [value], self.tolerance)]:
                    return self._explained(swaps, result)
            if result.unit is RATIO and is_close(question, answer, [100 * self._right(result)], self.tolerance):
                return Mark(Kind.WRONG, (slips.PER_CENT,))
            # Among so many pairs, one would give almost any small whole number.
            if not question.is_count and result not in self.sheet.choices:
                return self._two_slips(result, answer[0])
        return Mark(Kind.WRONG)

    def _two_slips(self, result: Quantity, answer: float) -> Mark:
        for known in (*self._own_values(), self.answered):
            outcomes = possible_pairs(self.sheet, result, known)
            if pairs := [pair for pair, value in outcomes if fits_closely(answer, value, self.tolerance)]:
                pair = max(pairs, key=lambda each: sum(swap.slip.handout for swap in each))
                self._keep_mistaken(pair, result)
                both = tuple(sorted((swap.slip for swap in pair), key=lambda slip: slip.handout))
                return Mark(Kind.HANDOUT if both[0].handout else Kind.WRONG, both, together=True)
        return Mark(Kind.WRONG)

    def _explained(self, swaps: list[Swap], result: Quantity) -> Mark:
        swaps = [swap for swap in swaps if swap.slip.handout] or swaps
        # A slip in an earlier result that the student has written down is the less likely cause.
        swaps = sorted(swaps, key=lambda swap: swap.right in self.answered)
        # Other slips give the whole number just below only by chance.
        swaps = sorted(swaps, key=lambda swap: swap.slip != slips.ROUNDED_DOWN)
        self._keep_mistaken(swaps, result)
        recognised = tuple(dict.fromkeys(swap.slip for swap in swaps))
        return Mark(Kind.HANDOUT if recognised[0].handout else Kind.WRONG, recognised)

    def _keep_mistaken(self, swaps: Sequence[Swap], result: Quantity) -> None:
        declared = {(slip, right) for slip, right, _wrong in self.sheet.slips}
        for swap in reversed(swaps):
            if isinstance(swap.right, Quantity) and swap.right is not result and (swap.slip, swap.right) in declared:
                self.mistaken[swap.right] = value_of(swap.right, self.answered, swap)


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
    seen: set[tuple[str, str]] = set()
    faults = 0
    for mark in (mark for mark in marks if mark.kind in costly):
        # Two handouts may give their own slips the same key.
        made = {(slip.key, str(slip.hint)) for slip in mark.made if handout_costs or not slip.handout}
        faults += not (made and made <= seen)
        seen |= made
    return 100 * (len(marks) - faults) // len(marks) if marks else 100
