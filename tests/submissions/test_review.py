import pytest
from django.urls import reverse

from rivetsite.courses.models import Department
from rivetsite.submissions.models import Attempt, Decision, Snapshot
from tests.submissions.factories import make_attempt


@pytest.fixture
def address(allocation):
    attempt = make_attempt(allocation, own_words="<i>Вывод</i>", d="20,5", n="11")
    return reverse("submissions:review", args=[attempt.pk])


def test_the_teacher_sees_deviations_from_the_true_dimensions(teacher, address):
    page = teacher.get(address).text.replace("\u00a0", " ")
    assert "+0,5 мм (+2,5 %)" in page and "(−8,3 %)" in page
    assert page.count('class="differs"') == 2
    assert "&lt;i&gt;Вывод&lt;/i&gt;" in page


@pytest.mark.parametrize(
    ("scale", "grade", "shown"), [("2-5", "4", "4"), ("pass-fail", "1", "зачт"), ("0-100", "0", "0 из 100")]
)
def test_the_student_sees_the_grade_on_the_scale_it_was_given_in(teacher, address, open_tab, scale, grade, shown):
    Department.objects.update(grading_scale=scale)
    teacher.post(address, {"action": "accept", "grade": grade})
    Department.objects.update(grading_scale="2-5")
    assert f"оценка: {shown}" in open_tab().text


@pytest.mark.parametrize(
    ("form", "message"),
    [
        ({"action": "accept", "grade": "6", "comment": "Хорошо"}, "от 2 до 5"),
        ({"action": "accept", "comment": "Хорошо"}, "Выберите оценку"),
        ({"action": "return", "comment": " \n"}, "что нужно исправить"),
        ({"action": "return", "comment": "я" * 4001}, "слишком длинный"),
        ({"comment": "Хорошо"}, "принять отчёт или вернуть"),
    ],
)
def test_an_incomplete_decision_is_refused_and_the_comment_is_kept(teacher, address, form, message):
    page = teacher.post(address, form).text
    assert message in page and f"{form['comment']}</textarea>" in page
    assert Attempt.objects.get().state == "submitted" and not Decision.objects.exists()


def test_a_returned_work_opens_again_with_its_values_and_the_comment(teacher, address, open_tab):
    teacher.post(address, {"action": "return", "grade": "5", "comment": "<b>Пересчитайте</b>"})
    page = open_tab().text
    assert "&lt;b&gt;Пересчитайте&lt;/b&gt;" in page and 'value="20,5"' in page
    assert Attempt.objects.get().grade is None


def test_a_review_from_a_stale_page_is_refused_with_the_reason(allocation, teacher, address):
    teacher.post(address, {"action": "return", "comment": "Пересчитайте"})
    newer = make_attempt(allocation)
    response = teacher.post(address, {"action": "accept", "grade": "5", "comment": "Длинный отзыв"})
    assert response.status_code == 409
    assert "уже вернули на доработку (Соколова А. С.)" in response.text and "Длинный отзыв" in response.text
    assert reverse("submissions:review", args=[newer.pk]) in response.text
    assert list(Attempt.objects.values_list("state", flat=True)) == ["submitted", "returned"]


def test_the_same_decision_sent_twice_is_recorded_once(teacher, address):
    for _ in range(2):
        assert teacher.post(address, {"action": "accept", "grade": "5"}).status_code == 302
    assert Decision.objects.get().grade == 5


def test_a_student_cannot_review_their_own_attempt(address, tab):
    assert tab.client.post(address, {"action": "accept", "grade": "5"}).status_code == 404


def test_the_page_says_when_the_method_has_changed_since_an_attempt_with_no_snapshot(teacher, address):
    assert "методика расчёта обновилась" not in teacher.get(address).text
    Snapshot.objects.all().delete()
    Attempt.objects.update(outcomes=[Attempt.objects.get().outcomes[0] | {"version": 0}])
    assert "методика расчёта обновилась" in teacher.get(address).text
