"""The values found so far, and the blocks that wait to be written."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from calculations.blocks import Block
from calculations.expressions import NoValue, Quantity
from calculations.free_precision import FreePrecision, interval
from calculations.handouts.formulas import tree
from calculations.handouts.formulas.names import symbol_of
from calculations.handouts.formulas.spelling import spelled
from calculations.handouts.plan import Mention, Plan, Wording
from calculations.markup import SECTION, literal, subscripted
from calculations.units import Unit
from calculations.worksheet import Worksheet

Row = int | None
"""From 0; None outside a table."""
Late = Block | Callable[[], Block]
"""A block that quotes values is made last, when their digits are settled."""


class Unknown(Exception):
    """It rests on an input that is missing or refused."""


class Empty(Exception):
    """It rests on an empty cell."""


class Target(NamedTuple):
    """What a formula's value is to be called."""

    symbol: str
    unit: Unit
    label: str = ""
    key: str | None = None
    unnamed: bool = False
    meaning: str = ""
    """For a later step to explain it by, where the label would not do."""


class State:
    def __init__(self, plan: Plan, sheet: Worksheet) -> None:
        self.plan, self.sheet = plan, sheet
        self.precision = sheet.precision = FreePrecision(plan.kilogram_force)
        self.values: dict[str, Any] = {}
        """A quantity, an option, or a tuple of either with None for an empty cell."""
        self.is_measured = {each.key: each.measured for each in sheet.problem.inputs}
        self.row_counts: dict[int, int] = {}
        self.row: Row = None
        """The last one worked on, for a message."""
        self.blocks: list[Late] = []
        self.shared: list[Late] = self.blocks
        """Where steps go that serve every row."""
        self.is_quiet = False
        self.columns: list[list[Quantity]] = []
        self.refinements: list[tuple[tuple[Quantity, ...], Callable[..., bool]]] = []
        self.spelled = cache(spelled)
        """A column's formula is spelled once, not for each row."""
        self._taken = {declared.symbol for declared in plan.declared.values()}
        self._symbols: dict[object, str] = {}
        self._figures: dict[tuple[object, ...], Quantity] = {}
        self._choosers = Counter(declared.reference for declared in plan.declared.values())

    def write(self, block: Late) -> None:
        if not self.is_quiet:
            self.blocks.append(block)

    def refine(self, quantities: tuple[Quantity, ...], is_clear: Callable[..., bool]) -> None:
        if not self.is_quiet:
            self.refinements.append((quantities, is_clear))

    @contextmanager
    def diverted(self, blocks: list[Late], *, quiet: bool = False) -> Iterator[None]:
        """Quiet formulas are for marking alone: they print nothing, and need not have a value."""
        before = self.blocks, self.is_quiet
        self.blocks, self.is_quiet = blocks, self.is_quiet or quiet
        try:
            yield
        finally:
            self.blocks, self.is_quiet = before

    def fresh_symbol(self, owner: object, *wanted: str) -> str:
        """For a value that the teacher did not name. The same owner always gets the same one."""
        if self.is_quiet:
            return wanted[0]
        if owner not in self._symbols:
            numbered = (subscripted(wanted[0], str(number)) for number in range(1, len(self._taken) + 2))
            self._symbols[owner] = next(each for part in (wanted, numbered) for each in part if each not in self._taken)
            self._taken.add(self._symbols[owner])
        return self._symbols[owner]

    def rows_of(self, tables: frozenset[int]) -> range:
        if not tables <= self.row_counts.keys():
            raise Unknown
        counts = {self.row_counts[table] for table in tables}
        if len(counts) > 1:
            raise NoValue(_("the tables that it draws on have different numbers of rows"))
        return range(counts.pop())

    def lookup(self, node: tree.Name, row: Row) -> Any:
        value = self.values.get(node.declared.name)
        if value is None:
            raise Unknown
        if isinstance(value, tuple):
            assert row is not None
            if row < 0 or (value := value[row]) is None:
                raise Empty
        return self._figure(node, value) if node.column else value

    def _figure(self, node: tree.Name, option: str) -> Quantity:
        column, reference = node.column, node.declared.reference
        assert column and reference
        key = (node.declared.name, column, option)
        if key not in self._figures:
            names = {"name": column.name, "table": reference.caption, "row": literal(option)}
            if option not in column.values:
                raise NoValue(_("the table “%(table)s” gives no %(name)s for “%(row)s”") % names)
            symbol = symbol_of(column.name)
            wanted = [symbol, subscripted(symbol, pgettext("subscript", "ref"))] * (self._choosers[reference] == 1)
            label = (
                f"{column.label} ({names['row']})"
                if column.label
                else _("Value for “%(row)s” in the table “%(table)s”") % names
            )
            symbol = self.fresh_symbol(key[:2], *wanted, spelled(node))
            figure = Quantity(symbol, column.values[option], column.unit, label, exact=True)
            if self.is_quiet:
                return figure
            self._figures[key] = figure
        return self._figures[key]

    def said(self, wording: Wording, row: Row = None) -> str:
        """Call it last, when the digits are settled."""
        texts = [part if isinstance(part, str) else self._said(part, row) for part in wording]
        for place in [place for place, text in enumerate(texts[1:-1], 1) if text.strip() == "±"]:
            value, error = (self._single(wording[place + side]) for side in (-1, 1))
            if value and error and value.unit.dimension == error.unit.dimension:
                size = error.value * error.unit.scale / value.unit.scale
                if 1e-12 * abs(value.value) < size < 1e300:
                    texts[place - 1 : place + 2] = "", interval(value.value, size, value.unit), ""
        return "".join(texts)

    def _single(self, part: object) -> Quantity | None:
        value = self.values.get(part.declared.name) if isinstance(part, tree.Name) else None
        return value if isinstance(value, Quantity) else None

    def _said(self, part: Mention | tree.Node, row: Row) -> str:
        if isinstance(part, Mention):
            return f"{SECTION}{self.plan.numbers[part]}" if part in self.plan.numbers else part.number
        if not isinstance(part, tree.Name):
            return f"${spelled(part)}$"
        value = self.values.get(part.declared.name)
        rows = range(len(value)) if isinstance(value, tuple) and row is None else (row,)
        shown = "; ".join(self._shown(part, each) for each in rows)
        return (part.column or part.declared).unit.after(shown)

    def _shown(self, node: tree.Name, row: Row) -> str:
        try:
            value = self.lookup(node, row)
        except (Empty, Unknown, NoValue):
            return "—"
        return self.precision.number(value) if isinstance(value, Quantity) else literal(value)
