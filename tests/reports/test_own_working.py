import random
import re

import pytest
from django.utils.html import strip_tags

from calculations.handouts import compile_handout
from calculations.marking.marks import mark_answers
from calculations.marking.questions import NumberQuestion, questions_of
from calculations.problems import all_problems
from reports.own_working import WorkingWriter
from tests.calculations.support import solve
from tests.calculations.test_fair_marks import solved

HANDOUT = """# Springs

given: a | mm | First | 4
find: b = 2*a | mm | Second
find: c = if(b > 3*a; b - a; b + a) | mm | Third
"""


def working(sheet, answers):
    html = WorkingWriter(sheet, 2, answers, mark_answers(sheet, answers), on_paper=True).html()
    return re.sub(r"\s", "", strip_tags(re.sub("<svg.*?</svg>", "", html, flags=re.DOTALL)))


def test_the_case_that_is_printed_is_the_one_that_the_students_values_lead_to():
    assert "c=b−a=16−4=12мм" in working(solved(HANDOUT), {"b": "16", "c": "12"})


def test_a_right_answer_that_does_not_follow_from_a_wrong_one_says_so():
    text = working(solve("truss-gusset"), {"gusset_net_area": "4000", "gusset_tension_stress": "147,1"})
    assert "4000=147,1МПа.(2.11)Ответверен,хотя" in text


@pytest.mark.parametrize("problem", [*all_problems(), compile_handout(HANDOUT)], ids=lambda problem: problem.key)
def test_the_working_is_written_whatever_was_answered(problem):
    sheet, rng = problem.solve(problem.read(problem.example).values), random.Random(4)
    asked = [each for each in questions_of(sheet) if isinstance(each, NumberQuestion)]
    for _ in range(5):
        factors = {each: rng.choice((0, -1, 1, 1.3, 1e200)) for each in asked if rng.random() < 0.8}
        answers = {each.key: "; ".join(f"{q.value * k:.4g}" for q in each.quantities) for each, k in factors.items()}
        text = working(sheet, answers)
        assert "Ходрасчёта" in text and not re.search("nan|inf", text, re.IGNORECASE)


def test_an_answer_in_true_kilograms_is_printed_as_in_the_submitted_report():
    text = working(solve("truss-gusset"), {"rivet_bearing_capacity": "6524 кгс"})
    assert "65,24кН" in text and "9,81Нонравен64кН" in text


def test_a_design_shows_the_students_sizes_and_none_of_our_trials():
    text = working(solve("seam-design"), {"d": "16", "shank_allowance": "25", "width": "440", "edge": "20"})
    assert "b=440мм" in text and "l0=25мм" in text and "b0" not in text and "e0" not in text


def test_a_subsection_keeps_the_name_of_its_section():
    assert "Проверкапрочности:заклёпки" in working(solve("truss-gusset"), {})
