"""The mark that one answer gets, its hint, and how it is stored."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from typing import Any, Self

from django.utils.translation import gettext as _

from calculations.markup import lower_first
from calculations.slips import STANDARD, Slip

ABSURD = 30
"""An answer this many times off is not carried on, unless a slip explains it."""


class Kind(StrEnum):
    RIGHT = "right"
    CARRIED = "carried"
    HANDOUT = "handout"
    WRONG = "wrong"
    BLANK = "blank"


@dataclass(frozen=True)
class Mark:
    kind: Kind
    slips: tuple[Slip, ...] = ()
    """More than one where different slips lead to the same answer."""
    unreadable: str = ""
    rows: tuple[int, ...] = ()
    """Those of a column that are off, from 1."""
    together: bool = False
    """Its slips were both made, and are not alternatives."""

    @property
    def is_mistake(self) -> bool:
        return self.kind in (Kind.WRONG, Kind.HANDOUT)

    @property
    def made(self) -> tuple[Slip, ...]:
        """The slips that it is counted under."""
        return self.slips if self.together else self.slips[:1]

    @property
    def hint(self) -> str:
        if self.kind is Kind.CARRIED:
            return _("This step is done correctly, but rests on an earlier answer that is off.")
        broken = [str(slip.hint) for slip in self.slips if slip.is_rule]
        guesses = [str(slip.hint) for slip in self.slips if not slip.is_rule]
        if self.together:
            guesses.insert(0, _("Two slips together would give this answer."))
        else:
            guesses[1:] = (_("Another possible cause:") + f" {lower_first(guess)}" for guess in guesses[1:])
        if broken and guesses:
            guesses[0] = _("A possible cause:") + f" {lower_first(guesses[0])}"
        causes = self.unreadable or " ".join([*broken, *guesses])
        if not self.rows:
            return causes
        where = _("Check row %(rows)s.") if len(self.rows) == 1 else _("Check rows %(rows)s.")
        return f"{where % {'rows': _listed(self.rows)}} {causes}".strip()

    def to_json(self) -> list[Any]:
        """The kind, then each slip: a standard one by its key, a handout's own in full. Last, any rows."""
        slips = (slip.key if slip.key in STANDARD else {"key": slip.key, "hint": str(slip.hint)} for slip in self.slips)
        together = [{"together": True}] if self.together else []
        return [self.kind, *slips, *together, *([{"rows": list(self.rows)}] if self.rows else [])]

    @classmethod
    def from_json(cls, data: Sequence[Any]) -> Self:
        slips, rows = [], ()
        for entry in data[1:]:
            if isinstance(entry, str):
                slips.append(STANDARD[entry])
            elif "rows" in entry:
                rows = tuple(entry["rows"])
            elif "key" in entry:
                slips.append(Slip(entry["key"], entry["hint"], ""))
        return cls(Kind(data[0]), tuple(slips), rows=rows, together={"together": True} in data)


def _listed(rows: Sequence[int]) -> str:
    """Such as "2, 3, 7–40"."""
    runs = ([row for _place, row in run] for _gap, run in groupby(enumerate(rows), lambda each: each[1] - each[0]))
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 5 else ", ".join(map(str, run)) for run in runs)
