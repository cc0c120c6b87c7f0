"""The parts of the work page that many autosaves leave as they were, and that are therefore not made again."""

import hashlib
import json
from functools import lru_cache

from django.core.cache.backends.locmem import LocMemCache
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from calculations.problem import Problem
from calculations.unfinished import tables_of
from reports.html import preview_html
from rivetsite.courses.models import Allocation
from rivetsite.courses.tasks import VariantTask

LONGEST_KEPT = 100_000
_last_results = LocMemCache("last results", {"TIMEOUT": 600, "OPTIONS": {"MAX_ENTRIES": 300}})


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
    problem, place = task.problem, f"{allocation.pk}/{task.index}"
    facts = [problem.key, problem.version, problem.source, bool(problem.measured), task.typed, get_language()]
    basis = hashlib.sha256(json.dumps(facts).encode()).digest()
    last_basis, last_html = _last_results.get(place, (b"", ""))
    if last_basis == basis:
        return SafeString(last_html)
    assert task.sheet is not None
    # The theory and the photos have their own places on the page.
    html = preview_html(task.sheet, task.section, shows_pictures=False, shows_theory=False)
    if len(html) <= LONGEST_KEPT:
        _last_results.set(place, (basis, html))
    return html
