import pytest

from calculations.problems import all_problems, get_problem
from tests.calculations.support import CASES

BUILT = {problem.key for problem in all_problems()}


@pytest.mark.parametrize("case", [case for case in CASES if case["problem"] in BUILT], ids=lambda case: case["name"])
def test_a_case_gives_its_known_results(case):
    problem = get_problem(case["problem"])
    reading = problem.read(case["inputs"])
    assert reading.errors == {}
    sheet = problem.solve(reading.values)
    assert sheet.checks == case["checks"]
    for key, expected in case["results"].items():
        assert sheet.results[key] == pytest.approx(expected, rel=6e-5), key
