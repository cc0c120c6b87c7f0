"""The worksheet: one problem solved, in report order, in the language that was active while it was built."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from django.utils import translation

from calculations.blocks import (
    Block,
    Cell,
    Check,
    Decision,
    Figure,
    Heading,
    Listing,
    Paragraph,
    Remark,
    Series,
    Step,
    Table,
)
from calculations.expressions import Adopted, Expression, Quantity, calculate, found, lift
from calculations.formatting import NBSP
from calculations.inputs import Input, NumberInput
from calculations.precision import Precision
from calculations.remedies.search import find_remedy
from calculations.repeated import Mean
from calculations.slips import Slip
from calculations.text import Text
from calculations.tolerance import at_most
from calculations.units import Unit

if TYPE_CHECKING:
    from calculations.marking.choices import Requirement
    from calculations.problem import Problem

Made = TypeVar("Made")


def _stated(field: NumberInput, value: float) -> Quantity:
    """A mean that does not come out even is printed rounded, as a result is."""
    exact = not isinstance(value, Mean) or value.is_short
    return Quantity(field.symbol, value, field.unit, field.label, field.key, exact=exact)


class Worksheet:
    def __init__(self, problem: Problem, values: Mapping[str, Any], *, is_trial: bool = False) -> None:
        self.problem = problem
        self.values = values
        self.is_trial = is_trial
        """Only its checks and remarks will be read, so slow work that gives neither may be skipped."""
        self.language = translation.get_language()
        self.blocks: list[Block] = []
        self.brief_conclusion: list[str] = []
        """The conclusion, with a stand-in for each sentence that is slow to make."""
        self._slow_sentences: dict[str, Callable[[], str]] = {}
        self.unchecked: list[str] = []
        """The parts of the joint that the calculation leaves out, named as checks are."""
        self.results: dict[str, Any] = {}
        self.precision = Precision()
        self.topic = problem.topic
        """The handbook's page on the steps that come next."""
        self.slips: list[tuple[Slip, Expression, Expression]] = []
        self.choices: dict[Quantity, tuple[Requirement, ...]] = {}
        self.geometry: dict[str, Any] = {}
        """What the drawings need beyond inputs and results."""
        self._made: dict[tuple[int, str | None], tuple[Block, Any]] = {}
        self._twin: Worksheet | None = None
        self._quantities = {
            field.key: _stated(field, values[field.key])
            for field in problem.inputs
            if isinstance(field, NumberInput) and values.get(field.key) is not None
        }

    def __getitem__(self, key: str) -> Quantity:
        """A numeric input or a result, to use in formulas."""
        return self._quantities[key]

    def get(self, key: str) -> Quantity | None:
        return self._quantities.get(key)

    @property
    def check_blocks(self) -> list[Check]:
        return [block for block in self.blocks if isinstance(block, Check)]

    @property
    def checks(self) -> dict[str, bool]:
        return {check.key: check.holds for check in self.check_blocks}

    @property
    def holds(self) -> bool:
        return all(self.checks.values())

    @property
    def remarks(self) -> list[str]:
        return list(dict.fromkeys(block.text for block in self.blocks if isinstance(block, Remark)))

    @cached_property
    def remedy(self) -> dict[str, Any] | None:
        """New values of the inputs that mend every failed check. The search is slow, so it waits until it is needed."""
        if self._twin:
            return self._twin.remedy
        with translation.override(self.language):
            return find_remedy(self)

    def share_remedy(self, twin: Worksheet) -> None:
        """The twin is the same problem with the same values, solved in another language."""
        self._twin = twin

    def once(self, block: Block, make: Callable[[], Made]) -> Made:
        """A finished sheet's equation or drawing, which is the same on a page and on paper."""
        key = id(block), translation.get_language()
        if key not in self._made:
            self._made[key] = block, make()
        made: Made = self._made[key][1]
        return made

    @property
    def conclusion(self) -> list[str]:
        if not self._slow_sentences:
            return self.brief_conclusion
        with translation.override(self.language):
            return [make() if (make := self._slow_sentences.get(text)) else text for text in self.brief_conclusion]

    @conclusion.setter
    def conclusion(self, paragraphs: list[str]) -> None:
        self.brief_conclusion, self._slow_sentences = paragraphs, {}

    def show(self, quantity: Quantity) -> str:
        """The value with its unit. Call it after the checks and decisions that use it, as they may add digits."""
        return quantity.unit.after(self.precision.number(quantity))

    def state(self, quantity: Quantity) -> str:
        """Such as `$F$ = 500 kN`, for a sentence."""
        shown = self.show(quantity)
        return f"${quantity.symbol}${NBSP}={NBSP}{shown}" if quantity.symbol else shown

    def heading(self, text: str, level: int = 1) -> None:
        self.blocks.append(Heading(text, level))

    def say(self, text: str) -> None:
        self.blocks.append(Paragraph(text))

    def remark(self, text: str) -> None:
        self.blocks.append(Remark(text))

    def conclude(self, text: str) -> None:
        self.brief_conclusion.append(text)

    def conclude_later(self, make: Callable[[], str], *, stand_in: str) -> None:
        self.conclude(stand_in)
        self._slow_sentences[stand_in] = make

    def listing(self, lead: str, items: Iterable[Input | Quantity]) -> None:
        stated = (item for item in items if isinstance(item, Quantity) or self.values.get(item.key) is not None)
        self.blocks.append(Listing(lead, tuple(map(self._listed, stated))))

    def _listed(self, item: Input | Quantity) -> Quantity | tuple[str, str]:
        if isinstance(item, Quantity):
            return item
        return self._quantities.get(item.key) or (str(item.label), item.show(self.values[item.key]))

    def figure(self, key: str, *, lead: str, caption: str, legend: str = "", solved: bool = False) -> None:
        self.blocks.append(Figure(lead, key, caption, legend, solved))

    def table(
        self, *, lead: str, caption: str, columns: Iterable[tuple[str, int]], rows: Iterable[Iterable[Cell]]
    ) -> None:
        self.blocks.append(Table(lead, caption, tuple(columns), tuple(map(tuple, rows))))

    def step(self, key: str | None, label: str, symbol: Text, formula: Expression, unit: Unit) -> Quantity:
        """Calculates a value; `label` names it and leads the formula in. With a key it is a public result."""
        result = self.keep(Quantity(symbol, calculate(formula, unit), unit, label, key, formula))
        self.blocks.append(Step(label, result, self.topic))
        return result

    def adopt(
        self, key: str | None, label: str, symbol: Text, source: Quantity, rule: Callable[[float], float], *, lead: str
    ) -> Quantity:
        """Turns a calculated value into one that can be built. `lead` gives the reason."""
        value = rule(source.value)
        # 8.0004 must not print as 8.00 and then become 9.
        self.precision.refine((source,), lambda printed: math.isclose(rule(printed), value))
        result = self.keep(Quantity(symbol, value, source.unit, label, key, Adopted(source, rule), exact=True))
        self.blocks.append(Decision(lead, result, self.topic))
        return result

    def find(
        self,
        key: str | None,
        label: str,
        symbol: Text,
        unit: Unit,
        sources: Sequence[Quantity],
        rule: Callable[..., float],
        *,
        lead: str,
        exact: bool = False,
    ) -> Quantity:
        """States a value that has no printed formula. `lead` says where it comes from."""
        result = self.keep(replace(found(symbol, unit, sources, rule, label), key=key, exact=exact))
        self.blocks.append(Decision(lead, result, self.topic))
        return result

    def series(self, key: str, label: str, symbol: str, values: Sequence[Quantity]) -> None:
        self.results[key] = [quantity.value for quantity in values]
        self.blocks.append(Series(key, label, symbol, tuple(values), self.topic))

    def compare(self, value: Quantity, limit: Quantity) -> bool:
        """Whether value ≤ limit; both are in the same unit."""
        holds = at_most(value.value, limit.value)
        # 160.04 against 160 must not print as 160.0 > 160.
        if not self.is_trial:
            self.precision.refine((value, limit), lambda shown, allowed: at_most(shown, allowed) == holds)
        return holds

    def check(self, key: str, name: str, value: Quantity, limit: Quantity) -> Check:
        self.compare(value, limit)
        self.blocks.append(check := Check(key, name, value, limit))
        return check

    def slip(self, slip: Slip, right: Expression, *wrong: Expression | float) -> None:
        """Tells the marking what students put in place of the node `right` when they make this slip."""
        self.slips += [(slip, right, lift(each)) for each in wrong]

    def allow_choice(self, result: Quantity, *requirements: Requirement) -> None:
        """Tells the marking that any value which meets the requirements is as right as the one adopted."""
        self.choices[result] = requirements

    def relabel(self, key: str, label: str) -> None:
        """Names an input as befits the case at hand. Call it before the input is used."""
        self._quantities[key] = replace(self._quantities[key], label=label)

    def keep(self, quantity: Quantity) -> Quantity:
        """Makes one that has a key a public result."""
        if quantity.key:
            self._quantities[quantity.key] = quantity
            self.results[quantity.key] = quantity.value
        return quantity
