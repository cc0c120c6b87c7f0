"""A worksheet with the student's own answers in place of the results. Nothing that we calculated gets in."""

from collections.abc import Iterator, Mapping
from itertools import takewhile
from typing import Any

from django.utils.translation import gettext as _

from calculations.blocks import Block, Cell, Check, Decision, Figure, Heading, Listing, Span, Step, Table
from calculations.common.statement import named
from calculations.expressions import Quantity
from calculations.marking.questions import Question, VerdictQuestion, questions_of
from calculations.typed_numbers import InputError
from calculations.worksheet import Worksheet
from reports.blocks import BlockWriter
from reports.drawings import Drawing
from reports.schemes import draw_scheme
from reports.typesetting import sentence_html

NO_ANSWER = "—"


class OwnWriter(BlockWriter):
    def __init__(self, sheet: Worksheet, section: int, answers: Mapping[str, str]) -> None:
        super().__init__(sheet, section)
        self.questions = {question.key: question for question in questions_of(sheet)}
        self.shown = {key: _shown(question, answers.get(key, "")) for key, question in self.questions.items()}
        self.inputs = {item.key for item in sheet.problem.inputs if sheet.values[item.key] is not None}

    def html(self) -> str:
        return "".join(map(self.write, self._blocks()))

    def _blocks(self) -> Iterator[Block]:
        blocks = self.sheet.blocks
        yield Heading(_("Given data"))
        opening = takewhile(lambda block: not isinstance(block, Step | Decision), blocks)
        yield from (block for block in opening if isinstance(block, Listing))
        figures = [block for block in blocks if isinstance(block, Figure)]
        lead = _("Figure {number} gives the scheme.")
        # Where every drawing shows results, schemes stand in for them.
        yield from [each for each in figures if not each.solved] or [
            Figure(lead, each.key, each.caption, each.legend, solved=True) for each in figures
        ]

        yield Heading(_("Results of the student's own calculation"))
        unlisted = dict(self.questions)
        for table in (block for block in blocks if isinstance(block, Table)):
            contents = [cell.content if isinstance(cell, Span) else cell for row in table.rows for cell in row]
            keys = [each.key for each in contents if not isinstance(each, str)]
            if all(key in self.shown or key in self.inputs for key in keys):
                unlisted = {key: question for key, question in unlisted.items() if key not in keys}
                yield table
        if unlisted:
            yield Table(
                _("The results are gathered in table {number}.")
                if unlisted == self.questions
                else _("The other results are gathered in table {number}."),
                _("Results of the calculation"),
                ((_("Quantity"), 3), (_("Value"), 1)),
                tuple((named(question), Quantity("", 0, key=key)) for key, question in unlisted.items()),
            )

    def _drawing(self, figure: Figure) -> Drawing:
        return (
            draw_scheme(self.sheet.problem, self.sheet.values, figure.key)[0]
            if figure.solved
            else super()._drawing(figure)
        )

    def _cell(self, cell: Cell) -> str:
        content = cell.content if isinstance(cell, Span) else cell
        if isinstance(content, Check):
            return self._value_cell(f"${content.value.symbol}$ ≤ ${content.limit.symbol}$: {self.shown[content.key]}")
        if isinstance(content, Quantity) and content.key in self.shown:
            return self._value_cell(self.shown[content.key])
        return super()._cell(cell)

    @staticmethod
    def _value_cell(text: str) -> str:
        return f'<td class="value">{sentence_html(text)}</td>'


def _shown(question: Question, typed: str) -> str:
    """The value as it was read, so no typed text reaches the notation."""
    try:
        value: Any = question.read(typed)
    except InputError:
        return NO_ANSWER
    return question.show(value) if isinstance(question, VerdictQuestion) else question.as_typed(value)
