"""What a student who calculates for themselves is asked: every public result, and every verdict."""

import math
import re
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculations.blocks import Check, Decision, Series, Step
from calculations.column_inputs import NO_READING, CellErrors, split_cells
from calculations.conditions import OPPOSITES
from calculations.expressions import Operation, Quantity
from calculations.formatting import format_number
from calculations.inputs import ChoiceInput, Input
from calculations.typed_numbers import InputError, clean, read_number
from calculations.units import COUNT
from calculations.worksheet import Worksheet

HOLDS, FAILS = "holds", "fails"
_VERDICT_WORDS = {
    HOLDS: ("holds", "true", "yes", "да", "выполняется", "выполнено", "+"),
    FAILS: ("fails", "false", "no", "нет", "не выполняется", "не выполнено", "-"),
}
_TYPED_SIGNS = {"<=": "≤", ">=": "≥"}


@dataclass(frozen=True, kw_only=True, eq=False)
class NumberQuestion(Input):
    """Any number is read, however wrong: a range would give the answer away."""

    quantities: tuple[Quantity, ...]
    topic: str
    is_count: bool = False

    def read(self, typed: object) -> tuple[float, ...]:
        return (read_number(typed, self.unit),)

    def numbers_in(self, typed: object) -> list[object]:
        return [entry for cell in split_cells(typed) for entry in str(cell).strip("[] ").split(", ")]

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

    @property
    def instruction(self) -> str:
        return _("Give all the values in order, with semicolons between them.")

    def read(self, typed: object) -> tuple[float, ...]:
        entries = typed if isinstance(typed, list) else re.split(r";|\n|, ", str(typed).strip("[] "))
        values = tuple(read_number(entry, self.unit) for entry in entries if clean(entry))
        if len(values) != len(self.quantities):
            raise InputError(self.instruction)
        return values


@dataclass(frozen=True, kw_only=True, eq=False)
class ColumnQuestion(ListQuestion):
    """A calculated column. Its answer has a value for each cell that is not empty: NaN where none was typed."""

    cells: tuple[Quantity | None, ...]

    @property
    def rows(self) -> list[int]:
        """The row of each of its quantities, from 1."""
        return [row for row, cell in enumerate(self.cells, 1) if cell]

    @property
    def instruction(self) -> str:
        return _("Give one value for each row, on separate lines or with semicolons between them.")

    def read(self, typed: object) -> tuple[float, ...]:
        entries = split_cells(typed if isinstance(typed, list | tuple) else str(typed).strip("[] "))
        if len(entries) == 1 and isinstance(entries[0], str):
            entries = list(entries[0].split(", "))
        filled = [entry for entry in entries if not _is_empty(entry)]
        if not filled:
            return (math.nan,) * len(self.quantities)
        if len(entries) == len(self.cells):
            return self._read_rows(dict(enumerate(entries, 1)))
        if len(filled) == len(self.quantities):
            return self._read_rows(dict(zip(self.rows, filled, strict=True)))
        counts = {"needed": len(self.quantities), "count": len(filled)}
        raise InputError(_("Values needed: %(needed)s; entered: %(count)s.") % counts + f" {self.instruction}")

    def _read_rows(self, entries: dict[int, object]) -> tuple[float, ...]:
        values, errors = {}, {}
        for row, entry in entries.items():
            try:
                values[row] = math.nan if _is_empty(entry) else read_number(entry, self.unit)
            except InputError as error:
                errors[row] = str(error)
                continue
            # People write a zero for the increment of the first row.
            if self.cells[row - 1] is None and abs(values[row]) > 0:
                errors[row] = _("Nothing can be calculated here: put a dash.")
        if errors:
            raise CellErrors(errors)
        return tuple(values[row] for row in self.rows)

    def as_typed(self, value: tuple[float, ...]) -> str:
        typed = {row: format_number(each) for row, each in zip(self.rows, value, strict=True) if not math.isnan(each)}
        return "; ".join(typed.get(row, NO_READING) for row in range(1, len(self.cells) + 1))


def _is_empty(entry: object) -> bool:
    return clean(entry) in ("", "-", "null")


@dataclass(frozen=True, kw_only=True, eq=False)
class VerdictQuestion(ChoiceInput):
    check: Check
    topic: str

    def read(self, typed: object) -> str:
        text = clean(typed).casefold()
        signs = {HOLDS: self.check.sign, FAILS: OPPOSITES[self.check.sign]}
        for verdict, words in _VERDICT_WORDS.items():
            if text in words or _TYPED_SIGNS.get(text, text) == signs[verdict]:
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
        elif isinstance(block, Series) and block.values:
            named: dict[str, Any] = {"key": block.key, "label": block.label, "symbol": block.symbol, "topic": topic}
            named |= {"unit": block.values[0].unit, "quantities": block.values}
            if block.cells:
                questions.append(ColumnQuestion(**named, cells=block.cells, is_count=all(map(_is_count, block.values))))
            else:
                questions.append(ListQuestion(**named))
        elif isinstance(block, Check):
            label = block.name if block.text else _("Strength condition for %(name)s") % {"name": block.name}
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
        is_count=_is_count(result),
    )


def _is_count(result: Quantity) -> bool:
    """A quotient or a mean of counts need not be whole."""
    if result.unit is not COUNT or not math.isclose(result.value, round(result.value)):
        return False
    return not any(isinstance(node, Operation) and node.sign == "/" for node in result.nodes)


def written(question: Input, typed: str) -> str:
    """An answer as it was read, with its unit; blank if it cannot be read."""
    try:
        return question.show(question.read(typed))
    except InputError:
        return ""
