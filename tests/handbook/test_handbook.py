import re

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from calculations import slips
from calculations.problems import all_problems
from rivetsite.courses.steps import steps_html
from rivetsite.handbook.content import pages
from tests.calculations.support import CASES, random_sheets
from tests.factories import AllocationFactory
from tests.pages import form_with


@pytest.fixture
def allocation(db, client):
    allocation = AllocationFactory()
    client.force_login(allocation.student)
    return allocation


def text_of(response):
    assert response.status_code == 200
    main = response.text[response.text.index("<main") : response.text.index("</main")]
    return " ".join(strip_tags(re.sub("</text>|</th>", " ", main)).split())


@pytest.mark.parametrize(("language", "foreign"), [("ru", "[a-z]{4,}"), ("en", "[а-яё]{4,}")])
def test_every_page_and_example_opens_in_the_readers_language(client, allocation, language, foreign):
    client.cookies["django_language"] = language
    links = re.findall(r'href="(/handbook/[^"]+)"', client.get(reverse("handbook:contents")).text)
    assert len(links) == 14 + 4 + 13
    for link in links:
        text = re.sub(r"&#?\w+;|[A-Za-z]?(?:max|min|lim|flank)", "", text_of(client.get(link)))
        assert re.findall(foreign, text) == [] and "$" not in text, link


def test_every_step_and_hint_links_a_page_that_exists():
    linked = {slip.topic for slip in slips.BY_KEY.values()}
    for problem in all_problems():
        for sheet in random_sheets(problem, 3):
            topics = re.findall(r'href="/handbook/([^"]*)/"', steps_html(sheet))
            assert topics
            linked |= {problem.topic, *topics}
    assert linked <= set(pages())


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_the_four_worked_examples_reach_their_known_answers(client, allocation, number):
    case = next(case for case in CASES if case["name"].startswith(f"worked example {number}"))
    text = text_of(client.get(reverse("handbook:example", args=[f"seam-{number}"])))
    assert f"nтреб = {case['results']['rivets_required']}." in text


def test_a_student_has_the_calculator_only_where_the_department_allows(client, allocation):
    address = reverse("handbook:calculator", args=["glue-lap"])
    assert client.get(address).status_code == 404
    department = allocation.assignment.group.department
    department.student_calculator = True
    department.save()
    # 12 kN over 30 × 20 mm.
    assert "= 20 МПа" in text_of(
        client.post(address, form_with(client.get(address), "task0-force") | {"task0-overlap": "2 см"})
    )


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.key)
def test_the_calculator_solves_the_values_it_opens_with(client, allocation, problem):
    client.force_login(allocation.assignment.teacher)
    address = reverse("handbook:calculator", args=[problem.key])
    form = form_with(client.get(address), f"task0-{problem.inputs[0].key}")
    assert "Вывод" in text_of(client.post(address, form))
    assert 'value="много"' in client.post(address, form | {f"task0-{problem.inputs[-1].key}": "много"}).text
