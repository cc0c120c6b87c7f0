"""A worksheet with the student's own answers in place of the results. Nothing that we calculated gets in."""

import math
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
    Paragraph,
    Picture,
    Series,
    Span,
    Step,
    Table,
    Writing,
)
from calculations.common.statement import named
from calculations.expressions import Quantity
from calculations.free_precision import FreePrecision
from calculations.marking.questions import Question, VerdictQuestion, questions_of
from calculations.markup import SECTION, lower_first
from calculations.repeated import Mean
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
        # An assignment does not ask for results that its problem has gained since it was handed out.
        unasked = sheet.problem.added.keys() - answers.keys()
        self.questions = {question.key: question for question in questions_of(sheet) if question.key not in unasked}
        self.answers = {key: _read(question, answers.get(key, "")) for key, question in self.questions.items()}
        self.inputs = {item.key for item in sheet.problem.inputs if sheet.values[item.key] is not None}
        self.places = {
            cell: (block.key, index)
            for block in sheet.blocks
            if isinstance(block, Series) and block.cells and block.key in self.questions
            for index, cell in enumerate(block.values)
        }
        """For a calculated cell: its question, and its place in the answer."""
        answered = {key for key, _place in self.places.values() if self.answers[key]}
        self.columns = {key: _numbers(self.answers[key]) for key in answered}

    def html(self) -> str:
        blocks = self._handout_blocks() if self.sheet.problem.source else self._built_in_blocks()
        # The tables and figures that the teacher's sentences refer to are not all here, and are numbered anew.
        reference = _("%(number)s of the handout") % {"number": r"\1"}
        return "".join(_REFERENCE.sub(reference, self._html(block)) for block in blocks)

    def _working(self) -> Iterator[Block]:
        """None: the formulas would give the answers away."""
        return iter(())

    def _built_in_blocks(self) -> Iterator[Block]:
        blocks = self.sheet.blocks
        yield Heading(_("Given data"))
        opening = takewhile(lambda block: not isinstance(block, Step | Decision), blocks)
        yield from (block for block in opening if isinstance(block, Listing))
        figures = [block for block in blocks if isinstance(block, Figure)]
        lead = _("Figure {number} gives the scheme.")
        # Where every drawing shows results, schemes stand in for them.
        yield from [each for each in figures if not each.solved] or [replace(each, lead=lead) for each in figures]

        known = self.inputs | self.questions.keys()
        tables = [
            block for block in blocks if isinstance(block, Table) and all(each.key in known for each in _values(block))
        ]
        of_inputs = [table for table in tables if not any(each.key in self.questions for each in _values(table))]
        yield from of_inputs
        yield from self._working()
        yield Heading(_("Results of the student's own calculation"))
        yield from (table for table in tables if table not in of_inputs)
        yield from self._other_answers(tables)

    def _handout_blocks(self) -> Iterator[Block]:
        blocks = list(self._without_quoted_results())
        tables = [self._without_our_columns(block) for block in blocks if isinstance(block, Table)]
        # A table of text alone is prose, and may quote results. The figures of a reference have no symbols.
        tables = [table for table in tables if any(_values(table))]
        references = [table for table in tables if not any(map(_has_symbol, _values(table)))]
        tables = [table for table in tables if table not in references]
        if opening := [*filter(None, map(self._given_part, blocks)), *references]:
            yield Heading(_("Given data"))
            yield from opening

        lead = _("Figure {number} shows the graph of the readings.")
        graphs = [replace(block, lead=lead) for block in blocks if isinstance(block, Graph) and not block.solved]
        lead = _("Figure {number} shows the photo.")
        photos = [replace(block, lead=lead) for block in blocks if isinstance(block, Picture) and block.is_photo]
        results: list[Block] = [block for table in tables for block in (table, self._legend(table))]
        results += [*self._other_answers(tables), *graphs, *photos]
        yield from self._working()
        if results:
            yield Heading(_("Results of the student's own calculation"))
            yield from results
        yield from (block for block in blocks if isinstance(block, Writing))

    def _without_quoted_results(self) -> Iterator[Block]:
        """A caption may quote a value."""
        results = {self.sheet.show(block.result) for block in self.sheet.blocks if isinstance(block, Step | Decision)}
        for column in (block for block in self.sheet.blocks if isinstance(block, Series) and block.values):
            cells = (self.sheet.precision.number(cell) if cell else NO_ANSWER for cell in column.cells)
            results.add(column.values[0].unit.after("; ".join(cells)))
        longest_first = "|".join(map(re.escape, sorted(results, key=len, reverse=True)))
        quoted = re.compile(rf"(?<![\w.,])(?:{longest_first})(?![.,]?\w)")
        for block in self.sheet.blocks:
            if results and isinstance(block, Table | Figure | Picture | Graph):
                yield replace(block, caption=quoted.sub("…", block.caption))
            else:
                yield block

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

    def _legend(self, table: Table) -> Paragraph:
        """Explains the columns that are headed by a symbol alone."""
        labels = {f"${item.symbol}$": item.label for item in (*self.sheet.problem.inputs, *self.questions.values())}
        symbols = (heading.partition(", ")[0] for heading, _share in table.columns)
        meanings = "; ".join(f"{symbol} — {lower_first(labels[symbol])}" for symbol in symbols if labels.get(symbol))
        return Paragraph(_("In this table, %(meanings)s.") % {"meanings": meanings} if meanings else "")

    def _is_ours(self, content: str | Quantity | Check) -> bool:
        if isinstance(content, Quantity):
            return not (content in self.places or content.key in self.questions or _is_input(content))
        return isinstance(content, Check) or content in (_("holds"), _("fails"))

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
            return (scheme[0], scheme[1].legend) if scheme else ""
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
            key, place = self.places[cell]
            text = self.columns[key][place] if key in self.columns else NO_ANSWER
        elif isinstance(cell, Quantity) and cell.key in self.questions:
            text = self._shown(cell.key)
        else:
            return super()._cell(cell)
        return PrintedCell((text,), "value")

    @property
    def shown(self) -> dict[str, str]:
        """For other programs: each answer as it is printed."""
        return {key: self._shown(key) for key in self.questions}

    def _shown(self, key: str) -> str:
        """The value as it was read, so no typed text reaches the notation."""
        question, value = self.questions[key], self.answers[key]
        if value is None:
            return NO_ANSWER
        if isinstance(question, VerdictQuestion):
            return question.show(value)
        return "; ".join(_numbers(value)) if self.sheet.problem.source else question.as_typed(value)


def _read(question: Question, typed: str) -> Any:
    try:
        return question.read(typed)
    except InputError:
        return None


def _numbers(values: tuple[float, ...]) -> list[str]:
    """With every digit that was typed, and with one number of decimals and one power of ten."""
    typed = {at: Quantity("", value, exact=True) for at, value in enumerate(values) if not math.isnan(value)}
    precision = FreePrecision(kilogram_force=1)  # No unit is converted here.
    precision.align(list(typed.values()))
    return [precision.number(typed[at]) if at in typed else NO_ANSWER for at in range(len(values))]


def _is_input(quantity: Quantity) -> bool:
    return (quantity.exact or isinstance(quantity.value, Mean)) and quantity.formula is None


def _has_symbol(value: Quantity | Check) -> bool:
    return isinstance(value, Quantity) and bool(value.symbol)


def _content(cell: Cell) -> str | Quantity | Check:
    return cell.content if isinstance(cell, Span) else cell


def _values(table: Table) -> Iterator[Quantity | Check]:
    return (each for row in table.rows for each in map(_content, row) if not isinstance(each, str))
