from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth import get_user
from django.db.models import F
from django.urls import reverse

from tests.factories import PASSWORD, StudentFactory

pytestmark = pytest.mark.django_db


def sign_in(client, name, password=PASSWORD, next_address="", **meta):
    return client.post(
        reverse("accounts:login"), {"username": name, "password": password, "next": next_address}, **meta
    )


def fail_to_the_limit(client, settings, name, **meta):
    return [sign_in(client, name, "wrong", **meta) for _ in range(settings.AXES_FAILURE_LIMIT)][-1]


@pytest.mark.parametrize(
    ("stored", "typed"),
    [("elkin", "Elkin"), ("elkin", " ELKIN\u00a0"), ("p.elkin", "p. elkin\u200b"), ("Ёлкин", "ёЛКИН")],
)
def test_the_name_forgives_case_and_stray_spaces(client, stored, typed):
    user = StudentFactory(username=stored)
    assert sign_in(client, typed).url == "/"
    assert get_user(client) == user


def test_a_dot_in_the_name_is_only_a_dot(client):
    StudentFactory(username="elkin")
    sign_in(client, "elk.n")
    assert get_user(client).is_anonymous


def test_of_two_names_that_differ_by_case_the_exact_one_signs_in(client):
    StudentFactory(username="elkin")
    capital = StudentFactory(username="Elkin")
    sign_in(client, "Elkin")
    assert get_user(client) == capital


def test_a_wrong_password_is_explained_and_the_name_stays(client):
    StudentFactory(username="elkin")
    page = sign_in(client, "elkin", "not-this-one").text
    assert "Неверный логин или пароль" in page
    assert 'value="elkin"' in page
    assert "not-this-one" not in page


@pytest.mark.parametrize("name", ["", "\u200b", "a\x00b", "(" * 400])
def test_a_senseless_name_gets_the_form_back(client, name):
    assert sign_in(client, name).context["form"].errors


def test_a_disabled_account_cannot_sign_in(client):
    sign_in(client, StudentFactory(is_active=False).username)
    assert get_user(client).is_anonymous


@pytest.mark.parametrize(
    ("asked", "reached"), [("/labs/?a=1", "/labs/?a=1"), ("https://other.test/", "/"), ("//other.test/", "/")]
)
def test_signing_in_leads_on_only_within_the_site(client, asked, reached):
    assert sign_in(client, StudentFactory().username, next_address=asked).url == reached


def test_wrong_passwords_lock_the_name_in_every_spelling(client, settings):
    StudentFactory(username="elkin")
    assert fail_to_the_limit(client, settings, "ELKIN").status_code == 429
    response = sign_in(client, "el kin")
    assert response.status_code == 429
    assert "приостановлен на 10 мин" in response.text
    assert get_user(client).is_anonymous


def test_a_lock_out_spares_classmates_at_the_same_address(client, settings):
    fail_to_the_limit(client, settings, StudentFactory().username)
    classmate = StudentFactory()
    sign_in(client, classmate.username)
    assert get_user(client) == classmate


@pytest.mark.parametrize(("header", "proxy"), [("REMOTE_ADDR", False), ("HTTP_X_FORWARDED_FOR", True)])
def test_a_lock_out_spares_the_same_student_elsewhere(client, settings, header, proxy):
    settings.BEHIND_PROXY = proxy
    user = StudentFactory()
    fail_to_the_limit(client, settings, user.username, **{header: "192.0.2.1"})
    sign_in(client, user.username, **{header: "192.0.2.2"})
    assert get_user(client) == user


def test_a_claimed_address_does_not_lift_a_lock_out(client, settings):
    user = StudentFactory()
    fail_to_the_limit(client, settings, user.username)
    assert sign_in(client, user.username, HTTP_X_FORWARDED_FOR="192.0.2.2").status_code == 429


def test_a_lock_out_ends_by_itself(client, settings):
    user = StudentFactory()
    fail_to_the_limit(client, settings, user.username)
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=11))
    sign_in(client, user.username)
    assert get_user(client) == user


def test_signing_out_takes_a_post(client):
    client.force_login(StudentFactory())
    assert client.get(reverse("accounts:logout")).status_code == 405
    assert get_user(client).is_authenticated
    assert client.post(reverse("accounts:logout")).url == reverse("accounts:login")
    assert get_user(client).is_anonymous
