"""Statistics and line fits over the columns of a table, as nodes of a formula."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from calculations.expressions import Expression, Function, Lookup, NoValue, Quantity, Sum, root, total
from calculations.markup import subscripted
from calculations.unit_system.algebra import product
from calculations.units import COUNT, Unit

MOST_LISTED = 6
"""A substitution gives the total of more values than this, not each of them."""


def mean(values: Sequence[float]) -> float:
    return total(values) / len(values)


def _deviations(values: Sequence[float]) -> list[float]:
    middle = mean(values)
    return [total((value, -middle)) for value in values]


def _scatter(ones: Sequence[float], others: Sequence[float]) -> float:
    return total([one * other for one, other in zip(_deviations(ones), _deviations(others), strict=True)])


def _stdev(values: Sequence[float]) -> float:
    if len(values) < 2:
        raise NoValue(_("the scatter of readings needs at least two of them"))
    return math.sqrt(_scatter(values, values) / (len(values) - 1))


def fit_line(ys: Sequence[float], xs: Sequence[float]) -> tuple[float, float]:
    """The slope and the intercept, by least squares."""
    if not (xs and (spread := _scatter(xs, xs))):
        raise NoValue(_("a line needs at least two points that differ along the horizontal axis"))
    slope = _scatter(xs, ys) / spread
    return slope, total((mean(ys), -slope * mean(xs)))


_RULES: dict[str, Callable[..., float]] = {
    "mean": mean,
    "sum": total,
    "count": len,
    "min": min,
    "max": max,
    "first": lambda values: values[0],
    "last": lambda values: values[-1],
    "stdev": _stdev,
    "slope": lambda ys, xs: fit_line(ys, xs)[0],
    "intercept": lambda ys, xs: fit_line(ys, xs)[1],
}


@dataclass(frozen=True, eq=False)
class Column:
    symbol: str
    unit: Unit
    cells: tuple[Quantity, ...]
    """With the empty ones left out."""
    is_formula: bool = False
    shown_mean: Quantity | None = None

    @property
    def values(self) -> list[float]:
        return [cell.value for cell in self.cells]

    @property
    def term(self) -> Quantity:
        """Stands for any cell."""
        return Quantity(f"({self.symbol})" if self.is_formula else self.symbol, 0, self.unit)

    def marked(self, mark: str) -> str:
        return subscripted(str(self.term.symbol), mark)

    @cached_property
    def mean(self) -> Quantity:
        label = _("Mean of $%(symbol)s$") % {"symbol": self.symbol}
        return self.shown_mean or Quantity(
            self.marked(pgettext("subscript", "mean")), mean(self.values), self.unit, label
        )

    @property
    def listed(self) -> tuple[Expression, ...]:
        return tuple(cell.formula if cell.unnamed and cell.formula else cell for cell in self.cells)

    @property
    def added(self) -> Expression:
        if len(self.cells) > MOST_LISTED:
            return Quantity("", total(self.values), self.unit)
        return Sum(self.listed, "+" * len(self.cells))


def _sigma(term: Expression) -> Function:
    return Function("Σ", (term,))


def _joint_scatter(one: Column, other: Column) -> tuple[Expression, Quantity]:
    """In symbols, and as a value."""
    ones, others = one.term - one.mean, other.term - other.mean
    unit = product(((one.unit, 1), (other.unit, 1)))
    return _sigma(ones**2 if one is other else ones * others), Quantity("", _scatter(one.values, other.values), unit)


@dataclass(frozen=True, eq=False)
class Statistic(Expression):
    name: str
    columns: tuple[Column, ...]
    """For a line, y and then x, with the same rows."""
    count_symbol: str = "n"
    slope_symbol: str = "k"

    @cached_property
    def operands(self) -> tuple[Expression, ...]:
        return tuple(cell for column in self.columns for cell in column.cells)

    def evaluate(self, lookup: Lookup) -> float:
        if not self.operands and self.name != "count":
            raise NoValue(_("every cell of the column is empty"))
        return float(_RULES[self.name](*([lookup(cell) for cell in column.cells] for column in self.columns)))

    @property
    def in_symbols(self) -> Expression:
        return self._forms[0].in_symbols

    @property
    def worked(self) -> Expression:
        return self._forms[1].worked

    def quantities(self) -> Iterator[Quantity]:
        return (quantity for quantity in self.in_symbols.quantities() if quantity.label)

    @cached_property
    def _forms(self) -> tuple[Expression, Expression]:
        column, across = self.columns[0], self.columns[-1]
        count = Quantity(self.count_symbol, len(column.cells), COUNT, _("Number of values"), exact=True)
        match self.name:
            case "mean":
                return _sigma(column.term) / count, column.added / count
            case "sum":
                return _sigma(column.term), column.added
            case "stdev":
                symbols, value = _joint_scatter(column, column)
                return root(symbols / (count - 1)), root(value / (count - 1))
            case "slope":
                above, below = _joint_scatter(across, column), _joint_scatter(across, across)
                return above[0] / below[0], above[1] / below[1]
            case "intercept":
                unit = product(((column.unit, 1), (across.unit, -1)))
                slope = Quantity(
                    self.slope_symbol, fit_line(column.values, across.values)[0], unit, _("Slope of the line")
                )
                return (column.mean - slope * across.mean,) * 2
            case "count":
                return Quantity(count.symbol, count.value, COUNT), count
            case "min" | "max":
                cell = (min if self.name == "min" else max)(column.cells, key=lambda cell: cell.value)
                is_listed = 1 < len(column.cells) <= MOST_LISTED
                symbols = Function(self.name, (Quantity(column.symbol, 0),))
                return symbols, Function(self.name, column.listed) if is_listed else cell
        cell = column.cells[0 if self.name == "first" else -1]
        return (cell.formula if cell.unnamed and cell.formula else cell,) * 2
