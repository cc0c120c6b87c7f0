"""Calculates a plan's statements in order. One that cannot be calculated is passed over, so that all refusals show."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from django.utils.translation import gettext as _

from calculations.blocks import Paragraph
from calculations.expressions import CalculationError, NoValue, Quantity
from calculations.handouts import plan
from calculations.handouts.faults import MAX_CELLS
from calculations.handouts.formulas import tree
from calculations.handouts.formulas.checking import written
from calculations.handouts.running import adopting, aggregates, figures, narrating, refusals, tables, verdicts
from calculations.handouts.running.admitting import admits_failure
from calculations.handouts.running.evaluating import Evaluator, Special
from calculations.handouts.running.refusals import Refusal
from calculations.handouts.running.state import Empty, Late, Row, State, Target, Unknown
from calculations.handouts.running.tables import PrintedColumn
from calculations.handouts.scope import Declared
from calculations.markup import plain_sentence, subscripted
from calculations.problem import Trial
from calculations.worksheet import Worksheet

_SPECIAL: dict[str, Special] = {
    **dict.fromkeys(tree.ROUNDINGS, adopting.rounding),
    **dict.fromkeys(("next", "interpolate"), adopting.look_up),
    "student": adopting.student,
}


def _special(node: tree.Call) -> Special | None:
    return aggregates.statistic if node.is_statistic else _SPECIAL.get(node.name)


class _Worked(NamedTuple):
    cells: list[Quantity | None]
    steps: list[list[Late]]


class Run:
    def __init__(self, handout: plan.Plan, sheet: Worksheet) -> None:
        self.state = State(handout, sheet)
        self.evaluator = Evaluator(self.state, _special)
        self.sentences: list[Callable[[], str]] = []
        """Of the teacher's conclusion."""
        self.findings: list[Callable[[], str]] = []
        """Of the checks and comparisons."""
        self._conditions: list[tree.Node] = []
        """Of the teacher's sentences that are said."""
        self._verdicts: list[verdicts.Verdict] = []
        self._refused: list[Refusal] = []
        self._failed: list[Refusal] = []
        self._cells = 0
        for item in handout.items:
            with self._attempt(item):
                self._follow(item)

    @property
    def refusals(self) -> list[Refusal]:
        """The teacher's own words explain a failed formula best."""
        return self._refused or self._failed

    @property
    def untold_failures(self) -> list[Callable[[], str]]:
        """The sentences of the failed checks that none of the teacher's own admits."""
        return [
            verdict.sentence
            for verdict in self._verdicts
            if not verdict.check.holds
            and not (verdict.condition and any(admits_failure(each, verdict.condition) for each in self._conditions))
        ]

    @contextmanager
    def _attempt(self, item: plan.Item) -> Iterator[None]:
        self.state.row = None
        try:
            yield
        except Unknown:
            pass
        except CalculationError as error:
            self._failed.append(refusals.no_value(self.state, item, error))

    def _follow(self, item: plan.Item) -> None:
        state, evaluator = self.state, self.evaluator
        match item:
            case plan.Asked():
                self._take(item.declared)
                narrating.list_input(state, item.declared)
            case plan.Find(declared=declared):
                target = Target(declared.symbol, declared.unit, declared.label, declared.name)
                state.values[declared.name] = state.sheet.keep(evaluator.result(item.formula, None, target))
            case plan.Verify():
                self._report(verdicts.verify(evaluator, item, None))
            case plan.Compare():
                self._compare(item)
            case plan.Require():
                self._require(item, None)
            case plan.WrongWay():
                self._slip(item)
            case plan.Conclude():
                with evaluator.unprinted():
                    if item.condition is None or evaluator.judge(item.condition, None).holds:
                        self.sentences.append(lambda: state.said(item.text))
                        self._conditions += [item.condition] if item.condition else []
            case plan.Readings():
                self._table(item)
            case plan.Plot():
                state.write(figures.graph(evaluator, item))
            case plan.Borrowed():
                state.write(figures.drawing(evaluator, item))
            case _:
                state.write(lambda: narrating.block_of(state, item))

    def _take(self, declared: Declared) -> None:
        value = self.state.sheet.values.get(declared.name)
        if value is None:
            raise Unknown
        if not declared.is_choice and isinstance(value, tuple):
            value = tuple(None if each is None else _reading(declared, row, each) for row, each in enumerate(value))
        elif not declared.is_choice:
            value = self.state.sheet[declared.name]
        self.state.values[declared.name] = value

    def _report(self, verdict: verdicts.Verdict) -> None:
        self.state.write(verdict.block)
        self.findings.append(verdict.sentence)
        self._verdicts.append(verdict)

    def _compare(self, item: plan.Compare) -> None:
        found = verdicts.deviation(self.evaluator, item, None)
        if item.tolerance is not None:
            self._report(verdicts.judge_deviations(self.evaluator, item, {None: found}))
            return

        def sentence() -> str:
            text = f"{found.described(self.evaluator)}."
            return f"{item.label.rstrip('.:')}: {text}" if item.label else text

        self.state.write(lambda: Paragraph(sentence()))
        self.findings.append(sentence)

    def _require(self, item: plan.Require, rows: range | None) -> None:
        with self.evaluator.unprinted():
            for self.state.row in rows or (None,):
                with suppress(Empty):
                    if not self.evaluator.judge(item.condition, self.state.row).holds:
                        self._refused.append(refusals.unmet(self.state, item))
                        return

    def _slip(self, item: plan.WrongWay) -> None:
        if (right := self.state.values.get(item.declared.name)) is None:
            return
        for row, result in enumerate(right) if isinstance(right, tuple) else ((None, right),):
            with suppress(Empty, CalculationError), self.state.diverted([], quiet=True):
                if result and (
                    row is None or row in self.state.rows_of(item.formula.tables | {item.declared.table or 0})
                ):
                    self.state.sheet.slip(item.slip, result, self.evaluator.explained(item.formula, row)[0])

    def _table(self, table: plan.Readings) -> None:
        rows = self._rows_of(table)
        self._cells += len(rows) * len(table.items)
        if self._cells > MAX_CELLS:
            self._refused.append(refusals.too_many_cells(self.state, table))
            return
        self.state.row_counts[table.index] = len(rows)
        columns: list[PrintedColumn] = []
        after: list[verdicts.Verdict] = []
        for item in table.items:
            self.state.shared = []
            with self._attempt(item):
                columns += self._column(item, rows, after)
            tables.place_shared(self.state, item, columns)
        self.state.shared = self.state.blocks
        tables.write_readings(self.state, table, columns)
        for verdict in after:
            self._report(verdict)

    def _rows_of(self, table: plan.Readings) -> range:
        """The variant's columns fix the number of rows; otherwise the first one does."""
        asked = [item.declared for item in table.items if isinstance(item, plan.Asked)]
        asked.sort(key=lambda declared: bool(declared.input and declared.input.measured))
        values = self.state.sheet.values
        counts = [(declared, len(values[declared.name])) for declared in asked if values.get(declared.name)]
        if not counts:
            if asked:
                raise Unknown
            return self.state.rows_of(table.borrowed)
        if odd := [refusals.miscounted(*each, *counts[0]) for each in counts if each[1] != counts[0][1]]:
            self._refused += odd
            raise Unknown
        self.state.row_counts[table.index] = counts[0][1]
        try:
            return self.state.rows_of(table.borrowed | {table.index})
        finally:
            del self.state.row_counts[table.index]

    def _by_row(self, rows: range, work: Callable[[Row], Quantity]) -> _Worked:
        worked = _Worked([], [])
        for self.state.row in rows:
            steps: list[Late] = []
            try:
                with self.state.diverted(steps):
                    worked.cells.append(work(self.state.row))
            except Empty:
                worked.cells.append(None)
                steps.clear()
            worked.steps.append(steps)
        self.state.row = None
        return worked

    def _column(self, item: plan.Item, rows: range, after: list[verdicts.Verdict]) -> Iterator[PrintedColumn]:
        state, evaluator = self.state, self.evaluator
        match item:
            case plan.Asked(declared=declared) if declared.is_choice:
                self._take(declared)
                yield PrintedColumn(
                    "", declared.label or declared.name, tables.option_cells(state.values[declared.name])
                )
            case plan.Asked(declared=declared):
                self._take(declared)
                yield PrintedColumn(declared.symbol, declared.label, state.values[declared.name], declared.unit)
            case plan.Find(declared=declared):
                cells, steps = self._by_row(
                    rows,
                    lambda row: evaluator.result(item.formula, row, _cell(declared, row or 0)),
                )
                state.values[declared.name] = tuple(cells)
                yield PrintedColumn(declared.symbol, declared.label, cells, declared.unit, declared.name, steps)
            case plan.Verify():
                after.append(verdict := verdicts.verify(evaluator, item, rows))
                heading = item.label or plain_sentence(written(item.condition))
                yield PrintedColumn("", heading, verdict.cells(rows))
            case plan.Compare():
                yield self._deviations(item, rows, after)
            case plan.Require():
                self._require(item, rows)
            case plan.WrongWay():
                self._slip(item)

    def _deviations(self, item: plan.Compare, rows: range, after: list[verdicts.Verdict]) -> PrintedColumn:
        found: dict[Row, verdicts.Deviation] = {}
        cells, steps = self._by_row(
            rows, lambda row: found.setdefault(row, verdicts.deviation(self.evaluator, item, row)).size
        )
        if not found:
            raise NoValue(_("every cell of the column is empty"))
        if item.tolerance is not None:
            after.append(verdicts.judge_deviations(self.evaluator, item, found))
        unit = next(iter(found.values())).size.unit
        return PrintedColumn(
            verdicts.deviation_symbol(self.evaluator, item), _("Deviation"), cells, unit, working=steps
        )


def _cell(declared: Declared, row: int) -> Target:
    meaning = _("%(label)s in row %(row)s") % {"label": declared.label or _("Value"), "row": row + 1}
    return Target(subscripted(declared.symbol, str(row + 1)), declared.unit, declared.label, meaning=meaning)


def _reading(declared: Declared, row: int, value: float) -> Quantity:
    cell = _cell(declared, row)
    return Quantity(cell.symbol, value, cell.unit, cell.meaning, exact=True)


def write_sheet(handout: plan.Plan, sheet: Worksheet) -> None:
    _write(Run(handout, sheet))


def try_sheet(handout: plan.Plan, sheet: Worksheet) -> Trial:
    run = Run(handout, sheet)
    return Trial(sheet, {each.key: each.text for each in reversed(run.refusals)}, lambda: _write(run))


def _write(run: Run) -> None:
    if run.refusals:
        raise CalculationError(run.refusals[0].message)
    sentences = [*run.sentences, *run.untold_failures] if run.sentences else []
    narrating.finish(run.state, sentences, run.findings)
