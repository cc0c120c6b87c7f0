"""Marks the answers to any worksheet, knowing nothing of its subject: values of any sign, columns, its own slips."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from calculations import slips
from calculations.dependencies import sources_first
from calculations.expressions import Expression, Lookup, Quantity
from calculations.marking.allowances import Allowances, readings_of
from calculations.marking.closeness import Closeness
from calculations.marking.general_slips import OpenedStep
from calculations.marking.kinds import Kind, Mark
from calculations.marking.pairs import PairOutcomes, fits_closely, handout_pairs
from calculations.marking.questions import HOLDS, ColumnQuestion, NumberQuestion, Question, VerdictQuestion
from calculations.marking.reworking import Reworking, Slipped
from calculations.slips import Slip
from calculations.typed_numbers import InputError, clean
from calculations.worksheet import Worksheet

MOST_EXAMINED = 5
"""Wrong cells of a column in which a slip is looked for."""
MOST_OPENED = 6
"""Blank steps through which a slip in units or rounding is looked for. A handout's own is seen through any number."""


def _right(quantity: Quantity) -> float:
    return quantity.value


class Follower:
    def __init__(self, sheet: Worksheet, tolerance: float) -> None:
        self._precision, self._tolerance = sheet.precision, tolerance
        # What the student wrote down; and the same with the right value standing in for a blank or absurd one.
        self._answered: dict[Quantity, float] = {}
        self._written: dict[Quantity, float] = {}
        # A step left blank may have been taken right, or worked out from the answers before it.
        self._own = (Reworking(self._written), Reworking(self._answered))
        wrong: dict[Slip, dict[Quantity, Expression]] = defaultdict(dict)
        for slip, right, formula in sheet.slips:
            if isinstance(right, Quantity):
                wrong[slip][right] = formula
        self._wrong, self._allowances = wrong, Allowances(sheet, tolerance)
        # Apart from `_own`, as a wrong formula may name a later step, which must not be worked out ahead there.
        plain = (Reworking(self._written), Reworking(self._answered), Reworking({}))
        self._plain = plain
        self._slipped = {slip: [Slipped(each, formulas) for each in plain] for slip, formulas in wrong.items()}

    def mark(self, question: Question, typed: object) -> Mark:
        try:
            answer = question.read(typed) if clean(typed) else None
            mark = Mark(Kind.BLANK)
        except InputError as error:
            answer, mark = None, Mark(Kind.WRONG, unreadable=str(error))
        if isinstance(question, VerdictQuestion):
            return self._verdict(question, answer == HOLDS) if answer else mark
        followed: dict[Quantity, float] = {}
        if isinstance(answer, tuple) and not all(map(math.isnan, answer)):
            readings = dict.fromkeys(readings_of(question, typed, answer))
            marked = [self._numbers(question, dict(zip(question.quantities, each, strict=True))) for each in readings]
            mark, followed = next((each for each in marked if each[0].kind is not Kind.WRONG), marked[0])
        self._answered |= followed
        self._written |= {each: followed.get(each, each.value) for each in question.quantities}
        return mark

    def _verdict(self, question: VerdictQuestion, says_holds: bool) -> Mark:
        check = question.check
        if says_holds == check.holds:
            return Mark(Kind.RIGHT)
        sides = [side for part in check.parts for side in (part.value, part.limit)]
        usable = (own for own in self._own if all(math.isfinite(own.value(side)) for side in sides))
        return Mark(Kind.CARRIED if any(check.holds_for(own.value) == says_holds for own in usable) else Kind.WRONG)

    def _numbers(self, question: NumberQuestion, answers: dict[Quantity, float]) -> tuple[Mark, dict[Quantity, float]]:
        """The mark, and the answers that later steps are to follow from."""
        close = Closeness(question, self._precision, self._tolerance)

        def accepts(result: Quantity, value_of: Lookup) -> bool:
            answer = answers[result]
            return close.accepts(answer, result, value_of) or self._allowances.accepts(
                question, result, answer, value_of(result)
            )

        not_right = [each for each in answers if not accepts(each, _right)]
        off = {each: answers[each] for each in not_right if not any(accepts(each, own.value) for own in self._own)}
        if not off:
            return Mark(Kind.CARRIED if not_right else Kind.RIGHT), answers
        typed = [each for each in off if not math.isnan(off[each])]
        examined = {each: off[each] for each in typed[:: max(1, len(typed) // MOST_EXAMINED)][:MOST_EXAMINED]}
        found = self._explain(examined, close)
        pair = () if found or question.is_count else self._pair(examined)
        found = found or pair
        followed = {
            each: answer
            for each, answer in answers.items()
            if not math.isnan(answer)
            and (each not in off or found or close.is_plausible(answer, each, (each.value, self._own[0].value(each))))
        }
        rows = question.rows if isinstance(question, ColumnQuestion) else []
        off_rows = tuple(row for row, each in zip(rows, answers, strict=False) if each in off)
        return Mark(Kind.WRONG, found, rows=off_rows, together=bool(pair)), followed

    def _explain(self, off: Mapping[Quantity, float], close: Closeness) -> tuple[Slip, ...]:
        """The slips that account for most of the wrong values: the handout's own, or failing that the general ones."""
        for outcomes in (self._own_outcomes, self._general_outcomes):
            counts: Counter[Slip] = Counter()
            for each in off:
                counts.update(dict.fromkeys((s for s, value in outcomes(each) if close.matches(off[each], value)), 1))
            if found := [slip for slip, count in counts.items() if 2 * count > len(off)]:
                # So many factors are tried for units that one may fit by chance, as 100 does for per cent.
                return tuple(slip for slip in found if slip != slips.UNCONVERTED or len(found) == 1)
        return ()

    def _pair(self, off: Mapping[Quantity, float]) -> tuple[Slip, ...]:
        """The likeliest two slips that together account for most of the wrong values."""
        counts: Counter[tuple[Slip, Slip]] = Counter()
        for each, answer in off.items():
            pairs = (pair for own in self._plain[:2] for pair in self._pairs(each, own))
            counts.update({pair: 1 for pair, value in pairs if fits_closely(answer, value, self._tolerance)})
        return next((pair for pair, count in counts.items() if 2 * count > len(off)), ())

    def _pairs(self, result: Quantity, own: Reworking) -> PairOutcomes:
        return handout_pairs(result, self._wrong, self._written.__contains__, own)

    def _own_outcomes(self, result: Quantity) -> Iterator[tuple[Slip, float]]:
        return ((slip, each.value(result)) for slip, reworkings in self._slipped.items() for each in reworkings)

    def _general_outcomes(self, result: Quantity) -> Iterator[tuple[Slip, float]]:
        opened = self._blanks_under(result)
        steps = [
            OpenedStep(result, self._written.__contains__, self._own[0].value),
            OpenedStep(result, self._written.__contains__, _right),
            OpenedStep(result, lambda each: each in self._written and each not in opened, self._own[1].value),
        ]
        for place, step in enumerate(steps):
            if all(step.operands != earlier.operands for earlier in steps[:place]):
                yield from step.outcomes()

    def _blanks_under(self, result: Quantity) -> set[Quantity]:
        """The nearest steps with no answer that the result rests on."""
        steps = [result]
        for step in steps:
            if len(steps) > MOST_OPENED:
                break
            asked = (each for each in self._asked_under(step) if each not in self._answered)
            steps.extend(each for each in asked if each not in steps)
        return set(steps[: MOST_OPENED + 1])

    def _asked_under(self, step: Quantity) -> list[Quantity]:
        below = sources_first(step, lambda each: each.sources if each is step or each not in self._written else ())
        return [each for each in below if each is not step and each in self._written]
