"""A problem's scheme: its example, labelled with symbols, so that it tells no true size and no result."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from calculations.blocks import Figure
from calculations.inputs import NumberInput
from calculations.problem import Problem
from calculations.worksheet import Worksheet
from reports.drawings import Drawing, Labels, draw


def example_sheet(problem: Problem, values: Mapping[str, Any]) -> Worksheet | None:
    """Of `values` it takes only the choices, such as the kind of seam. A handout may have no whole example."""
    chosen = {item.key: values[item.key] for item in problem.given if not item.free_text and values.get(item.key)}
    readings = map(problem.read, ({**problem.example, **chosen}, problem.example))
    return next((problem.solve(reading.values) for reading in readings if reading.ok), None)


def draw_scheme(problem: Problem, values: Mapping[str, Any], key: str | None = None) -> tuple[Drawing, Figure] | None:
    """The first figure that can be drawn, unless one is named. Its legend says that it is generic."""
    sheet = example_sheet(problem, values)
    scheme = scheme_of(sheet, key) if sheet else None
    return _noted(scheme, is_own_layout=False) if scheme and not problem.source else scheme


def variant_scheme(example: Worksheet, values: Mapping[str, Any], key: str | None) -> tuple[Drawing, Figure] | None:
    """The variant's own layout where its given values set it, and otherwise the example's, said to be generic."""
    problem, scheme = example.problem, scheme_of(example, key)
    given = {item.key: values[item.key] for item in problem.given if item.key in values}
    if scheme is None or problem.source or not any(problem.input(each).free_text for each in given):
        return scheme
    # What is to be measured stays the example's.
    mixed = {**example.values, **given}
    is_whole = all(given.get(item.key) is not None for item in problem.given if item.required)
    if is_whole and not scheme[1].solved and (reading := problem.read(problem.dump(mixed))).ok:
        own = scheme_of(problem.solve(reading.values), key)
        if own and not own[1].solved:
            is_counted = any(isinstance(item, NumberInput) and item.whole for item in problem.measured)
            return _noted(own, is_own_layout=not is_counted) if problem.measured else own
    return _noted(scheme, is_own_layout=False)


def _noted(scheme: tuple[Drawing, Figure], *, is_own_layout: bool) -> tuple[Drawing, Figure]:
    drawing, figure = scheme
    note = (
        _("The sizes to be measured are not drawn true")
        if is_own_layout
        else _("The scheme is generic: the variant's sizes and number of parts may differ")
    )
    return drawing, replace(figure, legend=f"{figure.legend}. {note}" if figure.legend else note)


def scheme_of(example: Worksheet, key: str | None = None) -> tuple[Drawing, Figure] | None:
    for figure in example.blocks:
        if isinstance(figure, Figure) and key in (None, figure.key):
            if figure.borrowed is None:
                return replace(draw(example, figure.key, Labels.SYMBOLS), scale=""), figure
            # The lender's own example: a drawing of the teacher's sample would show its proportions.
            if not isinstance(lender := figure.borrowed(), str):
                return draw_scheme(lender.problem, lender.values)
    return None
