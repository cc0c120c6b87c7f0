import math
import random
import re

import pytest

from calculations import slips
from calculations.batch import solve_item
from calculations.generator.search import generate, usual_pools
from calculations.marking.marks import Kind, Mark, mark_answers, score
from calculations.marking.questions import NumberQuestion, questions_of
from calculations.marking.recognising import possible_slips
from calculations.problems import all_problems
from tests.calculations.support import CASES, random_sheets, solve

each_problem = pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.key)
RIVET = math.pi * 20**2 / 4


def kinds(sheet, answers, tolerance=1):
    return {key: mark.kind for key, mark in mark_answers(sheet, answers, tolerance).items() if key in answers}


def work_through(sheet, changes):
    """The answers of a student who is right but for `changes`, and goes on from those."""
    answers = {}
    for question in questions_of(sheet):
        if isinstance(question, NumberQuestion):
            answers[question.key] = "; ".join(repr(float(each.recalculated(changes))) for each in question.quantities)
        else:
            value, limit = (side.recalculated(changes) for side in (question.check.value, question.check.limit))
            answers[question.key] = value <= limit * (1 + 1e-9)
    return answers


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_known_results_are_marked_right(case):
    answers = case["results"] | case["checks"]
    marks = solve_item(case | {"answers": answers}).to_json()["marks"]
    assert {key: marks[key] for key in answers} == {key: {"mark": "right", "hint": ""} for key in answers}


@each_problem
def test_right_answers_are_all_right(problem):
    for sheet in random_sheets(problem, 25):
        assert {mark.kind for mark in mark_answers(sheet, sheet.results | sheet.checks).values()} == {Kind.RIGHT}


# Every number of a design is a free choice: test_own_design.py covers those.
each_calculation = pytest.mark.parametrize(
    "problem", [problem for problem in all_problems() if problem.key != "seam-design"], ids=lambda problem: problem.key
)


@each_calculation
def test_a_slip_in_one_step_is_named_there_and_nothing_after_it_is_worse_than_carried(problem):
    tried = 0
    for (typed,) in generate([(problem, usual_pools(problem))], 5, failing=2, seed=7):
        sheet = problem.solve(problem.read(typed).values)
        earlier = {}
        for question in questions_of(sheet):
            if not isinstance(question, NumberQuestion):
                continue
            result, *rest = question.quantities
            for swap, value in () if rest or result in sheet.choices else possible_slips(sheet, result, earlier):
                if abs(value - result.value) > 0.011 * result.value:
                    marks = mark_answers(sheet, work_through(sheet, {result: value}))
                    mark = marks.pop(question.key)
                    assert swap.slip in mark.slips or mark.kind is Kind.HANDOUT, (question.key, swap.slip.key)
                    assert (mark.kind is Kind.HANDOUT) == mark.slips[0].handout and mark.hint
                    assert {each.kind for each in marks.values()} <= {Kind.RIGHT, Kind.CARRIED}
                    tried += 1
            earlier |= {each: each.value for each in question.quantities}
    assert tried >= 5


@each_calculation
def test_an_unexplained_error_costs_one_answer(problem):
    rng = random.Random(5)
    for sheet in random_sheets(problem, 15):
        numbers = [each for each in questions_of(sheet) if isinstance(each, NumberQuestion)]
        question = rng.choice([each for each in numbers if each.quantities[0] not in sheet.choices])
        changes = {each: each.value * 1.37 for each in question.quantities}
        if all(changes.values()):
            marks = mark_answers(sheet, work_through(sheet, changes))
            assert marks.pop(question.key).kind in (Kind.WRONG, Kind.HANDOUT)
            assert {each.kind for each in marks.values()} <= {Kind.RIGHT, Kind.CARRIED}


LAP = {"joint": "lap", "force": 200, "d": 20, "t1": 8, "t2": 10, "allow_shear": 140, "allow_bearing": 320}
FILLET = {"force": 100, "leg": 8, "throat": 0.7, "allow_weld": 100}


# The standard specimen: 500 kN, channel 18У (20.7 cm², web 5.1, flange 8.7), d 20, n 12, gusset 10 × 400.
@pytest.mark.parametrize(
    ("problem", "changes", "key", "answer", "slip"),
    [
        ("truss-gusset", {}, "rivet_shear_capacity", RIVET * 0.140, slips.SHEAR_PLANE),
        ("truss-gusset", {}, "shear_area", 24 * math.pi * 10**2 / 4, slips.RADIUS),
        ("truss-gusset", {}, "shear_area", 24 * math.pi * 20**2, slips.RADIUS),
        ("truss-gusset", {}, "shear_stress", 500 / (24 * RIVET), slips.KILONEWTONS),
        ("truss-gusset", {}, "rivet_bearing_capacity", 64000, slips.KILONEWTONS),
        ("truss-gusset", {}, "bar_net_area", 41.4 - 612, slips.SQUARE_CENTIMETRES),
        ("truss-gusset", {}, "bar_net_area", 2070 - 306, slips.ONE_CHANNEL),
        ("truss-gusset", {}, "bar_net_area", 4140, slips.HOLES_KEPT),
        ("truss-gusset", {}, "gusset_net_area", (400 - 240) * 10, slips.ALL_HOLES),
        ("truss-gusset", {}, "bar_bearing_area", 24 * 20 * 8.7, slips.FLANGE),
        ("truss-gusset", {}, "rivets_required", 6, slips.LARGER_CAPACITY),
        ("truss-gusset", {}, "rivets_required", 7, slips.ROUNDED_DOWN),
        ("truss-gusset", {}, "shear_area", 12 * RIVET, slips.HANDOUT_SHEAR_AREA),
        ("truss-gusset", {}, "bar_bearing_area", 12 * 20 * 5.1, slips.HANDOUT_ONE_WEB),
        ("truss-gusset", {}, "bar_bearing_stress", 408.5, slips.HANDOUT_ONE_WEB),
        ("truss-gusset", {"gusset_thickness": 14}, "rivet_bearing_capacity", 89.6, slips.HANDOUT_GUSSET_BEARS),
        ("seam-rivets", LAP, "bearing_thickness", 10, slips.THICKER_SHEET),
        ("seam-rivets", LAP | {"joint": "one-cover"}, "rivets_total", 5, slips.ONE_SIDE),
        ("weld-fillet", FILLET, "total_length_required", 125, slips.LEG),
        ("weld-angle", FILLET | {"angle": "", "b": 100, "z0": 30, "angles": 1}, "toe_length", 125, slips.HEEL_AND_TOE),
    ],
)
def test_a_slip_worked_by_hand_is_recognised(problem, changes, key, answer, slip):
    mark = mark_answers(solve(problem, **changes), {key: f"{answer:.4g}"})[key]
    assert slip in mark.slips and mark.kind == ("handout" if slip.handout else "wrong")


def test_no_hint_holds_a_digit():
    assert not any(re.search(r"\d", str(slip.hint)) for slip in slips.BY_KEY.values())


def test_working_by_hand_with_units_passes():
    answers = {"rivet_shear_capacity": "87920 Н", "shear_area": "75,4 см²", "shear_stress": "66", "seam_factor": "0,67"}
    assert set(kinds(solve("truss-gusset"), answers | {"rivets_required": "8 шт.", "rivet_shear": "да"}).values()) == {
        "right"
    }


@pytest.mark.parametrize(
    ("key", "typed", "tolerance", "kind"),
    [
        ("rivet_bearing_capacity", "64,64", 1, "right"),
        ("rivet_bearing_capacity", "63,36", 1, "right"),
        ("rivet_bearing_capacity", "64,641", 1, "wrong"),
        ("rivet_bearing_capacity", "67,2", 5, "right"),
        ("rivets_required", "8,01", 5, "wrong"),
        ("rivets_required", " ", 1, "blank"),
        ("rivets_required", "много", 1, "wrong"),
    ],
)
def test_the_edge_of_the_tolerance_is_included_and_counts_are_exact(key, typed, tolerance, kind):
    assert kinds(solve("truss-gusset"), {key: typed}, tolerance) == {key: kind}


@pytest.mark.parametrize(
    ("area", "stress", "kind"),
    [
        ("2500", "200", "carried"),
        ("", "147,1", "right"),
        ("", "200", "wrong"),
        ("-2500", "-200", "wrong"),
        ("5e8", "0,001", "wrong"),
        ("0", "0", "wrong"),
        ("34", "14706", "carried"),
    ],
)
def test_only_a_plausible_or_explained_answer_is_carried(area, stress, kind):
    answers = {"gusset_net_area": area, "gusset_tension_stress": stress}
    assert kinds(solve("truss-gusset"), answers)["gusset_tension_stress"] == kind


def test_a_verdict_that_follows_from_a_wrong_stress_is_carried():
    sheet = solve("truss-gusset")
    assert kinds(sheet, {"gusset_tension_stress": 200, "gusset_tension": "нет"})["gusset_tension"] == "carried"
    assert kinds(sheet, {"gusset_tension_stress": 147, "gusset_tension": "нет"})["gusset_tension"] == "wrong"


def test_a_value_mistaken_once_is_carried_into_the_steps_that_share_it():
    sheet = solve("seam-check", **LAP, n=6, holes=3, width=200)
    answers = {"bearing_stress": 200e3 / (6 * 20 * 10), "tension_stress": 200e3 / (140 * 10)}
    assert list(kinds(sheet, answers).values()) == ["wrong", "carried"]


def test_a_repeated_slip_costs_once_and_a_handout_only_if_the_teacher_says_so():
    unconverted, handout = Mark(Kind.WRONG, (slips.KILONEWTONS,)), Mark(Kind.HANDOUT, (slips.HANDOUT_ONE_WEB,))
    marks = [unconverted] * 3 + [handout, Mark(Kind.BLANK), Mark(Kind.CARRIED)] + [Mark(Kind.RIGHT)] * 4
    assert (score(marks), score(marks, handout_costs=True)) == (80, 70)


def test_solve_marks_every_result_and_names_a_key_that_it_does_not_know():
    item = {"problem": "glue-lap", "inputs": {"force": 12, "width": 30, "overlap": 20}}
    marks = solve_item(item | {"answers": {"stress": "0,02"}}).to_json()["marks"]
    assert marks == {
        "stress": {"mark": "wrong", "hint": str(slips.KILONEWTONS.hint)},
        "overlap_required": {"mark": "blank", "hint": ""},
        "allowable_force": {"mark": "blank", "hint": ""},
    }
    assert "overlap_required" in solve_item(item | {"answers": {"strss": 20}}).errors["answers"]
