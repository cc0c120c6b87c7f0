from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import IntegrityError, connection
from django.urls import reverse

from rivetsite.submissions import reviewing
from rivetsite.submissions.models import Attempt, Draft
from tests.factories import GIVEN, MEASURED, STANDARD_SPECIMEN
from tests.submissions.factories import make_attempt


def edit_variant(allocation, **values):
    allocation.variant.tasks = [STANDARD_SPECIMEN | values]
    allocation.variant.save()


def test_an_attempt_holds_what_was_typed_the_variant_and_the_results(tab):
    tab.press("submit", d="0,02 м", n="6", own_words="Мало заклёпок.")
    attempt = Attempt.objects.get()
    assert attempt.typed == [MEASURED | {"d": "0,02 м", "n": "6"}]
    assert attempt.variant_tasks == [GIVEN | MEASURED]
    assert attempt.report.title_page.student == "Ёлкин Пётр Иванович"
    assert attempt.report.own_words == "Мало заклёпок."
    assert attempt.outcomes[0]["results"]["gusset_bearing_stress"] == pytest.approx(500_000 / (6 * 20 * 10))
    assert (attempt.state, attempt.holds) == ("submitted", False)


@pytest.mark.parametrize(
    ("typed", "message"), [({"pitch": ""}, "input-error"), ({"own_words": "я" * 4001}, "Знаков: 4001")]
)
def test_an_incomplete_work_is_saved_but_not_submitted(tab, typed, message):
    page = tab.press("submit", d="22", **typed).text
    assert message in page and 'value="22"' in page
    assert Draft.objects.get().typed[0]["d"] == "22"
    assert not Attempt.objects.exists()


def test_the_same_post_twice_makes_one_attempt_even_after_a_return(allocation, tab, open_tab, renders):
    tab.press("submit")
    tab.press("submit")
    reviewing.send_back(Attempt.objects.get(), allocation.assignment.teacher, "Измерьте шаг.")
    open_tab().press("save", pitch="65")
    assert "уже был отправлен" in tab.press("submit").text
    assert (Attempt.objects.count(), len(renders)) == (1, 0)
    assert Draft.objects.get().typed[0]["pitch"] == "65"


@pytest.mark.django_db(transaction=True)
def test_simultaneous_submits_make_one_attempt(open_tab):
    def press(tab):
        try:
            return tab.press("submit").status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(press, [open_tab() for _ in range(6)])) == [200] * 6
    assert Attempt.objects.count() == 1


def test_the_database_itself_refuses_a_second_standing_attempt(allocation):
    attempt = make_attempt(allocation)
    attempt.pk, attempt.number = None, 2
    with pytest.raises(IntegrityError):
        attempt.save()


def test_a_page_older_than_a_return_shows_the_comment_before_it_submits(allocation, tab):
    tab.press("submit")
    reviewing.send_back(Attempt.objects.get(), allocation.assignment.teacher, "Измерьте шаг.")
    response = tab.press("submit", pitch="65")
    assert response.status_code == 409 and "Измерьте шаг." in response.text
    tab.show(response)
    page = tab.press("submit", pitch="65").text
    assert list(Attempt.objects.values_list("number", "state")) == [(2, "submitted"), (1, "returned")]
    assert "Измерьте шаг." in page


def test_the_student_is_told_of_changed_given_values_before_they_are_submitted(allocation, tab):
    edit_variant(allocation, force="640")
    assert "изменил исходные данные" in tab.autosave().json()["html"]
    response = tab.press("submit")
    assert "изменил исходные данные" in response.text and "640" in response.text
    assert not Attempt.objects.exists()
    tab.show(response)
    tab.press("submit")
    assert Attempt.objects.get().report.tasks[0].inputs["force"] == 640


def test_a_changed_true_dimension_does_not_show_to_the_student(allocation, tab):
    edit_variant(allocation, d="22")
    tab.press("submit")
    assert Attempt.objects.get().variant_tasks[0]["d"] == "22"


def test_editing_the_variant_changes_neither_an_attempts_pages_nor_its_pdf(allocation, tab, teacher):
    attempt = make_attempt(allocation)
    edit_variant(allocation, force="777.25", gusset_width="437.25")
    for page in (tab.client.get(tab.address), teacher.get(reverse("submissions:review", args=[attempt.pk]))):
        assert "147,1" in page.text
        assert "777,25" not in page.text and "437,25" not in page.text
    assert b'"force": 500' in teacher.get(reverse("submissions:pdf", args=[attempt.pk])).content


def test_the_report_follows_the_assignments_language_not_the_students(allocation, tab):
    allocation.assignment.language, allocation.assignment.lab.aim_en = "en", "Judge the joint."
    allocation.assignment.save()
    allocation.assignment.lab.save()
    tab.press("submit")
    attempt = Attempt.objects.get()
    assert (attempt.report.language, attempt.report.aim) == ("en", "Judge the joint.")
    assert attempt.file_name.endswith("_lab2_attempt1.pdf")
