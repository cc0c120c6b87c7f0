"""The JSON that `manage.py solve` reads and prints."""

import json
from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _

from calculations.decoding import decode_text
from calculations.handouts import Fault, HandoutError, compile_handout, language_of
from calculations.handouts.faults import quoted
from calculations.handouts.formulas.names import canonical, nearest
from calculations.handouts.formulas.scanner import did_you_mean
from calculations.inputs import Input
from calculations.marking.marks import mark_answers
from calculations.marking.questions import Question, number_question, questions_of
from calculations.markup import plain_sentence
from calculations.problem import Problem
from calculations.problems import all_problems, get_problem
from calculations.typed_numbers import clean
from calculations.worksheet import Worksheet

MOST_MEGABYTES, MOST_ITEMS, MOST_PRINTED = 20, 10_000, 200
MOST_BYTES = MOST_MEGABYTES * 1024 * 1024


class BatchError(ValueError):
    """The file as a whole cannot be read."""


@dataclass(frozen=True)
class Outcome:
    sheet: Worksheet | None = None
    errors: dict[str, str] = field(default_factory=dict)
    marks: dict[str, dict[str, str]] | None = None
    warnings: list[str] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        sheet = self.sheet
        if sheet is None:
            return {"errors": self.errors, "remarks": [], "remedy": None, "warnings": self.warnings}
        marks = {} if self.marks is None else {"marks": self.marks}
        return {
            "results": sheet.results,
            "checks": sheet.checks,
            **marks,
            "remarks": [plain_sentence(text) for text in sheet.remarks],
            "remedy": sheet.problem.dump(sheet.remedy) if sheet.remedy else None,
            "warnings": self.warnings,
        }


def parse_batch(data: bytes) -> Any:
    if len(data) > MOST_BYTES:
        raise BatchError(_("The file is larger than %(most)s MB. Split it into several.") % {"most": MOST_MEGABYTES})
    batch = _parsed(data)
    if isinstance(batch, list) and len(batch) > MOST_ITEMS:
        raise BatchError(_("The list has more than %(most)s items. Split it into several.") % {"most": MOST_ITEMS})
    return batch


def _parsed(data: bytes) -> Any:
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
        problem = _problem_of(item)
    except HandoutError as error:
        return Outcome(errors={"handout": str(error)})
    except KeyError:
        known = ", ".join(each.key for each in all_problems())
        return Outcome(errors={"problem": _("“problem” must be one of: %(keys)s.") % {"keys": known}})
    typed = item.get("inputs", {} if problem.source else None)
    if not isinstance(typed, dict):
        return Outcome(errors={"inputs": _("“inputs” must be an object of keys and values.")})
    keys = [each.key for each in problem.inputs]
    typed = _respelled(typed, keys) if problem.source else typed
    warnings = [_unknown_input(key, keys) for key in typed if key not in keys]
    warnings += _comma_warnings(problem, problem.inputs, typed)
    outcome = _solved(problem, typed, item.get("answers"))
    return replace(outcome, warnings=warnings + outcome.warnings)


def _comma_warnings(problem: Problem, inputs: Iterable[Input], typed: dict[str, Any]) -> list[str]:
    """The numbers for an English handout are English, whatever the language of the messages."""
    is_english = problem.source and language_of(problem.source) == "en"
    with translation.override("en") if is_english else nullcontext():
        return [f"{item.key}: {question}" for item in inputs if (question := item.comma_question(typed.get(item.key)))]


def _unknown_input(key: str, keys: list[str]) -> str:
    warning = _("There is no input “%(key)s”, so its value is not used.") % {"key": quoted(key)}
    close = nearest(quoted(key), keys)
    return f"{warning} {did_you_mean(close)}" if close else warning


def _solved(problem: Problem, typed: dict[str, Any], answers: object) -> Outcome:
    reading = problem.read(typed)
    if not reading.ok:
        return Outcome(errors=reading.errors)
    sheet = problem.solve(reading.values)
    if answers is None:
        return Outcome(sheet)
    asked = [*sheet.results, *sheet.checks]
    if problem.source and isinstance(answers, dict):
        answers = _respelled(answers, asked)
    if not isinstance(answers, dict) or not set(answers) <= set(asked):
        message = _("“answers” must be an object whose keys are among: %(keys)s.") % {"keys": ", ".join(asked)}
        strays = [quoted(key) for key in answers if key not in asked] if isinstance(answers, dict) else []
        unknown = _("These are not: %(keys)s.") % {"keys": ", ".join(strays[:20])} if strays else ""
        return Outcome(errors={"answers": f"{message} {unknown}".strip()})
    return Outcome(
        sheet, marks=_marks(sheet, answers), warnings=_comma_warnings(problem, _with_given_results(sheet), answers)
    )


def _problem_of(item: dict[str, Any]) -> Problem:
    text = item.get("handout")
    if text is None:
        return get_problem(clean(item.get("problem")).casefold())
    if not isinstance(text, str):
        raise HandoutError([Fault(1, _("“handout” must be the text of the handout."))])
    return compile_handout(text)


def _respelled(typed: dict[str, Any], keys: list[str]) -> dict[str, Any]:
    """A name may be spelled in any way that the handout's formulas take: tau for τ."""
    declared = {canonical(key): key for key in keys}
    return {
        key if key in keys else declared.get(canonical(key[:200].strip()), key): value for key, value in typed.items()
    }


def _marks(sheet: Worksheet, answers: dict[str, Any]) -> dict[str, dict[str, str]]:
    """Every result gets a mark; a verdict gets one only if it was answered."""
    marks = mark_answers(sheet, answers, questions=_with_given_results(sheet))
    shown = (key for key in marks if key in sheet.results or key in answers)
    return {key: {"mark": marks[key].kind, "hint": marks[key].hint} for key in shown}


def _with_given_results(sheet: Worksheet) -> list[Question]:
    """A result may be a given value repeated, which a student on the site is not asked for."""
    asked = questions_of(sheet)
    keys = {question.key for question in asked}
    given = [key for key in sheet.results if key not in keys and sheet.get(key)]
    return [*(number_question(sheet[key], sheet.problem.topic) for key in given), *asked]
