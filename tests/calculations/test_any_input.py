import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.expressions import CalculationError, Quantity, calculate, root
from calculations.problems import all_problems
from calculations.units import RATIO
from reports.document import Task
from tests.calculations.support import random_sheets

each_problem = pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.key)

JUNK = st.one_of(
    st.text(max_size=12),
    st.text("0123456789 ,.;-−eх·^²Øмкн\n", max_size=12),
    st.floats(),
    st.integers(),
    st.none(),
    st.booleans(),
    st.lists(st.lists(st.floats(), max_size=3), max_size=3),
)


@each_problem
@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(data=st.data())
def test_junk_gives_a_message_or_a_result_and_never_an_exception(problem, data):
    junk = data.draw(st.dictionaries(st.sampled_from([item.key for item in problem.inputs]), JUNK, max_size=2))
    reading = problem.read({**problem.example, **junk})
    assert all(reading.errors.values())
    if reading.ok:
        assert json.dumps(problem.solve(reading.values).results, allow_nan=False) != "{}"


@each_problem
def test_values_at_the_ends_of_their_ranges_give_finite_results_and_a_conclusion(problem):
    for sheet in random_sheets(problem, 80, extreme=True):
        assert json.dumps(sheet.results, allow_nan=False) != "{}"
        assert sheet.conclusion


@each_problem
def test_stored_inputs_solve_to_the_same_results(problem):
    for sheet in random_sheets(problem, 10):
        stored = json.loads(json.dumps(Task.of(sheet).inputs))
        assert Task(problem.key, stored).solve().results == sheet.results


@pytest.mark.parametrize("formula", [1 / Quantity("x", 0), root(Quantity("x", -1))])
def test_a_formula_with_no_value_is_an_error(formula):
    with pytest.raises(CalculationError):
        calculate(formula, RATIO)
