import pytest
from django.utils import translation

from calculations.batch import solve_item

HANDOUT = """# Bar
given: σ | MPa | Stress | 160.04
given: [σ] | MPa | Allowable | 160
given: k | | Factor | 2
check: σ ≤ [σ] | Strength
check: k > 1 | Margin
"""
FAILURE = "Check “Strength”: σ = 160.04 MPa > [σ] = 160 MPa: the condition fails."


def solved(lines):
    with translation.override("en"):
        return solve_item({"handout": HANDOUT + lines, "inputs": {"σ": 160.04, "[σ]": 160, "k": 2}})


def conclusion(lines):
    return [" ".join(text.replace("$", "").split()) for text in solved(lines).sheet.conclusion]


@pytest.mark.parametrize("condition", ["", "k > 1", "σ ≤ 2·[σ]", "σ > [σ] or k > 1"])
def test_a_failed_check_follows_a_sentence_that_does_not_depend_on_it(condition):
    assert conclusion(f"conclude: All is well. | {condition}") == ["All is well.", FAILURE]


@pytest.mark.parametrize("condition", ["σ > [σ]", "[σ] < σ", "k > 1 and σ > [σ]"])
def test_a_failure_that_the_teacher_tells_of_is_not_told_twice(condition):
    assert conclusion(f"conclude: It is overloaded. | {condition}") == ["It is overloaded."]


def test_a_failed_comparison_reaches_the_conclusion():
    assert "more than the 10 % allowed" in conclusion("compare: k; 3 | Theory | 10\nconclude: Done.")[-1]


def test_a_handout_has_no_remedy():
    assert solved("").to_json()["remedy"] is None
