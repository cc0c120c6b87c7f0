"""The least of the checks' margins, as a short formula."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from calculations.blocks import Check
from calculations.expressions import Expression, Function, Quantity


@dataclass(frozen=True, eq=False)
class LeastMargin(Function):
    """Only the ratio that governs is printed. With a student's own stresses, another may."""

    @classmethod
    def of(cls, checks: Sequence[Check]) -> Expression:
        margins = tuple(check.limit / check.value for check in checks)
        return cls("min", margins) if len(margins) > 1 else margins[0]

    @property
    def _governing(self) -> Expression:
        return max(self.arguments, key=_utilisation)

    @property
    def in_symbols(self) -> Expression:
        return self._governing.in_symbols

    @property
    def worked(self) -> Expression:
        return self._governing.worked

    def quantities(self) -> Iterator[Quantity]:
        return self._governing.quantities()


def _utilisation(margin: Expression) -> float:
    limit, value = (side.evaluate(lambda each: each.value * each.unit.scale) for side in margin.operands)
    return value / limit if limit else float("inf")
