"""A compiled handout: what it holds, in the order of its text. Nothing here depends on the language or on values."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from calculations.handouts.formulas.tree import Node
from calculations.handouts.scope import Declared, Reference
from calculations.inputs import Input
from calculations.problem import Problem
from calculations.slips import Slip
from calculations.unit_system.names import STANDARD_KILOGRAM_FORCE

Series = Literal["figure", "table"]


class Mention(NamedTuple):
    """The number in "see figure 2", which the report gives in its own way."""

    series: Series
    number: str


Wording = tuple[str | Node | Mention, ...]
"""A sentence with the values that it quotes."""


class Phrase(NamedTuple):
    wording: Wording
    bold: bool = False
    italic: bool = False


@dataclass(eq=False)
class Item:
    line: int


@dataclass(eq=False)
class Section(Item):
    title: Wording
    level: int


@dataclass(eq=False)
class Passage(Item):
    phrases: tuple[Phrase, ...]
    marker: str = ""
    depth: int = 0


@dataclass(eq=False)
class Theory(Item):
    parts: list[Node | str]


@dataclass(eq=False)
class Numbered(Item):
    caption: Wording
    own_number: str = field(default="", kw_only=True)
    """The number that the teacher gave it."""
    is_mentioned: bool = field(default=False, kw_only=True)


@dataclass(eq=False)
class TypedTable(Numbered):
    rows: list[list[Wording]]
    """The first is the head."""


@dataclass(eq=False)
class PrintedReference(Numbered):
    reference: Reference
    head: list[str | tuple[str, int]]
    """A text column's heading, or a number column's heading with its place in the reference."""
    rows: list[list[str]]


@dataclass(eq=False)
class Asked(Item):
    declared: Declared


@dataclass(eq=False)
class Find(Item):
    declared: Declared
    formula: Node


@dataclass(eq=False)
class Verify(Item):
    key: str
    label: str
    condition: Node


@dataclass(eq=False)
class Compare(Item):
    key: str
    label: str
    value: Node
    standard: Node
    tolerance: float | None


@dataclass(eq=False)
class Require(Item):
    condition: Node
    message: Wording


@dataclass(eq=False)
class WrongWay(Item):
    declared: Declared
    formula: Node
    slip: Slip


@dataclass(eq=False)
class Conclude(Item):
    text: Wording
    condition: Node | None


@dataclass(eq=False)
class Readings(Numbered):
    index: int
    least: int
    most: int
    items: list[Item] = field(default_factory=list)
    borrowed: frozenset[int] = frozenset()
    """Other tables whose columns its formulas use row by row."""


@dataclass(eq=False)
class Plot(Numbered):
    curves: list[Node]
    across: Node
    fitted: bool


@dataclass(eq=False)
class Image(Numbered):
    key: str
    is_photo: bool


@dataclass(eq=False)
class Borrowed(Numbered):
    problem: Problem
    values: dict[str, Node | str]


@dataclass(eq=False)
class Essay(Item):
    key: str
    heading: str
    prompt: str


@dataclass(eq=False)
class Plan:
    title: str = ""
    aim: str = ""
    items: list[Item] = field(default_factory=list)
    declared: dict[str, Declared] = field(default_factory=dict)
    inputs: list[Input] = field(default_factory=list)
    example: dict[str, str] = field(default_factory=dict)
    ranges: dict[str, str] = field(default_factory=dict)
    numbers: dict[Mention, int] = field(default_factory=dict)
    """Which of the report's figures or tables each mention means."""
    kilogram_force: float = STANDARD_KILOGRAM_FORCE
