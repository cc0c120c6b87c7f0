from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from rivetsite.courses.models import Assignment
from rivetsite.submissions.models import Attempt, Decision, Draft
from tests.submissions.test_own_calculation import answers, marks, press


def withdraw(tab, **form):
    response = tab.client.post(f"/attempts/{Attempt.objects.latest('pk').pk}/withdraw/", form, follow=True)
    tab.show(response)
    return response


def pass_the_deadline(*, late_allowed):
    Assignment.objects.update(deadline=timezone.now() - timedelta(hours=1), late_allowed=late_allowed)


def test_a_withdrawn_report_leaves_the_queue_keeps_its_pdf_and_can_be_sent_again(tab, teacher):
    assert "Отозвать отчёт" in tab.press("submit").text
    first = Attempt.objects.get()
    pdf = tab.client.get(f"/attempts/{first.pk}/pdf/").getvalue()
    assert "Отчёт отозван" in withdraw(tab).text
    assert "возвращён" not in tab.text
    assert f'href="/attempts/{first.pk}/"' not in teacher.get("/").text
    assert "Отозван студентом" in tab.client.get("/").text
    assert "Студент отозвал этот отчёт" in Client().get(f"/r/{first.token}/").text
    assert tab.client.get(f"/attempts/{first.pk}/pdf/").getvalue() == pdf
    tab.press("submit")
    assert Attempt.objects.get(state="submitted").number == 2


def test_a_page_from_before_the_withdrawal_does_not_claim_that_the_report_is_in(open_tab):
    old, tab = open_tab(), open_tab()
    tab.press("submit")
    withdraw(tab)
    assert "отчёт был отозван" in old.press("submit").text


@pytest.mark.parametrize("revision", [0, 1])
@pytest.mark.parametrize("action", ["accept", "return", "withdraw"])
def test_a_teacher_who_decides_a_moment_later_is_told_and_keeps_their_text(tab, teacher, action, revision):
    tab.press("submit")
    withdraw(tab)
    form = {"action": action, "grade": "5", "comment": "Мой отзыв", "revision": revision}
    page = teacher.post(f"/attempts/{Attempt.objects.get().pk}/", form).text
    assert "Студент отозвал" in page
    assert "Мой отзыв" in page
    assert not Decision.objects.exists()


def test_accepting_in_bulk_passes_over_it(tab, teacher):
    tab.press("submit")
    withdraw(tab)
    form = {"attempt": f"{Attempt.objects.get().pk}:0", "grade": "5"}
    assert "0 из 1" in teacher.post("/attempts/accept-clean/", form, follow=True).text


@pytest.mark.parametrize(
    "steps",
    [
        [("", {"action": "accept", "grade": "5"})],
        [("", {"action": "accept", "grade": "5"}), ("", {"action": "withdraw", "revision": 1})],
        [("notes/", {"place": "task0-d", "note": "Перемерьте"})],
    ],
    ids=["accepted", "decision withdrawn", "commented"],
)
def test_a_report_that_a_teacher_has_touched_stays(tab, teacher, steps):
    tab.press("submit")
    for path, form in steps:
        teacher.post(f"/attempts/{Attempt.objects.get().pk}/{path}", form)
    assert "уже начал проверку" in withdraw(tab).text
    assert Attempt.objects.get().recalled_at is None


@pytest.mark.parametrize(("late_allowed", "sent"), [(True, [True]), (False, [])])
def test_a_withdrawn_report_holds_no_place_before_the_deadline(tab, late_allowed, sent):
    tab.press("submit")
    withdraw(tab)
    pass_the_deadline(late_allowed=late_allowed)
    tab.press("submit", pitch="61")
    assert [attempt.late for attempt in Attempt.objects.filter(number=2)] == sent


def test_a_report_that_could_not_be_sent_again_is_not_withdrawn(tab):
    tab.press("submit")
    pass_the_deadline(late_allowed=False)
    assert "Приём отчётов закончен" in withdraw(tab, late="1").text
    assert Attempt.objects.get().state == "submitted"


def test_a_report_that_would_turn_late_is_withdrawn_only_by_a_student_who_was_warned(tab):
    tab.press("submit")
    pass_the_deadline(late_allowed=True)
    assert "Отчёт не отозван" in withdraw(tab).text
    assert "новый получит отметку об опоздании" in tab.text
    assert "Отчёт отозван" in withdraw(tab, late=tab.hidden["late"]).text


def test_submitting_and_withdrawing_is_no_free_check_and_the_paid_one_is_kept(allocation, open_tab):
    Assignment.objects.update(self_calculation=True, checks_allowed=1)
    tab = open_tab()
    press(tab, "check", **answers({"bar_net_area": "3528", "shear_area": "1"}))
    paid = marks(tab.text)
    guess = answers({"bar_net_area": "3528", "shear_area": "7540"}) | {"own_words": "Держит"}
    press(tab, "submit", **guess)
    after = marks(withdraw(tab).text)
    assert after["bar_net_area"] == paid["bar_net_area"]
    assert "shear_area" in paid
    assert "shear_area" not in after
    assert press(tab, "check", **guess).status_code == 409
    assert Draft.objects.get().checks_used == 1


def test_a_report_is_withdrawn_at_most_three_times(tab):
    for _round in range(4):
        tab.press("submit")
        withdraw(tab)
    assert "не более 3 раз" in tab.text
    assert Attempt.objects.get(state="submitted").number == 4
