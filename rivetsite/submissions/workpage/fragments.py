"""The parts of the work page that many autosaves leave as they were, and that are therefore not made again."""

from functools import lru_cache

from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from calculations.problem import Problem
from calculations.unfinished import tables_of
from reports.html import preview_html
from rivetsite.courses.models import Allocation
from rivetsite.courses.tasks import VariantTask

LONGEST_KEPT = 50_000
"""Characters."""


def given_html(task: VariantTask) -> SafeString:
    """Without the given columns, which stand in their tables."""
    typed = tuple((item.key, task.typed.get(item.key, "")) for item in task.problem.given)
    return _given_html(task.problem, typed, get_language())


@lru_cache(maxsize=256)
def _given_html(problem: Problem, typed: tuple[tuple[str, str], ...], _language: str | None) -> SafeString:
    task = VariantTask(0, problem, dict(typed))
    columns = {column.name for _table, declared in tables_of(problem) for column in declared}
    given = [(item, shown) for item, shown in task.given if item.key not in columns]
    return render_to_string("submissions/work/given_values.html", {"given": given, "figures": task.table_figures})


def results_html(allocation: Allocation, task: VariantTask) -> SafeString:
    """Of a task that can be solved. Each work's last one is kept, for the time when its student types only words."""
    last, basis = _last_of(allocation.pk, task.index), (task.problem, dict(task.typed), get_language())
    if html := next((html for known, html in tuple(last) if known == basis), None):
        return html
    assert task.sheet is not None
    # The theory and the photos have their own places on the page.
    html = preview_html(task.sheet, task.section, shows_pictures=False, shows_theory=False)
    last[:] = [(basis, html)] if len(html) <= LONGEST_KEPT else []
    return html


@lru_cache(maxsize=200)
def _last_of(_work: int | None, _task: int) -> list[tuple[object, SafeString]]:
    """Room for one preview, with what it was made from."""
    return []
