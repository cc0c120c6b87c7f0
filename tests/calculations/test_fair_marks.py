import math
import random

import pytest

from calculations import slips
from calculations.givens import table_figures
from calculations.handouts import compile_handout
from calculations.marking.marks import Kind, Mark, mark_answers, score
from calculations.marking.questions import NumberQuestion, questions_of
from calculations.problems import all_problems, get_problem
from tests.calculations.support import random_sheets, solve

RIVET = math.pi * 20**2 / 4
LAP = {"joint": "lap", "force": 216, "d": 20, "t1": 8, "t2": 10, "allow_shear": 140, "allow_bearing": 320}
HANDOUT = """# Pins

option: kgf = 10 N
given: F | kgf | Force | 5000
given: d | mm | Diameter | 12
given: R | MPa | Allowable stress | 100
find: τ = F/(2*pi*d^2/4) | MPa | Stress
slip: τ = F/(pi*d^2/4) | One plane is missed.
slip: τ = F/(2*pi*d^2) | The radius is wrong.
find: k = τ/R | | Pins needed
find: n = up(k) | | Pins
find: s = R/τ*10 | | Margin
"""
STRESS = 50_000 / (2 * math.pi * 12**2 / 4)


def mark(sheet, key, typed):
    return mark_answers(sheet, {key: typed})[key]


def solved(text):
    problem = compile_handout(text)
    return problem.solve(problem.read(problem.example).values)


# 216 kN over 43.98 kN a rivet is 4.91.
@pytest.mark.parametrize(("typed", "kind"), [("4,91", "right"), ("5", "right"), ("6", "wrong"), ("4", "wrong")])
def test_a_count_is_right_as_calculated_and_rounded_up(typed, kind):
    assert mark(solve("seam-rivets", **LAP), "n_shear", typed).kind == kind


def test_a_count_rounded_down_is_told_so():
    assert slips.ROUNDED_DOWN in mark(solve("seam-rivets", **LAP), "n_shear", "4").slips


def test_a_handout_takes_a_count_rounded_up_but_no_other_ratio():
    assert (mark(solved(HANDOUT), "k", "3").kind, mark(solved(HANDOUT), "s", "5").kind) == ("right", "wrong")


def test_a_ratio_may_be_typed_in_per_cent():
    sheet = solve("truss-gusset", pitch=70.4)
    assert mark(sheet, "seam_factor", "71,6%").kind == "right"
    assert mark(sheet, "seam_factor", "71,6").slips == (slips.PER_CENT,)


@pytest.mark.parametrize(
    ("key", "typed", "kind"),
    [
        ("rivet_bearing_capacity", "6400 кгс", "right"),
        ("rivet_bearing_capacity", "6524 кгс", "right"),
        ("rivet_bearing_capacity", "6,52 т", "right"),
        ("rivet_bearing_capacity", "62,78", "right"),
        ("rivet_bearing_capacity", "6650 кгс", "wrong"),
        ("rivet_bearing_capacity", "65,5 кН", "wrong"),
        ("rivet_bearing_capacity", "62,9", "wrong"),
        ("gusset_bearing_stress", "2124 кг/см²", "right"),
        ("gusset_bearing_area", "2446", "wrong"),
    ],
)
def test_an_answer_made_with_either_kilogram_force_is_right(key, typed, kind):
    assert mark(solve("truss-gusset"), key, typed).kind == kind


def test_a_handout_that_takes_ten_newtons_accepts_the_true_kilogram_force():
    kinds = [mark(solved(HANDOUT), "τ", STRESS * factor).kind for factor in (1, 0.981, 1.019)]
    assert kinds == ["right", "right", "wrong"]


@pytest.mark.parametrize(
    ("key", "answer", "both"),
    [
        ("rivet_shear_capacity", RIVET * 140, {slips.SHEAR_PLANE, slips.KILONEWTONS}),
        ("bar_net_area", 2070, {slips.ONE_CHANNEL, slips.HOLES_KEPT}),
        ("bar_bearing_area", 12 * 20 * 8.7, {slips.FLANGE, slips.HANDOUT_ONE_WEB}),
        ("gusset_tension_stress", 500 / 4000, {slips.HOLES_KEPT, slips.KILONEWTONS}),
    ],
)
def test_two_slips_in_one_step_are_both_named(key, answer, both):
    found = mark(solve("truss-gusset"), key, f"{answer:.4g}")
    assert (found.kind, set(found.slips), found.together) == ("wrong", both, True)
    assert all(str(slip.hint) in found.hint for slip in both) and Mark.from_json(found.to_json()) == found


@pytest.mark.parametrize(
    ("answer", "hints"), [(STRESS * 2 / 4, ["One plane", "The radius"]), (STRESS * 2000, ["One plane", "единиц"])]
)
def test_two_slips_are_named_in_a_handout(answer, hints):
    found = mark(solved(HANDOUT), "τ", f"{answer:.4g}")
    assert found.together and all(hint.casefold() in found.hint.casefold() for hint in hints)


def test_two_slips_cost_one_answer_and_neither_costs_again():
    both = Mark(Kind.WRONG, (slips.RADIUS, slips.KILONEWTONS), together=True)
    assert score([both, Mark(Kind.WRONG, (slips.KILONEWTONS,)), *[Mark(Kind.RIGHT)] * 8]) == 90


def chance_marks(sheets, count, rng):
    """Of answers that are off by a random factor of up to 10 either way, the others being right."""
    for sheet in sheets:
        asked = [each for each in questions_of(sheet) if type(each) is NumberQuestion and not each.is_count]
        for question in rng.choices(asked, k=count) if asked else ():
            wrong = question.quantities[0].value * 10 ** (rng.choice((-1, 1)) * rng.uniform(0.03, 1))
            yield mark_answers(sheet, sheet.results | {question.key: f"{wrong:.4g}"})[question.key]


def test_a_random_answer_is_seldom_put_down_to_two_slips():
    sheets = [sheet for problem in all_problems() for sheet in random_sheets(problem, 2)]
    marks = list(chance_marks(sheets, 15, random.Random(3)))
    assert sum(each.together for each in marks) < 0.02 * len(marks)


def test_table_figures_follow_from_the_given_values_alone():
    typed = {"force": "500", "channel": "18У", "allow_tension": "160", "allow_shear": "140", "allow_bearing": "320"}
    figures = {str(each.symbol): each.value for each in table_figures(get_problem("truss-gusset"), typed)}
    assert figures.items() >= {"A": 20.7, "s": 5.1}.items()
    assert table_figures(get_problem("truss-gusset"), typed | {"channel": ""}) == ()


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.key)
def test_no_table_figure_is_a_result_or_a_measured_size(problem):
    typed = {item.key: problem.example_text(item) for item in problem.inputs}
    sheet = problem.solve(problem.read(typed).values)
    hidden = {str(each.symbol) for each in (*problem.measured, *questions_of(sheet))}
    assert not hidden & {str(each.symbol) for each in table_figures(problem, typed)}
