import re
from dataclasses import replace

import pytest
from django.utils import translation

from calculations.handouts import compile_handout
from reports.document import Report, Task
from reports.html import own_work_html, report_html, scheme_html

HANDOUT = """# Spring
given: a | mm | Arm | 250
table: Readings
  given: P | N | Load | 10; 20; 30
  measure: u | mm | Reading | 1.3; 2.9; 4.1
  find: c = P/u | N/mm | Stiffness
  check: u < a | Within the scale
end
graph: u | P | Raw points for {c}
graph: c | P | Stiffness by load
find: k = mean(c) | N/mm | Mean stiffness
The theory says that table 1 gives {k}.

| Name | Value |
|---|---|
| mean | {k} |

measure: h | mm | Height | 77
figure: coil-spring.svg | The rig
photo: The spring of {k}
write: Analysis | Say why
"""


@pytest.fixture
def sheet():
    with translation.override("en"):
        problem = compile_handout(HANDOUT)
        yield problem.solve(problem.read(problem.example).values)


def text_of(html):
    return " ".join(re.sub(r"<svg.*?</svg>|<[^>]*>", " ", html, flags=re.S).split())


def test_the_students_answers_stand_in_the_calculated_column_and_ours_nowhere(sheet):
    text = text_of(own_work_html(sheet, 2, {"c": "111; 222.5; -", "k": "444"}))
    assert "10 1.3 111.0" in text and "20 2.9 222.5" in text and "30 4.1 —" in text and "444" in text
    # 10/1.3, 20/2.9, 30/4.1 and their mean.
    assert not re.search(r"7\.69|6\.9|7\.3|holds|theory|Stiffness by load", text)
    assert all(part in text for part in ("250 mm", "77 mm", "Raw points", "The rig", "The spring", "Say why"))


def test_all_that_is_referred_to_is_there_and_all_that_is_there_is_referred_to(sheet):
    text = text_of(own_work_html(sheet, 2, {}))
    captions = set(re.findall(r"(table|figure) (2\.\d) —", text.lower()))
    assert set(re.findall(r"(table|figure) (2\.\d)(?! —)", text.lower())) == captions
    assert len(captions) == 5 and "10 1.3 —" in text


def test_a_handouts_task_comes_back_from_json_and_prints_its_written_section(sheet):
    task = replace(Task.of(sheet), writings={"write:Analysis": "It <sags>."})
    report = Report.from_json(Report(tasks=(task,), language="en").to_json())
    assert report.tasks[0].solve().results["k"] == pytest.approx((10 / 1.3 + 20 / 2.9 + 30 / 4.1) / 3)
    assert "<p>It &lt;sags&gt;.</p>" in report_html(report)
    assert not replace(task, measured=False).solve().problem.measured


def test_the_scheme_of_a_handout_is_its_ready_picture(sheet):
    assert "<svg" in scheme_html(sheet.problem, {})
