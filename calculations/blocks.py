"""What a worksheet is made of. Texts are in the notation of `markup`.

In the lead of a table or a figure, `{number}` stands for its number; one that the text refers to has no lead.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from calculations.expressions import Expression, Lookup, Quantity
from calculations.tolerance import related
from calculations.units import Unit

if TYPE_CHECKING:
    from calculations.worksheet import Worksheet


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    """1 is numbered as 2.1, and 2 as 2.1.1."""


@dataclass(frozen=True)
class Paragraph:
    text: str


class Styled(NamedTuple):
    text: str
    bold: bool = False
    italic: bool = False


@dataclass(frozen=True)
class Prose:
    """A paragraph of a handout, or one item of its lists."""

    parts: tuple[Styled, ...]
    marker: str = ""
    """What an item starts with, such as "–" or "2)"."""
    depth: int = 0
    """How many lists an item's own list stands in."""


@dataclass(frozen=True)
class Display:
    """A formula of the theory, in symbols alone, on a line of its own."""

    parts: tuple[Expression | str, ...]
    """Formulas, and the signs or words between them."""


@dataclass(frozen=True)
class Writing:
    """A section that the student writes."""

    key: str
    heading: str
    prompt: str = ""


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
    cells: tuple[Quantity | None, ...] = ()
    """For a table's column: the values by row, with None for an empty cell."""


@dataclass(frozen=True)
class Check:
    key: str
    name: str
    """Such as "rivets in shear": it stands in sentences after a colon or in brackets."""
    value: Quantity
    limit: Quantity
    """In the value's unit."""
    sign: str = "≤"
    others: tuple[Check, ...] = ()
    """What must hold as well: the other rows of a table, or the other side of a ≤ x ≤ b."""
    text: str = ""
    """The report's sentence on it. With one, `name` is a title that can stand alone."""

    @property
    def parts(self) -> tuple[Check, ...]:
        return (self, *self.others)

    def holds_for(self, value_of: Lookup) -> bool:
        return all(related(value_of(part.value), part.sign, value_of(part.limit)) for part in self.parts)

    @property
    def holds(self) -> bool:
        return self.holds_for(lambda quantity: quantity.value)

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
    """Each column's heading and its share of the width. With shares of 0 the contents decide."""
    rows: tuple[tuple[Cell, ...], ...]
    is_theory: bool = False
    """The teacher's own, the same for every student."""


@dataclass(frozen=True)
class Figure:
    lead: str
    key: str
    caption: str
    legend: str = ""
    solved: bool = False
    """It shows results, not only inputs."""
    borrowed: Callable[[], Worksheet | str] | None = None
    """In a handout: solves the built-in problem whose first figure this is, or says why that cannot be drawn."""


@dataclass(frozen=True)
class Picture:
    lead: str
    key: str
    """The name of the teacher's file, or the key of the student's photo."""
    caption: str
    is_photo: bool = False


class Axis(NamedTuple):
    symbol: str
    """Without `$` round it."""
    label: str
    unit: Unit


@dataclass(frozen=True)
class Curve:
    axis: Axis
    points: tuple[tuple[float, float], ...]
    """In the order of the rows and the units of the axes."""
    line: tuple[float, float] | None = None
    """The slope and intercept of the least-squares line."""


@dataclass(frozen=True)
class Graph:
    lead: str
    key: str
    caption: str
    across: Axis
    curves: tuple[Curve, ...]
    """All in one unit."""
    solved: bool = False
    """It shows results, not only readings."""


Block = (
    Heading
    | Paragraph
    | Prose
    | Display
    | Writing
    | Remark
    | Listing
    | Step
    | Decision
    | Series
    | Check
    | Table
    | Figure
    | Picture
    | Graph
)
