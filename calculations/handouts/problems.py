"""Makes a problem of a handout's text, and tries it on the teacher's sample values."""

from dataclasses import dataclass
from functools import lru_cache, partial

from django.utils.text import format_lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculations.handouts.compiling.compiler import compile_text
from calculations.handouts.faults import Fault, HandoutError
from calculations.handouts.plan import Plan
from calculations.handouts.running.refusals import HANDOUT
from calculations.handouts.running.runner import Run, try_sheet, write_sheet
from calculations.problem import Problem
from calculations.worksheet import Worksheet

REMEMBERED = 64


@lru_cache(maxsize=REMEMBERED)
def compile_handout(text: str) -> Problem:
    """The same text gives the same problem, in any language. Raises HandoutError, in the active one."""
    context = compile_text(text)
    if context.errors:
        raise HandoutError(context.errors)
    return _problem(text, context.plan)


def _problem(text: str, plan: Plan) -> Problem:
    on_topic = format_lazy(
        gettext_lazy("To carry out the work “{title}” and draw a conclusion from its results."), title=plan.title
    )
    return Problem(
        key=HANDOUT,
        title=plan.title or gettext_lazy("Calculation"),
        aim=plan.aim
        or (on_topic if plan.title else gettext_lazy("To carry out the calculation and draw a conclusion.")),
        position=0,
        topic="",
        inputs=tuple(plan.inputs),
        build=partial(write_sheet, plan),
        example=plan.example,
        ranges=plan.ranges,
        source=text,
        trial=partial(try_sheet, plan),
    )


@dataclass(frozen=True)
class Findings:
    errors: list[Fault]
    warnings: list[Fault]
    problem: Problem | None = None
    sample: Worksheet | None = None
    """Solved with the teacher's values, if every input has one."""


def check_handout(text: str) -> Findings:
    """Beyond what compiling finds, sample values that the handout itself refuses are errors."""
    context = compile_text(text)
    warnings = context.warnings
    if context.errors:
        return Findings(HandoutError(context.errors).faults, _by_line(warnings))
    plan, problem = context.plan, _problem(text, context.plan)
    values = {item.key: item.read(plan.example[item.key]) for item in plan.inputs if item.key in plan.example}
    lacking = [plan.declared[item.key] for item in plan.inputs if item.key not in values]
    message = _("%(name)s has no value in the fourth field, so the sample cannot be solved in full.")
    warnings = _by_line([*warnings, *(Fault(each.line, message % {"name": each.name}) for each in lacking)])
    refused = _("With the sample values: %(message)s")
    errors = [
        Fault(each.line, refused % {"message": each.message}) for each in Run(plan, Worksheet(problem, values)).refusals
    ]
    return Findings(_by_line(errors), warnings, problem, None if errors or lacking else problem.solve(values))


def _by_line(faults: list[Fault]) -> list[Fault]:
    return sorted(dict.fromkeys(faults), key=lambda fault: fault.line)
