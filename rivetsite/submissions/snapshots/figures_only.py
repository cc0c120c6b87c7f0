"""An older attempt that the present code would tell differently. Only names are taken from it, never a value."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from calculations.formatting import format_number, order_of, significant
from calculations.inputs import Input, NumberInput
from calculations.marking.marks import Mark
from calculations.marking.questions import FAILS, HOLDS, questions_of
from calculations.markup import literal
from calculations.typed_numbers import InputError
from reports.schemes import example_sheet
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.snapshots.comparing import deviation_of
from rivetsite.submissions.snapshots.content import Answer, Measurement, TaskText, Value
from rivetsite.submissions.snapshots.solving import UNSOLVABLE, problem_now, solved_now


@dataclass(frozen=True)
class _Names:
    known: dict[str, Input]

    def value(self, key: str, stored: Any, *, calculated: bool = False) -> Value:
        item, shown = self.known.get(key), self.shown(key, stored, calculated=calculated)
        return Value(key, str(item.label), shown, str(item.symbol)) if item else Value(key, literal(key), shown)

    def shown(self, key: str, stored: Any, *, calculated: bool = False) -> str:
        if isinstance(stored, bool) or stored in (HOLDS, FAILS):
            return _("holds") if stored in (True, HOLDS) else _("fails")
        item, text = self.known.get(key), _text(stored, calculated)
        if not (item and text):
            return text
        if not item.free_text:
            with suppress(InputError):
                return item.show(item.read(stored))
        # What was typed may have a unit of its own.
        return text if any(map(str.isalpha, text)) else item.unit.after(text)


def _text(stored: Any, calculated: bool) -> str:
    if isinstance(stored, list):
        return "; ".join(_text(each, calculated) or "—" for each in stored)
    if isinstance(stored, int | float):
        # Four digits, and at least one decimal, so that no printed digit is lost.
        return significant(stored, max(4, order_of(stored) + 2)) if calculated else format_number(stored)
    return str(stored or "").strip()


def _names(attempt: Attempt, index: int) -> tuple[_Names, _Names]:
    """Of the inputs, and of the results and checks."""
    problem, task = problem_now(attempt, index), solved_now(attempt, index)
    sheet = task and task.sheet
    if problem and not sheet:
        with suppress(*UNSOLVABLE):
            sheet = example_sheet(problem, attempt.report.tasks[index].inputs)
    inputs = {item.key: item for item in problem.inputs} if problem else {}
    return _Names(inputs), _Names({each.key: each for each in questions_of(sheet)} if sheet else {})


def _in_order(stored: dict[str, Any], names: _Names) -> list[tuple[str, Any]]:
    """PostgreSQL does not keep the order of keys."""
    return [(key, stored[key]) for key in names.known | stored if key in stored]


def figures_text(attempt: Attempt, index: int) -> TaskText:
    sent, outcome, problem = attempt.report.tasks[index], attempt.outcomes[index], problem_now(attempt, index)
    inputs, results = _names(attempt, index)
    found = outcome["results"] | outcome["checks"]
    given = [inputs.value(*each) for each in _in_order(sent.inputs, inputs)]
    ours = [results.value(*each, calculated=True) for each in _in_order(found, results)]
    answers = [
        Answer(
            **vars(results.value(key, (sent.answers or {}).get(key))),
            right=results.shown(key, found.get(key), calculated=True),
            kind=mark[0],
            hint=_hint(mark),
        )
        for key, mark in _in_order(attempt.marks[index] if attempt.marks else {}, results)
    ]
    theirs = [Value(each.key, each.label, each.shown or "—", each.symbol) for each in answers]
    writings = [Value(key, _("The student's text"), text) for key, text in sent.writings.items()]
    return TaskText(
        title=str(problem.title) if problem else attempt.report.title_page.topic or sent.problem,
        inputs=given,
        measurements=_measurements(attempt, index, inputs),
        answers=answers,
        writings=writings,
        figures=ours if sent.answers is None else theirs,
        solution=_tables(given, ours, writings),
        own_work="" if sent.answers is None else _tables(given, theirs, writings),
    )


def _measurements(attempt: Attempt, index: int, names: _Names) -> list[Measurement]:
    rows = []
    for key, typed in _in_order(attempt.typed[index], names):
        value = names.value(key, attempt.report.tasks[index].inputs.get(key))
        true = names.shown(key, attempt.variant_tasks[index].get(key))
        differs = [index, key] in attempt.deviations
        deviation = _deviation(names.known.get(key), typed, attempt.variant_tasks[index].get(key))
        if deviation is None:
            # The true value is kept as the teacher typed it, with either decimal mark.
            deviation = "" if true.replace(",", ".") in ("", value.shown.replace(",", ".")) else "≠"
        deviation = deviation or "≠" * differs
        rows.append(Measurement(**vars(value), typed=typed, true=true, differs=differs, deviation=deviation))
    return rows


def _deviation(item: Input | None, typed: str, true: str | None) -> str | None:
    """None unless both can be read as numbers."""
    if isinstance(item, NumberInput) and true:
        with suppress(InputError):
            values = item.read(typed), item.read(true)
            return "" if values[0] == values[1] else deviation_of(item, *values)
    return None


def _hint(stored: list[Any]) -> str:
    try:
        return Mark.from_json(stored).hint if stored[1:] else ""
    except KeyError:  # The slip is no longer known.
        return ""


def _tables(given: list[Value], results: list[Value], writings: list[Value]) -> str:
    tables = [(_("Given data"), given), (_("Results as they were stored"), results)]
    return render_to_string("submissions/snapshots/figures.html", {"tables": tables, "writings": writings})
