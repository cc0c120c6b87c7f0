"""What the names of a handout stand for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

from django.utils.translation import gettext_lazy as _

from calculations.handouts.formulas.names import canonical
from calculations.inputs import Input
from calculations.sections import angles, channels
from calculations.text import Text
from calculations.unit_system.algebra import PLAIN
from calculations.unit_system.reading import read_unit
from calculations.units import Unit


@dataclass(frozen=True, eq=False)
class ReferenceColumn:
    name: str
    unit: Unit
    values: Mapping[str, float]
    """By the row's name; a blank cell is left out."""
    label: Text = ""


@dataclass(frozen=True, eq=False)
class Reference:
    name: str
    caption: Text
    rows: tuple[str, ...]
    columns: tuple[ReferenceColumn, ...]
    line: int = 0

    def column(self, name: str) -> ReferenceColumn | None:
        def bare(each: str) -> str:
            return canonical(each).replace("_", "")

        exact = (each for each in self.columns if canonical(each.name) == canonical(name))
        return next(exact, None) or next((each for each in self.columns if bare(each.name) == bare(name)), None)


@dataclass(frozen=True, eq=False)
class Declared:
    """An input or a result."""

    name: str
    line: int
    symbol: str
    label: str
    unit: Unit = PLAIN
    table: int | None = None
    input: Input | None = None
    """For a column, the input of one cell."""
    reference: Reference | None = None
    sources: frozenset[str] = frozenset()
    """The inputs that its value rests on."""

    @property
    def is_choice(self) -> bool:
        return self.input is not None and not self.input.free_text


@dataclass(frozen=True)
class Broken:
    """Its own line has an error, so nothing that uses it is blamed."""

    name: str
    line: int


@dataclass
class Scope:
    entries: dict[str, Declared | Reference | Broken] = field(default_factory=dict)
    coming: dict[str, int] = field(default_factory=dict)
    """The line on which each name of the handout is declared."""
    formula_length: int = 0
    """Of all the formulas read so far."""
    guesses_left: int = 50
    """At what a mistyped name was meant to be: each one goes through all the names."""

    def get(self, name: str) -> Declared | Reference | Broken | None:
        return self.entries.get(canonical(name)) or built_in_references().get(canonical(name))

    @property
    def names(self) -> list[str]:
        return [entry.name for entry in self.entries.values()]


@cache
def built_in_references() -> dict[str, Reference]:
    def column(name: str, label: Text, rows: Mapping[str, object]) -> ReferenceColumn:
        values = {key: getattr(row, "area" if name == "A" else name) for key, row in rows.items()}
        return ReferenceColumn(name, read_unit("cm²" if name == "A" else "mm"), values, label)

    area = _("Cross-section area")
    channel_rows = {each.name: each for series in "УП" for each in channels(series)}
    channel_labels = {
        **{"h": _("Height of the channel"), "b": _("Flange width"), "s": _("Web thickness")},
        **{"t": _("Flange thickness"), "A": area},
    }
    angle_rows = {each.name: each for each in angles()}
    angle_labels = {"b": _("Leg width"), "t": _("Leg thickness"), "A": area, "z0": _("Distance from heel to centroid")}
    of_channels = Reference(
        "channels",
        _("Channels to GOST 8240-97"),
        tuple(each.name for each in channels()),
        tuple(column(name, label, channel_rows) for name, label in channel_labels.items()),
    )
    of_angles = Reference(
        "angles",
        _("Equal angles to GOST 8509-93"),
        tuple(angle_rows),
        tuple(column(name, label, angle_rows) for name, label in angle_labels.items()),
    )
    names = {"channels": of_channels, "швеллеры": of_channels, "angles": of_angles, "уголки": of_angles}
    return {canonical(name): reference for name, reference in names.items()}
