import io
import re

import pytest
from django.test import Client
from django.urls import reverse
from django.utils.html import strip_tags
from openpyxl import load_workbook

from calculations.blocks import Decision, Step
from calculations.problems import all_problems
from reports.document import Report, Task
from reports.html import report_html
from rivetsite.submissions import reviewing
from rivetsite.submissions.models import Draft
from tests.calculations.support import CASES
from tests.factories import STANDARD_SPECIMEN, AllocationFactory, VariantFactory
from tests.pages import form_with
from tests.submissions.conftest import Tab

KNOWN = next(case for case in CASES if case["problem"] == "truss-gusset")
RIGHT = {key: str(value) for key, value in KNOWN["results"].items()} | dict.fromkeys(KNOWN["checks"], "holds")
# As the standard specimen's results are printed.
RIGHT_VALUES = ("87,96", "7539,8", "66,3", "3528", "141,7", "2448", "204,2", "147,1", "208,3", "0,667")


@pytest.fixture
def allocation(db):
    return AllocationFactory(
        assignment__self_calculation=True,
        assignment__checks_allowed=2,
        assignment__problem_versions={"truss-gusset": 1},
        assignment__group__department__student_calculator=True,
    )


def answers(values, **more):
    return {f"task0-answer-{key}": text for key, text in (values | more).items()}


def marks(page):
    found = re.findall(r'id="id_task0-answer-(\w+)-feedback"(?:(?! id=).)*?data-mark="(\w+)"', page, re.DOTALL)
    return dict(found)


def press(tab, action, **typed):
    response = tab.press(action, **typed)
    tab.show(response)
    return response


def test_a_check_marks_each_answer_and_links_the_handbook_from_a_slip(tab):
    press(tab, "check", **answers(RIGHT, gusset_net_area="4000", gusset_tension_stress="125", seam_factor=""))
    expected = {"gusset_net_area": "wrong", "gusset_tension_stress": "carried", "seam_factor": "blank"}
    assert marks(tab.text) == dict.fromkeys(RIGHT, "right") | expected
    assert "не вычтены отверстия" in tab.text and reverse("handbook:page", args=["tension"]) in tab.text
    assert "В пределах 1\u00a0%" in tab.text


def test_a_mark_goes_when_its_answer_or_a_measurement_changes(tab):
    press(tab, "check", **answers(RIGHT))
    assert set(RIGHT) - set(marks(tab.autosave(**answers(RIGHT, shear_area="1")).json()["html"])) == {"shear_area"}
    assert marks(tab.autosave(d="19", **answers(RIGHT)).json()["html"]) == {}


def test_checks_run_out_but_a_repeat_or_an_unreadable_form_uses_none(tab, allocation):
    for typed in ("1", "1", "один", "2"):
        assert press(tab, "check", **answers({"shear_area": typed})).status_code == 200
    assert Draft.objects.get().checks_used == 2 and 'value="check"' not in tab.text
    assert press(tab, "check", **answers({"shear_area": "7540"})).status_code == 409
    assert "shear_area" not in marks(tab.text) and Draft.objects.get().answers[0]["shear_area"] == "7540"
    allocation.assignment.checks_allowed = None
    allocation.assignment.save()
    press(tab, "check", **answers({"shear_area": "7540"}))
    assert marks(tab.text)["shear_area"] == "right"


def test_a_report_needs_the_students_conclusion_and_is_sent_once(tab, allocation):
    assert "Напишите вывод" in tab.press("submit", **answers(RIGHT)).text
    for _again in range(2):
        assert tab.press("submit", own_words="Прочно.", **answers(RIGHT)).status_code == 200
    assert (allocation.attempts.get().score, allocation.attempts.get().clean_work) == (100, False)


def test_no_route_shows_a_right_value_until_the_work_is_accepted(tab, allocation, renders):
    typed = answers(dict.fromkeys(KNOWN["results"], "1,234")) | {"own_words": "Прочно."}
    steps, calculator = (
        reverse("submissions:steps", args=[allocation.pk]),
        reverse("handbook:calculator", args=["truss-gusset"]),
    )

    def calculated():
        return tab.client.post(calculator, {f"task0-{key}": text for key, text in STANDARD_SPECIMEN.items()}).text

    shown = [tab.autosave(**typed).json()["html"], press(tab, "check", **typed).text]
    shown += [tab.client.get(steps, follow=True).text, calculated()]
    tab.press("pdf", **typed)
    shown.append(tab.press("submit", **typed).text)
    attempt = allocation.attempts.get()
    tab.client.get(reverse("submissions:pdf", args=[attempt.pk]))
    printed = [*map(report_html, renders), Client().get(reverse("submissions:verify", args=[attempt.token])).text]
    assert len(printed) == 3 and all("1,234" in page for page in printed)
    reviewing.send_back(attempt, allocation.assignment.teacher, "Пересчитайте.")
    shown += [tab.client.get(tab.address).text, tab.client.get("/").text, calculated()]
    for page in (*shown, *printed):
        assert [value for value in RIGHT_VALUES if value in strip_tags(page)] == []

    reviewing.withdraw(attempt, allocation.assignment.teacher, "", revision=1)
    reviewing.accept(attempt, allocation.assignment.teacher, "3", revision=2)
    for page in (tab.client.get(tab.address).text, calculated()):
        assert all(value in page for value in RIGHT_VALUES)


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.key)
def test_an_own_report_prints_every_answer_and_no_result_of_ours(problem):
    sheet = problem.solve(problem.read(problem.example).values)
    results = [block.result for block in sheet.blocks if isinstance(block, Step | Decision)]
    own = {result.key: f"9{index}9,9" for index, result in enumerate(results) if result.key}
    text = strip_tags(report_html(Report(tasks=(Task.of(sheet, own),))).replace("><", "> <"))
    numbers = set(re.findall(r"\d+(?:,\d+)?", text))
    assert set(own.values()) <= numbers and "Рисунок 2.1" in text
    given = {float(value) for value in sheet.values.values() if isinstance(value, int | float)}
    assert (
        not {sheet.precision.number(each) for each in results if each.value > 12 and each.value not in given} & numbers
    )


def test_a_worked_example_that_is_the_students_own_task_is_withheld(db, client):
    case = next(case for case in CASES if case["name"].startswith("worked example 4"))
    allocation = AllocationFactory(
        assignment__self_calculation=True, assignment__lab__problems=["seam-rivets"], variant__tasks=[case["inputs"]]
    )
    client.force_login(allocation.student)
    assert [client.get(reverse("handbook:example", args=[f"seam-{n}"])).status_code for n in (3, 4)] == [200, 403]


@pytest.mark.parametrize(("handout_costs", "score", "grade"), [(False, 94, 5), (True, 89, 4)])
def test_the_screen_and_the_export_suggest_the_same_grade(tab, teacher, allocation, handout_costs, score, grade):
    allocation.assignment.handout_costs = handout_costs
    allocation.assignment.save()
    tab.press(
        "submit", own_words="Прочно.", **answers(RIGHT, shear_area="3770", shear_stress="132,6", seam_factor="0,5")
    )
    page = teacher.get(reverse("submissions:review", args=[allocation.attempts.get().pk]))
    assert f"{score} из 100" in page.text and form_with(page, "grade")["grade"] == [str(grade)]
    assert sorted(re.findall(r'data-mark="(\w+)"', page.text)) == ["carried", "handout", *["right"] * 16, "wrong"]
    book = teacher.get(reverse("submissions:gradebook_xlsx", args=[allocation.assignment.group_id])).content
    header, row = load_workbook(io.BytesIO(book)).active.values
    assert "предлагаемая" in header[9] and row[9] == grade


@pytest.mark.parametrize(
    ("stresses", "pointed_out"), [(("79,6", "170,1", "176,5"), True), (("79,6", "190", "199"), False)]
)
def test_answers_that_fit_another_variant_are_pointed_out(tab, teacher, allocation, stresses, pointed_out):
    other = VariantFactory(lab=allocation.assignment.lab, tasks=[STANDARD_SPECIMEN | {"force": "600"}])
    copied = dict(zip(("shear_stress", "bar_tension_stress", "gusset_tension_stress"), stresses, strict=True))
    tab.press("submit", own_words="Прочно.", **answers(RIGHT | copied))
    page = teacher.get(reverse("submissions:review", args=[allocation.attempts.get().pk])).text
    assert (f'href="{reverse("courses:variant", args=[other.pk])}"' in page) == pointed_out


def test_the_group_page_counts_students_by_step_and_slip_even_after_they_correct_it(tab, teacher, allocation):
    press(tab, "check", **answers(RIGHT, gusset_net_area="4000", bar_net_area="4140"))
    press(tab, "check", **answers(RIGHT))
    classmate = AllocationFactory(assignment=allocation.assignment)
    Tab(classmate).press("submit", own_words="Прочно.", **answers(RIGHT, gusset_net_area="4000"))
    mistakes = teacher.get(reverse("submissions:mistakes", args=[allocation.assignment_id])).context["mistakes"]
    assert [(step.key, count) for _task, step, count in mistakes.steps] == [("gusset_net_area", 2), ("bar_net_area", 1)]
    assert [(slip.key, count) for slip, count in mistakes.slips] == [("holes-kept", 2)]
