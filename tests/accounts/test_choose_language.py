import pytest
from django.test import Client
from django.urls import reverse

from tests.factories import PASSWORD, StudentFactory

pytestmark = pytest.mark.django_db


def choose(client, language, page="/"):
    return client.post(reverse("accounts:language"), {"language": language, "next": page})


def sign_in(client, user):
    client.post(reverse("accounts:login"), {"username": user.username, "password": PASSWORD})


def test_pages_are_russian_whatever_the_browser_asks_for(client):
    page = client.get(reverse("accounts:login"), headers={"Accept-Language": "en"}).text
    assert '<html lang="ru">' in page
    assert "Войти" in page


def test_a_visitor_can_choose_english(client):
    choose(client, "en")
    assert "Signing in" in client.get(reverse("accounts:login")).text


def test_the_choice_follows_a_user_to_another_device(client):
    user, other_device = StudentFactory(), Client()
    client.force_login(user)
    choose(client, "en")
    other_device.force_login(user)
    assert "Changing the password" in other_device.get(reverse("accounts:password")).text


def test_a_choice_made_on_the_sign_in_page_becomes_the_users_own(client):
    user = StudentFactory(language="ru")
    choose(client, "en")
    sign_in(client, user)
    user.refresh_from_db()
    assert user.language == "en"


def test_a_cookie_left_by_someone_else_does_not_override_the_users_choice(client, settings):
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "en"
    sign_in(client, StudentFactory(language="ru"))
    assert "Смена пароля" in client.get(reverse("accounts:password")).text


@pytest.mark.parametrize(("page", "reached"), [("/labs/?a=1", "/labs/?a=1"), ("https://other.test/", "/")])
def test_the_switch_returns_to_its_page_within_the_site(client, page, reached):
    assert choose(client, "en", page).url == reached


def test_an_unknown_language_is_refused_or_ignored(client, settings):
    assert choose(client, "de").status_code == 400
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "de"
    assert client.get(reverse("accounts:login"))["Content-Language"] == "ru"
