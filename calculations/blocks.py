"""What a worksheet is made of. Texts are in the notation of `markup`.

In the lead of a table or a figure, `{number}` stands for its number.
"""

from dataclasses import dataclass

from calculations.expressions import Quantity
from calculations.tolerance import at_most


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Remark:
    """Unusual geometry: worth saying, never a refusal."""

    text: str


@dataclass(frozen=True)
class Listing:
    """Values stated one to a line: a quantity, or a label with its text."""

    lead: str
    items: tuple[Quantity | tuple[str, str], ...]


@dataclass(frozen=True)
class Step:
    """Printed as formula = substitution = result."""

    lead: str
    result: Quantity
    topic: str = ""
    """The handbook's page on it."""


@dataclass(frozen=True)
class Decision:
    """A value that is adopted or found, not calculated by a printed formula. It ends the sentence in `lead`."""

    lead: str
    result: Quantity
    topic: str = ""


@dataclass(frozen=True)
class Series:
    """One result that is a list of values. A table prints them."""

    key: str
    label: str
    symbol: str
    values: tuple[Quantity, ...]
    topic: str = ""


@dataclass(frozen=True)
class Check:
    key: str
    name: str
    """Such as "rivets in shear": it stands in sentences after a colon or in brackets."""
    value: Quantity
    limit: Quantity

    @property
    def holds(self) -> bool:
        return at_most(self.value.value, self.limit.value)

    @property
    def utilisation(self) -> float:
        return self.value.value / self.limit.value


@dataclass(frozen=True)
class Span:
    """A cell that covers several rows or columns. The cells it covers are left out."""

    content: str | Quantity | Check
    rows: int = 1
    columns: int = 1


Cell = str | Quantity | Check | Span


@dataclass(frozen=True)
class Table:
    lead: str
    caption: str
    columns: tuple[tuple[str, int], ...]
    """Each column's heading and its share of the width."""
    rows: tuple[tuple[Cell, ...], ...]


@dataclass(frozen=True)
class Figure:
    lead: str
    key: str
    caption: str
    legend: str = ""
    solved: bool = False
    """It shows results, not only inputs."""


Block = Heading | Paragraph | Remark | Listing | Step | Decision | Series | Check | Table | Figure
