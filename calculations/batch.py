"""The JSON that `manage.py solve` reads and prints."""

import json
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from calculations.decoding import decode_text
from calculations.marking.marks import mark_answers
from calculations.marking.questions import Question, number_question, questions_of
from calculations.problems import all_problems, get_problem
from calculations.typed_numbers import clean
from calculations.worksheet import Worksheet


class BatchError(ValueError):
    """The file as a whole cannot be read."""


@dataclass(frozen=True)
class Outcome:
    sheet: Worksheet | None = None
    errors: dict[str, str] = field(default_factory=dict)
    marks: dict[str, dict[str, str]] | None = None

    def to_json(self) -> dict[str, Any]:
        if self.sheet is None:
            return {"errors": self.errors}
        marks = {} if self.marks is None else {"marks": self.marks}
        return {"results": self.sheet.results, "checks": self.sheet.checks, **marks}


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
    if not reading.ok:
        return Outcome(errors=reading.errors)
    sheet, answers = problem.solve(reading.values), item.get("answers")
    if answers is None:
        return Outcome(sheet)
    asked = [*sheet.results, *sheet.checks]
    if not isinstance(answers, dict) or not set(answers) <= set(asked):
        message = _("“answers” must be an object whose keys are among: %(keys)s.") % {"keys": ", ".join(asked)}
        return Outcome(errors={"answers": message})
    return Outcome(sheet, marks=_marks(sheet, answers))


def _marks(sheet: Worksheet, answers: dict[str, Any]) -> dict[str, dict[str, str]]:
    """Every result gets a mark; a verdict gets one only if it was answered."""
    marks = mark_answers(sheet, answers, questions=_with_given_results(sheet))
    shown = (key for key in marks if key in sheet.results or key in answers)
    return {key: {"mark": marks[key].kind, "hint": marks[key].hint} for key in shown}


def _with_given_results(sheet: Worksheet) -> list[Question]:
    """A result may be a given value repeated, which a student on the site is not asked for."""
    asked = questions_of(sheet)
    given = [key for key in sheet.results if all(key != question.key for question in asked)]
    return [*(number_question(sheet[key], sheet.problem.topic) for key in given), *asked]
