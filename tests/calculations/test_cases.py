import pytest

from calculations.problems import get_problem
from tests.calculations.support import CASES


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_a_case_gives_its_known_results(case):
    problem = get_problem(case["problem"])
    reading = problem.read(case["inputs"])
    assert reading.errors == {}
    sheet = problem.solve(reading.values)
    assert sheet.checks == case["checks"]
    for key, expected in case["results"].items():
        assert sheet.results[key] == pytest.approx(expected, rel=6e-5), key
