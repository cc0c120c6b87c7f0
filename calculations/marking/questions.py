"""What a student who calculates for themselves is asked: every public result, and every verdict."""

import re
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculations.blocks import Check, Decision, Series, Step
from calculations.expressions import Expression, Operation, Quantity
from calculations.formatting import format_number
from calculations.inputs import ChoiceInput, Input
from calculations.typed_numbers import InputError, clean, read_number
from calculations.units import COUNT
from calculations.worksheet import Worksheet

HOLDS, FAILS = "holds", "fails"
_VERDICT_WORDS = {
    HOLDS: ("holds", "true", "yes", "да", "выполняется", "выполнено", "≤", "<=", "+"),
    FAILS: ("fails", "false", "no", "нет", "не выполняется", "не выполнено", ">", "-"),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class NumberQuestion(Input):
    """Any number is read, however wrong: a range would give the answer away."""

    quantities: tuple[Quantity, ...]
    topic: str
    is_count: bool = False

    def read(self, typed: object) -> tuple[float, ...]:
        return (read_number(typed, self.unit),)

    def as_typed(self, value: tuple[float, ...]) -> str:
        return "; ".join(map(format_number, value))

    def echo(self, typed: object, value: tuple[float, ...]) -> str:
        return "" if re.fullmatch(r"[-\d.,; ]+", clean(typed)) else f"= {self.show(value)}"

    @property
    def input_mode(self) -> str:
        return "decimal"


@dataclass(frozen=True, kw_only=True, eq=False)
class ListQuestion(NumberQuestion):
    @property
    def input_mode(self) -> str:
        return "text"

    def read(self, typed: object) -> tuple[float, ...]:
        entries = typed if isinstance(typed, list) else re.split(r";|\n|, ", str(typed).strip("[] "))
        values = tuple(read_number(entry, self.unit) for entry in entries if clean(entry))
        if len(values) != len(self.quantities):
            raise InputError(_("Give one value for each rivet, with semicolons between them."))
        return values


@dataclass(frozen=True, kw_only=True, eq=False)
class VerdictQuestion(ChoiceInput):
    check: Check
    topic: str

    def read(self, typed: object) -> str:
        for verdict, words in _VERDICT_WORDS.items():
            if clean(typed).casefold() in words:
                return verdict
        raise InputError(_("Say whether the condition holds: yes or no."))


Question = NumberQuestion | VerdictQuestion


def questions_of(sheet: Worksheet) -> list[Question]:
    """In the order of the calculation."""
    questions: list[Question] = []
    topic = sheet.problem.topic
    for block in sheet.blocks:
        if isinstance(block, Step | Decision):
            topic = block.topic
            if block.result.key:
                questions.append(number_question(block.result, topic))
        elif isinstance(block, Series):
            named: dict[str, Any] = {"key": block.key, "label": block.label, "symbol": block.symbol}
            questions.append(ListQuestion(**named, unit=block.values[0].unit, quantities=block.values, topic=topic))
        elif isinstance(block, Check):
            label = _("Strength condition for %(name)s") % {"name": block.name}
            choices = {HOLDS: gettext_lazy("holds"), FAILS: gettext_lazy("fails")}
            questions.append(VerdictQuestion(key=block.key, label=label, choices=choices, check=block, topic=topic))
    return questions


def number_question(result: Quantity, topic: str) -> NumberQuestion:
    return NumberQuestion(
        key=str(result.key),
        label=result.label,
        symbol=result.symbol,
        unit=result.unit,
        quantities=(result,),
        topic=topic,
        is_count=result.unit is COUNT and not (result.formula and _divides(result.formula)),
    )


def _divides(formula: Expression) -> bool:
    return (isinstance(formula, Operation) and formula.sign == "/") or any(map(_divides, formula.operands))


def written(question: Input, typed: str) -> str:
    """An answer as it was read, with its unit; blank if it cannot be read."""
    try:
        return question.show(question.read(typed))
    except InputError:
        return ""
