from datetime import datetime

import pytest
from django.urls import reverse

from tests.pages import form_with
from tests.submissions.factories import make_attempt
from tests.term.grades.conftest import signed_in


@pytest.fixture
def address(book, allocation):
    allocation.assignment.lab.questions.create(text="Почему заклёпка работает на срез?")
    book.set_rules(has_defence="on")
    return reverse("grades:defence", args=[allocation.assignment_id, allocation.student_id])


def defend(book, address, **typed):
    return book.client.post(address, form_with(book.client.get(address), "version") | typed)


def test_an_accepted_report_waits_for_its_defence_whose_grade_counts(book, allocation, address):
    student = allocation.student
    book.review(make_attempt(allocation), grade="5")
    assert book.exported(student)["оценка"] is None
    for page in ("/", reverse("grades:own"), reverse("submissions:work", args=[allocation.pk])):
        assert "Отчёт принят, ожидается защита" in signed_in(student).get(page).text
    assert all(part in book.client.get(address).text for part in ("работает на срез?", "147,1"))
    defend(book, address, grade="2", held_on="2025-03-03")
    assert book.standing(student) == ("failed", 2)
    defend(book, address, grade="3", held_on="2025-03-10")
    book.enter(student, "4", field="defence")
    row = book.exported(student)
    assert (row["оценка"], row["оценка за работу"], row["дата защиты"]) == (4, 5, datetime(2025, 3, 10))
    assert "Защита 3 марта 2025: 2" in book.record()


def test_work_on_paper_is_defended_too_but_only_once_it_is_accepted(book, allocation, address):
    assert "после того, как работа принята" in book.enter(allocation.student, "5", field="defence").text
    book.enter(allocation.student, "4")
    assert "работает на срез?" in book.client.get(address).text
    defend(book, address, grade="5")
    assert book.standing(allocation.student) == ("passed", 5)


@pytest.mark.parametrize("fault", [{"grade": ""}, {"grade": "7"}, {"held_on": "2999-01-01"}, {"version": "stale"}])
def test_a_refused_defence_keeps_its_comment(book, allocation, address, fault):
    book.enter(allocation.student, "4")
    answer = defend(book, address, **{"grade": "5", "comment": "Знает метод"} | fault)
    assert form_with(answer, "version")["comment"] == "Знает метод"
    assert book.standing(allocation.student) == ("defence", None)
