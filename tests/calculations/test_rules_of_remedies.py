"""Rule 3 of docs/methods.md, proved as a user of `solve` would prove it."""

import json
import random
from dataclasses import replace
from functools import cache

import pytest
from django.utils import translation

from calculations.batch import solve_item
from calculations.common.verdicts import conclude_strength, raising
from calculations.inputs import NumberInput
from calculations.markup import plain_sentence
from calculations.problem import Problem
from calculations.problems import all_problems, get_problem
from calculations.units import COUNT, MEGAPASCAL, MILLIMETRE
from reports.html import preview_html, worksheet_html
from tests.calculations.support import random_sheets, solve

each_problem = pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.key)


@cache
def failing(problem):
    with translation.override("en"):
        return [sheet for sheet in random_sheets(problem, 60) if not sheet.holds][:10]


def is_sound(sheet, changes):
    with translation.override("en"):
        other = solve_item({"problem": sheet.problem.key, "inputs": sheet.problem.dump(sheet.values) | changes}).sheet
    return other is not None and all(other.checks.values()) and set(other.remarks) <= set(sheet.remarks)


@each_problem
def test_a_remedy_mends_everything_with_no_needless_change(problem):
    for sheet in failing(problem):
        remedy = json.loads(json.dumps(problem.dump(sheet.remedy or {})))
        assert not remedy or is_sound(sheet, remedy), sheet.values
        for key in remedy:
            assert not is_sound(sheet, {each: value for each, value in remedy.items() if each != key}), sheet.values


@each_problem
def test_a_remedy_changes_only_sizes_and_counts_to_standard_values(problem):
    for key, value in (item for sheet in failing(problem) for item in (sheet.remedy or {}).items()):
        field = problem.input(key)
        if isinstance(field, NumberInput):
            assert field.unit in (MILLIMETRE, COUNT) and not key.startswith("load")
            assert value in field.sizes if field.sizes else value == int(value)


@each_problem
def test_the_conclusion_gives_that_one_remedy_or_says_that_there_is_none(problem):
    for sheet in failing(problem):
        text = plain_sentence(" ".join(sheet.conclusion))
        assert text.count(" instead of ") == len(sheet.remedy or {})
        assert ("No change to standard sizes" in text) == (sheet.remedy is None)
        assert "enough to" not in text


@each_problem
def test_a_sound_joint_that_is_overloaded_up_to_twice_has_a_remedy(problem):
    example, rng = problem.solve(problem.read(problem.example).values), random.Random(11)
    assert example.remedy is None or not example.holds
    load = max((check.utilisation for check in example.check_blocks), default=1)
    for _ in range(6):
        factor = rng.uniform(1.01, 2) / load
        forces = {key: value * factor for key, value in example.values.items() if key.startswith("force")}
        sheet = problem.solve({**example.values, **forces})
        assert sheet.holds or sheet.remedy, sheet.values


@each_problem
def test_where_no_remedy_is_given_trying_sizes_at_random_finds_none(problem):
    rng = random.Random(11)
    for sheet in (sheet for sheet in failing(problem) if sheet.remedy is None):
        fields = [problem.input(change.key) for change in problem.changes if sheet.values[change.key]]
        numbers = [field for field in fields if isinstance(field, NumberInput)]
        for _ in range(100):
            wanted = {field: sheet.values[field.key] * rng.uniform(1, 3) for field in numbers if rng.random() < 0.6}
            changes = {
                field.key: min(field.sizes or [5 * round(size / 5)], key=lambda each: abs(each - size))
                for field, size in wanted.items()
            }
            assert not is_sound(sheet, changes), (sheet.values, changes)


def test_the_search_waits_for_the_full_report_and_runs_once_in_the_sheets_language(monkeypatch):
    trials, try_out = [], Problem.try_out
    monkeypatch.setattr(Problem, "try_out", lambda *given: trials.append(given) or try_out(*given))
    with translation.override("ru"):
        sheet = solve("truss-gusset", n=6)
        assert "в полном отчёте" in preview_html(sheet) and not trials
        assert "вместо" in worksheet_html(sheet)
    count = len(trials)
    with translation.override("en"):
        assert "вместо" in " ".join(sheet.conclusion)
    assert len(trials) == count > 0


def test_every_item_of_solve_has_remarks_a_remedy_and_warnings():
    example = get_problem("truss-gusset").example
    inputs = (example, example | {"d": "?"}, example | {"n": 2, "pich": 1})
    sound, refused, failed = (solve_item({"problem": "truss-gusset", "inputs": each}).to_json() for each in inputs)
    for item in (sound, refused):
        assert (item["remarks"], item["remedy"], item["warnings"]) == ([], None, [])
    # 420000/(18·10.4·320) = 7.01 rivets.
    assert failed["remedy"] == {"n": 8}
    assert "(n = 2)" in failed["remarks"][0] and "pitch" in failed["warnings"][0]


def test_a_later_result_is_not_asked_under_an_earlier_version():
    problem = get_problem("truss-gusset")
    assert (problem.added_after(1), problem.added_after(2)) == ({"allowable_force"}, set())


def test_a_problem_that_declares_no_changes_can_still_advise_check_by_check():
    def build(sheet):
        area = sheet["width"] * sheet["overlap"]
        stress = sheet.step("stress", "Stress", "τ", sheet["force"] / area, MEGAPASCAL)
        sheet.check("glue", "the glue", stress, sheet["allow_shear"])
        conclude_strength(sheet, raising(sheet, {"glue": ("overlap",)}))

    problem = replace(get_problem("glue-lap"), build=build, changes=())
    with translation.override("en"):
        sheet = problem.solve(problem.read({"force": 12, "width": 30, "overlap": 20}).values)
    # 12000/(30·15) = 26.7 mm.
    assert sheet.remedy is None and sheet.conclusion[-1].endswith("27\u00a0mm.")
