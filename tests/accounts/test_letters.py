import re
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from rivetsite.accounts import mail
from rivetsite.accounts.codes import owner_of
from rivetsite.accounts.models import Letter, SignInCode
from rivetsite.background import carry_letters, do_one_job
from rivetsite.courses.models import News
from rivetsite.courses.news import announce
from tests.factories import AdminFactory, AllocationFactory


@pytest.fixture
def work(db, settings):
    settings.MAIL = True
    return AllocationFactory(student__email="e@example.org")


@pytest.fixture
def silence(monkeypatch):
    """The mail server times out until `undo`. `tried` holds the texts."""

    def time_out(_subject, text, *_rest):
        monkeypatch.tried.append(text)
        raise TimeoutError

    monkeypatch.tried = []
    monkeypatch.setattr(mail, "send_mail", time_out)
    return monkeypatch


def ask(client):
    client.post(reverse("accounts:forgotten"), {"email": "e@example.org"})


def test_a_reset_outlasts_a_silent_server_and_its_code_is_not_stored(work, client, silence, mailoutbox):
    ask(client), ask(client)
    assert not silence.tried and not do_one_job(with_letters=False)
    assert do_one_job() and not do_one_job()
    (code,) = re.findall(r"#(\S+)", "".join(silence.tried))
    assert code not in str([*Letter.objects.values(), *SignInCode.objects.values()])
    silence.undo()
    Letter.objects.update(due=timezone.now())
    assert do_one_job() and code in mailoutbox[0].body and owner_of(code) == work.student
    assert not Letter.objects.exists()


def test_news_is_tried_again_behind_resets_and_the_admin_is_told(work, client, silence, mailoutbox):
    announce([work], News.Kind.ASSIGNED)
    do_one_job()
    silence.undo()
    Letter.objects.update(due=timezone.now())
    ask(client)
    client.force_login(AdminFactory(department=work.assignment.group.department, language="en"))
    assert "has not taken: 1." in client.get(reverse("courses:department")).text
    do_one_job(), do_one_job()
    assert ["/accounts/code/#" in letter.body for letter in mailoutbox] == [True, False]


def test_a_stale_letter_is_given_up_until_it_is_asked_for_again(work, client, mailoutbox):
    ask(client)
    Letter.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert do_one_job() and not mailoutbox and not Letter.objects.exists()
    ask(client)
    assert do_one_job() and len(mailoutbox) == 1


@pytest.mark.django_db(transaction=True)
def test_the_workers_thread_sends_what_waits(work, client, mailoutbox):
    ask(client)
    carry_letters(iter([True, False]).__next__)
    assert len(mailoutbox) == 1
