"""What is wrong with a handout, and the limits on one."""

from collections.abc import Iterable
from typing import NamedTuple

from django.utils.translation import gettext as _

MAX_BYTES = 200 * 1024
MAX_STATEMENTS = 500
MAX_LINES = 20_000
MAX_STATEMENT_LENGTH = 10_000
MAX_QUOTES = 1000
"""Of values in the text, as {name}."""
MAX_BRACKETS = 30
MAX_FORMULA_LENGTH = 2000
MAX_ALL_FORMULAS = 40_000
"""Characters, in the whole handout."""
MAX_NAME_LENGTH = 40
MAX_CHAIN = 100
"""Operations that wait one for another in a formula, as the factors of a product do."""
MAX_COLUMN_TERMS = 5000
"""Numbers, names and operations in all the formulas that are worked for each row."""
MAX_CELLS = 10_000
"""In all the tables of one report."""


class Fault(NamedTuple):
    line: int
    message: str

    def __str__(self) -> str:
        return _("Line %(line)s: %(message)s") % self._asdict()


class HandoutError(ValueError):
    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = sorted(dict.fromkeys(faults), key=lambda fault: fault.line)
        super().__init__("\n".join(map(str, self.faults)))


class Mistake(Exception):
    """Its arguments are messages about the line at hand. With none, the cause has been reported on another line."""


def too_large() -> Fault:
    message = _("The handout is larger than %(limit)s KB. Shorten it, or split it in two.")
    return Fault(1, message % {"limit": MAX_BYTES // 1024})


def quoted(text: str) -> str:
    """Short enough for a message."""
    return text if len(text) <= 60 else text[:59] + "…"
