import pytest
from django.contrib.auth import get_user
from django.urls import reverse

from tests.factories import PASSWORD, StudentFactory

pytestmark = pytest.mark.django_db

PLACES = pytest.mark.parametrize(
    ("demo", "meta", "allowed"),
    [
        (True, {}, True),
        (True, {"REMOTE_ADDR": "::1"}, True),
        (False, {}, False),
        (True, {"REMOTE_ADDR": "192.0.2.1"}, False),
        (True, {"REMOTE_ADDR": ""}, False),
        (True, {"HTTP_X_FORWARDED_FOR": "127.0.0.1"}, False),
        (True, {"HTTP_X_FORWARDED_HOST": "labs.test"}, False),
        (True, {"HTTP_FORWARDED": "for=192.0.2.1"}, False),
        (True, {"HTTP_X_REAL_IP": "192.0.2.1"}, False),
    ],
)


@PLACES
def test_a_demo_account_signs_in_only_in_the_demo_on_this_machine(client, settings, demo, meta, allowed):
    settings.DEMO = demo
    user = StudentFactory(is_demo=True)
    client.post(reverse("accounts:login"), {"username": user.username, "password": PASSWORD}, **meta)
    assert get_user(client).is_authenticated == allowed


@PLACES
def test_a_demo_session_lasts_only_in_the_demo_on_this_machine(client, settings, demo, meta, allowed):
    settings.DEMO = demo
    client.force_login(StudentFactory(is_demo=True))
    assert client.get(reverse("accounts:password"), **meta).status_code == (200 if allowed else 302)
    assert get_user(client).is_authenticated == allowed
