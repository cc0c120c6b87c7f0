"""A worksheet with the student's own answers in place of the results. Nothing that we calculated gets in."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import takewhile
from typing import Any

from django.utils.translation import gettext as _

from calculations.blocks import (
    Block,
    Cell,
    Check,
    Decision,
    Figure,
    Graph,
    Heading,
    Listing,
    Picture,
    Series,
    Span,
    Step,
    Table,
    Writing,
)
from calculations.common.statement import named
from calculations.expressions import Quantity
from calculations.marking.questions import Question, VerdictQuestion, questions_of
from calculations.markup import SECTION
from calculations.typed_numbers import InputError
from calculations.worksheet import Worksheet
from reports.attachments import Attachments
from reports.blocks import BlockWriter
from reports.drawings import Drawing, first_figure
from reports.schemes import draw_scheme
from reports.tables import PrintedCell

NO_ANSWER = "—"
_REFERENCE = re.compile(SECTION + r"(\d*)")


class OwnWriter(BlockWriter):
    def __init__(
        self,
        sheet: Worksheet,
        section: int,
        answers: Mapping[str, str],
        *,
        attachments: Attachments | None = None,
        on_paper: bool = False,
    ) -> None:
        super().__init__(sheet, section, attachments=attachments, on_paper=on_paper)
        self.questions = {question.key: question for question in questions_of(sheet)}
        self.answers = {key: _read(question, answers.get(key, "")) for key, question in self.questions.items()}
        self.inputs = {item.key for item in sheet.problem.inputs if sheet.values[item.key] is not None}
        self.places = {
            cell: (block.key, index)
            for block in sheet.blocks
            if isinstance(block, Series) and block.cells and block.key in self.questions
            for index, cell in enumerate(block.values)
        }
        """For a calculated cell: its question, and its place in the answer."""

    def html(self) -> str:
        blocks = self._handout_blocks() if self.sheet.problem.source else self._built_in_blocks()
        # The tables and figures that the teacher's sentences refer to are not all here, and are numbered anew.
        reference = _("%(number)s of the handout") % {"number": r"\1"}
        return "".join(_REFERENCE.sub(reference, self._html(block)) for block in blocks)

    def _built_in_blocks(self) -> Iterator[Block]:
        blocks = self.sheet.blocks
        yield Heading(_("Given data"))
        opening = takewhile(lambda block: not isinstance(block, Step | Decision), blocks)
        yield from (block for block in opening if isinstance(block, Listing))
        figures = [block for block in blocks if isinstance(block, Figure)]
        lead = _("Figure {number} gives the scheme.")
        # Where every drawing shows results, schemes stand in for them.
        yield from [each for each in figures if not each.solved] or [replace(each, lead=lead) for each in figures]

        yield Heading(_("Results of the student's own calculation"))
        known = self.inputs | self.questions.keys()
        tables = [
            block for block in blocks if isinstance(block, Table) and all(each.key in known for each in _values(block))
        ]
        yield from tables
        yield from self._other_answers(tables)

    def _handout_blocks(self) -> Iterator[Block]:
        blocks = self.sheet.blocks
        opening = list(filter(None, map(self._given_part, blocks)))
        if opening:
            yield Heading(_("Given data"))
            yield from opening

        tables = [self._without_our_columns(block) for block in blocks if isinstance(block, Table)]
        # A table of text alone is prose, and may quote results.
        tables = [table for table in tables if any(_values(table))]
        lead = _("Figure {number} shows the graph of the readings.")
        graphs = [replace(block, lead=lead) for block in blocks if isinstance(block, Graph) and not block.solved]
        lead = _("Figure {number} shows the photo.")
        photos = [replace(block, lead=lead) for block in blocks if isinstance(block, Picture) and block.is_photo]
        results: list[Block] = [*tables, *self._other_answers(tables), *graphs, *photos]
        if results:
            yield Heading(_("Results of the student's own calculation"))
            yield from results
        yield from (block for block in blocks if isinstance(block, Writing))

    def _given_part(self, block: Block) -> Block | None:
        if isinstance(block, Listing):
            items = tuple(item for item in block.items if not isinstance(item, Quantity) or _is_input(item))
            return replace(block, items=items) if items else None
        if isinstance(block, Figure) or (isinstance(block, Picture) and not block.is_photo):
            return replace(block, lead=_("Figure {number} gives the scheme."))
        return None

    def _without_our_columns(self, table: Table) -> Table:
        """Such as the verdict on each row, which the student is not asked for."""
        ours = {at for row in table.rows for at, cell in enumerate(row) if self._is_ours(_content(cell))}
        return Table(
            _("The values are given in table {number}."),
            table.caption,
            tuple(column for at, column in enumerate(table.columns) if at not in ours),
            tuple(tuple(cell for at, cell in enumerate(row) if at not in ours) for row in table.rows),
        )

    def _is_ours(self, content: str | Quantity | Check) -> bool:
        if isinstance(content, Quantity):
            return not (content in self.places or content.key in self.questions or _is_input(content))
        return isinstance(content, Check)

    def _other_answers(self, tables: list[Table]) -> Iterator[Table]:
        values = [each for table in tables for each in _values(table)]
        listed = {
            self.places[each][0] if isinstance(each, Quantity) and each in self.places else each.key for each in values
        }
        if unlisted := {key: question for key, question in self.questions.items() if key not in listed}:
            yield Table(
                _("The results are gathered in table {number}.")
                if len(unlisted) == len(self.questions)
                else _("The other results are gathered in table {number}."),
                _("Results of the calculation"),
                ((_("Quantity"), 3), (_("Value"), 1)),
                tuple((named(question).lstrip(), Quantity("", 0, key=key)) for key, question in unlisted.items()),
            )

    def _drawing(self, figure: Figure) -> tuple[Drawing, str] | str:
        if figure.borrowed is None:
            if not figure.solved:
                return super()._drawing(figure)
            scheme = draw_scheme(self.sheet.problem, self.sheet.values, figure.key)
            return (scheme[0], figure.legend) if scheme else ""
        lender = figure.borrowed()
        if isinstance(lender, str):
            # The reason may quote a result.
            return "" if figure.solved else lender
        if not (figure.solved or first_figure(lender).solved):
            return super()._drawing(figure)
        scheme = draw_scheme(lender.problem, lender.values)
        return (scheme[0], scheme[1].legend) if scheme else ""

    def _cell(self, cell: str | Quantity | Check) -> PrintedCell:
        if isinstance(cell, Check):
            text = f"${cell.value.symbol}$ {cell.sign} ${cell.limit.symbol}$: {self._shown(cell.key)}"
        elif isinstance(cell, Quantity) and cell in self.places:
            text = self._shown(*self.places[cell])
        elif isinstance(cell, Quantity) and cell.key in self.questions:
            text = self._shown(cell.key)
        else:
            return super()._cell(cell)
        return PrintedCell((text,), "value")

    def _shown(self, key: str, place: int | None = None) -> str:
        """The value as it was read, so no typed text reaches the notation."""
        question, value = self.questions[key], self.answers[key]
        if value is None:
            return NO_ANSWER
        if isinstance(question, VerdictQuestion):
            return question.show(value)
        return question.as_typed(value if place is None else value[place : place + 1]) or NO_ANSWER


def _read(question: Question, typed: str) -> Any:
    try:
        return question.read(typed)
    except InputError:
        return None


def _is_input(quantity: Quantity) -> bool:
    return quantity.exact and quantity.formula is None


def _content(cell: Cell) -> str | Quantity | Check:
    return cell.content if isinstance(cell, Span) else cell


def _values(table: Table) -> Iterator[Quantity | Check]:
    return (each for row in table.rows for each in map(_content, row) if not isinstance(each, str))
