"""The form of a snapshot. It is stored by key: a new field needs a default, and none is ever renamed."""

import json
import lzma
from dataclasses import dataclass, field
from typing import Any, Self

from django.utils.translation import get_language

PICTURE_SCHEME = "picture:"
"""With a digest, it stands in a page's HTML for the picture's address."""


@dataclass(frozen=True)
class Value:
    """Labels and symbols, here and below, are in the notation of `calculations.markup`."""

    key: str
    label: str
    shown: str
    symbol: str = ""


@dataclass(frozen=True)
class Measurement(Value):
    typed: str = ""
    true: str = ""
    """Blank where there is no true value. For teachers only."""
    differs: bool = False
    """By more than the tolerance."""
    deviation: str = ""


@dataclass(frozen=True)
class Answer(Value):
    right: str = ""
    kind: str = ""
    """Of its mark."""
    hint: str = ""


@dataclass(frozen=True)
class TaskText:
    """One task in one language."""

    title: str
    inputs: list[Value] = field(default_factory=list)
    measurements: list[Measurement] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)
    writings: list[Value] = field(default_factory=list)
    photos: list[Value] = field(default_factory=list)
    """Each shown as its digest."""
    figures: list[Value] = field(default_factory=list)
    """The results that the report prints: ours, or the student's."""
    solution: str = ""
    """HTML, with the right values."""
    own_work: str = ""
    """HTML of an own calculation, with no result of ours."""

    @property
    def has_true_values(self) -> bool:
        return any(row.true for row in self.measurements)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        kinds = {"measurements": Measurement, "answers": Answer}
        lists = {name: rows for name, rows in data.items() if isinstance(rows, list)}
        parts: dict[str, Any] = {name: [kinds.get(name, Value)(**row) for row in lists[name]] for name in lists}
        return cls(**(data | parts))


@dataclass(frozen=True)
class Content:
    whole: bool
    """Otherwise the attempt is older than snapshots, and only its stored figures are known."""
    topic: str
    paper: str
    """The body of a `KeptReport`."""
    pages: dict[str, list[TaskText]]
    """By language."""
    worked_paper: str = ""
    """The same body with the working of an own calculation, for when it is accepted."""

    @property
    def tasks(self) -> list[TaskText]:
        """In the active language."""
        return self.pages.get((get_language() or "")[:2]) or next(iter(self.pages.values()))

    def packed(self) -> bytes:
        # Unlike zlib, it looks far enough back to find that the languages and the paper share their drawings.
        return lzma.compress(json.dumps(self, default=vars, ensure_ascii=False).encode(), preset=1)

    @classmethod
    def unpacked(cls, packed: bytes) -> Self:
        return cls.from_json(json.loads(lzma.decompress(packed)))

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        pages = {language: list(map(TaskText.from_json, tasks)) for language, tasks in data["pages"].items()}
        facts: dict[str, Any] = data | {"pages": pages}
        return cls(**facts)
