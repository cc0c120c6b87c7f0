"""What a student's requests may cost, and that nothing which is remembered goes stale."""

import pytest
from django.db import connection
from django.utils import translation

from calculations.handouts import compile_handout
from calculations.handouts.running.runner import Run
from calculations.problems import get_problem
from calculations.worksheet import Worksheet
from reports.html import own_work_html, worksheet_html
from rivetsite.submissions.work import Work
from tests.factories import GIVEN, MEASURED
from tests.submissions.conftest import Tab
from tests.submissions.handout_work import hand_out

SQUARE = "measure: a | mm | Side | 2\nfind: A = a² | mm² | Area"


def calls_of(monkeypatch, kind):
    """For each new instance, whether a transaction was open."""
    calls, original = [], kind.__init__

    def noted(*args, **kwargs):
        calls.append(not all(block._from_testcase for block in connection.atomic_blocks))
        original(*args, **kwargs)

    monkeypatch.setattr(kind, "__init__", noted)
    return calls


def test_an_autosave_makes_few_queries(tab, django_assert_max_num_queries):
    tab.autosave()
    with django_assert_max_num_queries(12):
        assert tab.autosave(gusset_width="301").json()["state"] == "saved"


def test_typing_words_solves_nothing_again(tab, monkeypatch):
    tab.autosave(gusset_width="300")
    sheets = calls_of(monkeypatch, Worksheet)
    assert "208,3" in tab.autosave(gusset_width="300", own_words="Слова").json()["html"]
    assert not sheets


def test_the_preview_follows_measurements_given_values_and_language(tab, allocation):
    assert "208,3" in tab.autosave(gusset_width="300").json()["html"]  # 500 000 / ((300 − 3·20)·10)
    assert "192,3" in tab.autosave(gusset_width="320").json()["html"]
    allocation.variant.tasks = [GIVEN | MEASURED | {"force": "430"}]
    allocation.variant.save()
    html = tab.autosave(gusset_width="320").json()["html"]
    assert "165,4" in html and "<dd>430\u00a0кН</dd>" in html
    allocation.student.language = "en"
    allocation.student.save()
    html = tab.autosave(gusset_width="320").json()["html"]
    assert "165.4" in html and "<dd>430\u00a0kN</dd>" in html


@pytest.mark.parametrize("own_calculation", [False, True])
def test_nothing_is_solved_inside_a_transaction(allocation, monkeypatch, own_calculation):
    allocation.assignment.self_calculation = own_calculation
    allocation.assignment.save()
    tab, sheets = Tab(allocation), calls_of(monkeypatch, Worksheet)
    tab.autosave(gusset_width="333")
    tab.press("submit", own_words="Прочность обеспечена.")
    assert allocation.attempts.count() == 1
    assert sheets and not any(sheets)


def test_a_handout_is_calculated_once(db, monkeypatch):
    (task,) = Work(hand_out(SQUARE), [{"a": "3"}]).tasks
    runs = calls_of(monkeypatch, Run)
    assert task.sheet.results == {"A": 9}
    assert len(runs) == 1


def test_a_trial_is_not_taken_for_other_values_or_another_language():
    problem = compile_handout(SQUARE)
    changed, translated = problem.read({"a": "3"}), problem.read({"a": "3"})
    changed.values["a"] = 4
    assert problem.solve_reading(changed).results == {"A": 16}
    with translation.override("en"):
        assert "Measured:" in worksheet_html(problem.solve_reading(translated))


def test_an_own_calculation_never_takes_the_drawing_of_the_solution():
    problem = get_problem("rivet-group")
    shown, fresh = (problem.solve(problem.read(problem.example).values) for _each in range(2))
    worksheet_html(shown)
    assert own_work_html(shown, 2, {}) == own_work_html(fresh, 2, {})
