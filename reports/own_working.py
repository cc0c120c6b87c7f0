"""An accepted own calculation in full: each formula with the student's earlier values in it, and their answer.

It gives the method and the values of unanswered steps away, so it is for accepted work only.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from calculations.blocks import Block, Check, Decision, Heading, Paragraph, Step
from calculations.conditions import OPPOSITES
from calculations.dependencies import sources_first
from calculations.expressions import Adopted, Expression, Found, Quantity
from calculations.formatting import NBSP, format_number
from calculations.marking.allowances import Allowances, is_rounded_up, readings_of
from calculations.marking.kinds import Kind, Mark
from calculations.marking.questions import HOLDS, NumberQuestion
from calculations.marking.restating import Restating, has_value
from calculations.markup import lower_first
from calculations.precision import Precision, Substitution
from calculations.tolerance import related
from calculations.worksheet import Worksheet
from reports.formulas import equation_html, formula_html
from reports.own_work import OwnWriter
from reports.prose import ended, paragraph, where_html
from reports.typesetting import symbol_html

APART = 0.05
"""An answer this far from its own substitution needs a word on why."""


def _unfounded() -> str:
    return _("The answer is right, though it does not follow from the earlier ones.")


class _AnswerPrecision(Precision):
    """Chooses the digits of a substitution by what it really comes to, as a wrong answer is never reproduced."""

    def __init__(self, usual: Precision, worked_out: Quantity) -> None:
        super().__init__()
        self._usual, self._worked_out = usual, worked_out

    def in_formula(self, quantity: Quantity, extra: int = 0) -> str:
        return self._usual.in_formula(quantity, extra)

    def substitution(self, formula: Expression, result: Quantity) -> Substitution:
        answered = self._usual.substitution(formula, result)
        if not has_value(self._worked_out):
            return answered
        return replace(self._usual.substitution(formula, self._worked_out), raw_result=answered.raw_result)


class WorkingWriter(OwnWriter):
    def __init__(
        self, sheet: Worksheet, section: int, answers: Mapping[str, str], marks: Mapping[str, Mark], **options: Any
    ) -> None:
        super().__init__(sheet, section, answers, **options)
        self._marks = marks
        self._has_mistakes = any(mark.is_mistake for mark in marks.values())
        self._asked = {
            each: question
            for question in self.questions.values()
            if isinstance(question, NumberQuestion)
            for each in question.quantities
        }
        self._written: dict[Quantity, float] = {}
        self._true_weights: dict[str, tuple[float, ...]] = {}
        for key, question in self.questions.items():
            if isinstance(question, NumberQuestion) and self.answers[key]:
                self._take(question, answers[key])
        self._restating = Restating(self._written)

    def _take(self, question: NumberQuestion, typed: str) -> None:
        """An answer stays as the submitted report prints it. If it was made with the true kilogram-force, we say so."""
        expected = Restating(self._written).worked_out(question.quantities[0]).value
        readings = readings_of(question, typed, self.answers[question.key])
        answer = min(readings, key=lambda each: abs(each[0] - expected))
        if answer is not self.answers[question.key]:
            self._true_weights[question.key] = tuple(float(f"{each:.4g}") for each in answer)
        pairs = zip(question.quantities, self.answers[question.key], strict=True)
        self._written |= {each: value for each, value in pairs if not math.isnan(value)}

    def _working(self) -> Iterator[Block]:
        checks = (block for block in self.sheet.check_blocks if block.key in self.questions)
        ends = [*self._asked, *(side for check in checks for side in (check.value, check.limit))]
        needed = {each for end in ends for each in sources_first(end, self._own_sources)}
        headings = [Heading(_("The student's working"))]
        section = ""
        for block in self.sheet.blocks:
            if isinstance(block, Heading):
                # All go to one level, so a subsection takes its section's name with it.
                if block.level == 1:
                    section = block.text if block.text != _("Given data") else ""
                text = f"{section}: {lower_first(block.text)}" if section and block.level > 1 else block.text
                headings = [each for each in headings if each.level == 1]
                # The section of the given data may go on to its first steps.
                headings += [replace(block, text=text, level=2)] if block.text != _("Given data") else []
            elif (isinstance(block, Step | Decision) and block.result in needed) or (
                isinstance(block, Check) and block.key in self.questions
            ):
                yield from headings
                headings = []
                yield Paragraph(self._stated(block.result)) if isinstance(block, Decision) else block

    def _own_sources(self, quantity: Quantity) -> list[Quantity]:
        """A designer never chose the trial sizes that the report adopts on the way to its own."""
        is_design = bool(self.sheet.choices)
        return [each for each in quantity.sources if each.key or not (is_design and isinstance(each.formula, Adopted))]

    def _departs(self, result: Quantity) -> bool:
        """Whether it is a free choice, and not the one that the report's formula gives."""
        is_chosen = result in self.sheet.choices and result in self._written
        return is_chosen and not math.isclose(self._written[result], self._restating.worked_out(result).value)

    def _stated(self, result: Quantity) -> str:
        """The report's own reason for a decision may not be the student's."""
        own = self._restating.own(result)
        if isinstance(own.formula, Adopted) and has_value(source := own.formula.source) and result not in self._written:
            rule = own.formula.rule
            self.sheet.precision.refine((source,), lambda printed: math.isclose(rule(printed), own.value))
        self._explain([own])
        name = str(result.label) or f"${result.symbol}$"
        if self._is_blank(result):
            return f"{name}: " + _("no answer is given.")
        if not has_value(own):
            return ""
        return f"{ended(f'{result.label} {self.sheet.state(own)}'.strip(), '.')} {self._note(result)}".strip()

    def _is_blank(self, result: Quantity) -> bool:
        return result in self._asked and result not in self._written

    def _step(self, block: Step) -> str:
        result, own = block.result, self._restating.own(block.result)
        assert own.formula is not None
        if isinstance(own.formula, Adopted | Found) or self._departs(result):
            return paragraph(self._stated(result))
        where = where_html(self._explain(own.formula.quantities()))
        self._explain([own])
        if self._is_blank(result) or not all(map(has_value, (own, *own.formula.worked.quantities()))):
            equation = self._in_symbols(result, own.formula)
        else:
            equation = equation_html(own, _AnswerPrecision(self.sheet.precision, self._restating.worked_out(result)))
        formula = self._formula(equation + "," if where else equation.removesuffix(".") + ".")
        # A handout's lead may say which case holds for our values.
        lead = paragraph(ended(str(result.label) or block.lead, ":"))
        return f'<div class="step">{lead}{formula}{where}</div>{paragraph(self._note(result))}'

    def _in_symbols(self, result: Quantity, formula: Expression) -> str:
        parts = [*([] if result.unnamed else [symbol_html(result.symbol)]), formula_html(formula.in_symbols)]
        if result in self._written:
            parts.append(self.sheet.show(self._restating.own(result)))
        return f" ={NBSP}".join(parts)

    def _note(self, result: Quantity) -> str:
        if self._is_blank(result):
            return _("No answer is given.")
        if (question := self._asked.get(result)) is None:
            return ""
        mark = self._marks.get(question.key, Mark(Kind.RIGHT))
        if mark.is_mistake:
            return self._mistake(mark)
        if true := self._true_weights.get(question.key):
            names = {"factor": format_number(question.unit.kilogram_force), "value": question.show(true)}
            text = _("The answer is converted at 1 kgf = %(factor)s N; at 1 kgf = 9.81 N it comes to %(value)s.")
            return text % names
        answer, value = self._written[result], self._restating.worked_out(result).value
        is_rounded = is_rounded_up(answer, value) and not math.isclose(answer, value)
        may_round = is_rounded and Allowances(self.sheet, 0).may_round_up(question)
        if may_round:
            return _("The answer is rounded up to a whole number.")
        is_apart = abs(answer - value) > APART * abs(value) and result not in self.sheet.choices
        return _unfounded() if is_apart and mark.kind is Kind.RIGHT and self._has_mistakes else ""

    def _mistake(self, mark: Mark) -> str:
        wrong = "" if mark.kind is Kind.HANDOUT else _("The answer is marked as wrong.")
        return f"{wrong} {mark.hint}".strip()

    def _check(self, check: Check) -> str:
        question, verdict = self.questions[check.key], self.answers[check.key]
        value, limit = (self._restating.own(side) for side in (check.value, check.limit))
        mark = self._marks.get(check.key, Mark(Kind.RIGHT))
        comparison, note = "", self._mistake(mark) if mark.is_mistake else ""
        if not check.others and has_value(value) and has_value(limit) and not self._is_blank(check.value):
            holds = replace(check, value=value, limit=limit).holds
            sign = check.sign if holds else OPPOSITES[check.sign]
            self.sheet.precision.refine((value, limit), lambda one, other: related(one, sign, other))
            comparison = f"{self.sheet.state(value)} {sign} {self.sheet.state(limit)}."
            if verdict and holds != (verdict == HOLDS) and mark.kind is Kind.RIGHT:
                note = _unfounded()
        said = _("no answer is given.") if verdict is None else f"{question.show(verdict)}."
        text = f"{comparison} {question.label}: {said} {note}"
        return paragraph(text.strip(), "check" if verdict in (HOLDS, None) else "check fails")
