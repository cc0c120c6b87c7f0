"""The JSON that `manage.py solve` reads and prints."""

import json
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from calculations.decoding import decode_text
from calculations.problems import all_problems, get_problem
from calculations.typed_numbers import clean
from calculations.worksheet import Worksheet


class BatchError(ValueError):
    """The file as a whole cannot be read."""


@dataclass(frozen=True)
class Outcome:
    sheet: Worksheet | None = None
    errors: dict[str, str] = field(default_factory=dict)

    def to_json(self) -> dict[str, Any]:
        if self.sheet is None:
            return {"errors": self.errors}
        return {"results": self.sheet.results, "checks": self.sheet.checks}


def parse_batch(data: bytes) -> Any:
    try:
        return json.loads(decode_text(data))
    except UnicodeDecodeError:
        raise BatchError(_("The file is not text in UTF-8, UTF-16 or Windows-1251.")) from None
    except json.JSONDecodeError as error:
        names = {"line": error.lineno, "column": error.colno, "reason": error.msg}
        raise BatchError(_("The file is not JSON: line %(line)s, column %(column)s: %(reason)s.") % names) from None
    except (ValueError, RecursionError):
        raise BatchError(_("The file holds a number that is too long, or is nested too deeply.")) from None


def solve_item(item: object) -> Outcome:
    if not isinstance(item, dict):
        return Outcome(errors={"problem": _("Each item must be an object with “problem” and “inputs”.")})
    try:
        problem = get_problem(clean(item.get("problem")).casefold())
    except KeyError:
        keys = ", ".join(known.key for known in all_problems())
        return Outcome(errors={"problem": _("“problem” must be one of: %(keys)s.") % {"keys": keys}})
    typed = item.get("inputs")
    if not isinstance(typed, dict):
        return Outcome(errors={"inputs": _("“inputs” must be an object of keys and values.")})
    reading = problem.read(typed)
    return Outcome(problem.solve(reading.values)) if reading.ok else Outcome(errors=reading.errors)
