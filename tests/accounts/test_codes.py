import re
from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse

from rivetsite.accounts.codes import codes_for
from rivetsite.accounts.models import SignInCode
from rivetsite.background import do_one_job
from tests.factories import PASSWORD, AllocationFactory, StudentFactory
from tests.pages import pdf_text

pytestmark = pytest.mark.django_db
NEW = "заклёпка на срез"


def use(code, password=NEW):
    """The browser, signed in if the code worked."""
    client = Client()
    client.post(reverse("accounts:code"), {"code": code, "password": password, "password_again": password})
    return client


def signed_in(client):
    return client.get("/").status_code == 200


def test_a_code_works_once_in_either_keyboard_layout_and_outlives_a_weak_password():
    student = StudentFactory()
    code = codes_for([student])[student.pk]
    assert not signed_in(use(code, "12345678"))
    assert signed_in(use(code.translate(str.maketrans("ABCEHKMPTX-", "авсенкмртх "))))
    assert not signed_in(use(code, "another good one"))
    student.refresh_from_db()
    assert student.check_password(NEW)


def test_an_old_code_does_not_work_and_none_is_stored():
    student = StudentFactory()
    code = codes_for([student], timedelta(seconds=-1))[student.pk]
    assert code.replace("-", "") not in str(SignInCode.objects.values().get()).upper()
    assert not signed_in(use(code))


def test_a_reset_ends_the_old_sign_in_and_the_slips_hold_the_same_code_each_time(client):
    work = AllocationFactory()
    old_session = Client()
    old_session.force_login(work.student)
    work.assignment.group.students.add(StudentFactory(last_name="Ким"))
    client.force_login(work.assignment.teacher)
    page = client.post(reverse("courses:reset_password", args=[work.student_id]), follow=True)
    assert not signed_in(old_session)
    for _ in range(2):
        slips = pdf_text(client.get(reverse("courses:slips", args=[work.assignment.group_id])).content)
        assert page.context["code"] in slips and work.student.username in slips and "Ким" not in slips
    assert signed_in(use(page.context["code"]))


def test_a_code_lifts_a_lock_out(client, settings):
    student = StudentFactory(username="Elkin")
    for _ in range(settings.AXES_FAILURE_LIMIT):
        client.post(reverse("accounts:login"), {"username": "Elkin", "password": "wrong"})
    use(codes_for([student])[student.pk])
    assert client.post(reverse("accounts:login"), {"username": "Elkin", "password": NEW}).status_code == 302


@pytest.mark.parametrize("mail", [True, False])
def test_a_reset_by_mail_needs_mail_sends_one_letter_and_keeps_the_old_password(client, settings, mailoutbox, mail):
    settings.MAIL = mail
    student = StudentFactory(email="e@example.org")
    for address in ("E@example.org", "e@example.org", "nobody@example.org"):
        client.post(reverse("accounts:forgotten"), {"email": address})
        do_one_job()
    student.refresh_from_db()
    assert student.check_password(PASSWORD)
    assert [signed_in(use(re.search(r"/accounts/code/#(\S+)", letter.body)[1])) for letter in mailoutbox] == [
        True
    ] * mail
