"""What stands round the calculation: the tasks of the work, the sources and the conclusion."""

import re
from dataclasses import replace
from types import SimpleNamespace

import pytest
from django.utils.html import strip_tags

from reports.document import Report, Task
from reports.html import report_html
from reports.paging.flow import Flow
from reports.paging.mending import _moved_on
from tests.calculations.support import solve


def text_of(*problems, answers=None, **options):
    tasks = tuple(replace(Task.of(solve(key)), answers=answers) for key in problems)
    return " ".join(strip_tags(report_html(Report(tasks=tasks, **options))).split())


@pytest.mark.parametrize("answers", [None, {"shear_area": "7540"}])
def test_the_main_lab_lists_its_five_tasks_after_the_aim(answers):
    opening = text_of("truss-gusset", answers=answers).partition("1 Цель работы")[2].partition("2.1")[0]
    assert re.findall(r"(\d)\) ", opening) == list("12345")


@pytest.mark.parametrize("draft", [False, True])
@pytest.mark.parametrize("answers", [None, {"stress": "20"}])
def test_the_sources_close_a_draft_and_a_submitted_report(draft, answers):
    text = text_of("glue-lap", answers=answers, draft=draft, sources=("Иванов М. Н. Детали машин",))
    assert text.index("[1]") < text.index("3 Вывод") < text.index("Иванов М. Н.")


def test_a_bare_calculation_has_no_title_page_and_numbers_its_sections_once():
    blocks = Flow.of(report_html(Report(tasks=(Task.of(solve("weld-fillet")),), bare=True))).blocks
    assert [block.text.split()[0] for block in blocks if block.tag == "h2"] == ["1", "2"]
    assert not any("title-page" in block.classes for block in blocks)


@pytest.mark.parametrize("bare", [False, True])
def test_a_figure_may_float_into_the_next_task_but_never_into_the_conclusion(bare):
    html = report_html(Report(tasks=(Task.of(solve("glue-lap")),) * 2, bare=bare))
    _first, *_others, next_task, conclusion = re.findall("<h2.*?</h2>", html)
    layout = SimpleNamespace(heights=[150] + [10] * 11)

    def moved(heading):
        flow = Flow.of(f"<body><figure></figure>{heading}{'<p>Текст</p>' * 10}</body>")
        return _moved_on(flow, layout, 0, 100, within_section=False)

    assert moved(next_task) and not moved(conclusion)
