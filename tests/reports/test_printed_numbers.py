import re

import pytest
from django.utils import translation
from django.utils.html import strip_tags

from calculations.blocks import Step
from calculations.expressions import Quantity, root
from calculations.formatting import format_number
from calculations.precision import Precision
from calculations.problems import all_problems
from reports.formulas import equation_html
from reports.html import worksheet_html
from tests.calculations.support import random_sheets, solve
from tests.reports.reader import redo

each_problem = pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.key)


@pytest.fixture(autouse=True)
def russian():
    with translation.override("ru"):
        yield


@each_problem
@pytest.mark.parametrize("extreme", [False, True])
def test_printed_substitutions_reproduce_printed_results(problem, extreme):
    for sheet in random_sheets(problem, 40, extreme=extreme):
        for step in (block for block in sheet.blocks if isinstance(block, Step)):
            equation = equation_html(step.result, sheet.precision)
            redone, printed, last_digit = redo(equation)
            assert abs(redone - printed) <= last_digit + 1e-12 * abs(printed), equation


@each_problem
def test_printed_comparisons_agree_with_their_verdicts(problem):
    for sheet in random_sheets(problem, 20):
        for check in sheet.check_blocks:
            value, limit = (
                float(sheet.precision.number(side).replace(",", ".")) for side in (check.value, check.limit)
            )
            assert (value <= limit) == check.holds


@each_problem
def test_an_english_worksheet_has_no_russian_words_and_a_russian_one_no_english(problem):
    for language, foreign in (("en", "[а-яё]{3,}"), ("ru", "[a-z]{4,}")):
        with translation.override(language):
            for sheet in random_sheets(problem, 8):
                text = re.sub(r"<[^>]+>|&\w+;", " ", worksheet_html(sheet))
                assert re.findall(foreign, text) == []


def test_a_substitution_shows_the_factors_that_convert_units():
    text = strip_tags(worksheet_html(solve("truss-gusset"))).replace("\u00a0", " ").replace("==", "=")
    assert "2A − 2k·d·s = 2·20,7·10² − 2·3·20·5,1 = 3528 мм²" in text
    assert "20·min(10; 2·5,1)·320" in text
    assert "64·10³ Н = 64 кН" in text


def test_a_count_just_over_a_whole_number_shows_why_it_rounds_up():
    sheet = solve("truss-gusset", force=512.01)
    assert "8,0002" in worksheet_html(sheet)
    assert sheet.results["rivets_required"] == 9


def test_brackets_stand_where_the_order_of_operations_needs_them():
    a, b, c = Quantity("a", 7, exact=True), Quantity("b", -2, exact=True), Quantity("c", 3, exact=True)
    formula = (a - (b - c)) * root(b**2) / (a / (b * c) * c)
    redone, printed, _last_digit = redo(equation_html(Quantity("x", -48 / 7, formula=formula), Precision()))
    assert (redone, printed) == (pytest.approx(-48 / 7), -6.86)


@pytest.mark.parametrize(
    ("value", "decimals", "text"), [(2.675, 2, "2,68"), (0.5, 0, "1"), (-0.001, 1, "0,0"), (1e-7, None, "0,0000001")]
)
def test_half_rounds_up_and_no_exponent_or_minus_zero_is_printed(value, decimals, text):
    assert format_number(value, decimals) == text
