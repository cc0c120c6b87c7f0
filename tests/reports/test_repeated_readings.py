import json

import pytest
from django.utils.html import strip_tags

from calculations.problems import all_problems, get_problem
from calculations.repeated import can_repeat
from reports.document import Report, Task
from reports.html import report_html

GUSSET = get_problem("truss-gusset")


def printed(problem, typed, answers=None):
    report = Report(tasks=(Task.of(problem.solve(problem.read({**problem.example, **typed}).values), answers),))
    stored = Report.from_json(json.loads(json.dumps(report.to_json())))
    return " ".join(strip_tags(report_html(stored)).split())


@pytest.mark.parametrize(
    ("typed", "mean"),
    [("20,1; 20,0; 19,9", 20), ("20;21;", 20.5), ("20; ", 20), ("2,0; 2,1 см", 20.5), ([19, 20], 19.5)],
)
def test_the_mean_is_used(typed, mean):
    assert GUSSET.read({**GUSSET.example, "d": typed}).values["d"] == mean


@pytest.mark.parametrize(
    ("key", "typed"), [("d", "20; x"), ("d", "20; -20"), ("d", "20;" * 21), ("d", ";"), ("n", "12; 14")]
)
def test_a_bad_reading_too_many_or_a_repeated_count_is_refused(key, typed):
    assert key in GUSSET.read({**GUSSET.example, key: typed}).errors


@pytest.mark.parametrize("answers", [None, {}])
def test_a_stored_report_shows_the_readings_and_their_mean(answers):
    text = printed(GUSSET, {"d": "20,1; 20; 20,0"}, answers)
    assert "20,1; 20,0; 20,0 мм, среднее — 20,033 мм" in text and "20,03333" not in text


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.key)
def test_every_problem_shows_the_readings_of_every_size(problem):
    values = problem.read(problem.example).values
    sizes = {item.key: [values[item.key]] * 2 for item in problem.inputs if can_repeat(item) and values[item.key]}
    assert printed(problem, sizes).count(", среднее — ") == len(sizes)
