import pytest
from django.contrib.auth import get_user
from django.test import Client
from django.urls import reverse

from tests.factories import PASSWORD, StudentFactory

pytestmark = pytest.mark.django_db
NEW = "двенадцать заклёпок"


def change(client, user, old=PASSWORD, new=NEW, again=NEW):
    client.force_login(user)
    typed = {"old_password": old, "new_password1": new, "new_password2": again}
    response = client.post(reverse("accounts:password"), typed)
    user.refresh_from_db()
    return response


def test_a_new_password_keeps_this_session_and_ends_the_others(client):
    user, other_device = StudentFactory(), Client()
    other_device.force_login(user)
    change(client, user)
    assert user.check_password(NEW)
    assert get_user(client) == user
    assert get_user(other_device).is_anonymous


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"old": "wrong"}, "old_password"),
        ({"again": "другой пароль"}, "new_password2"),
        ({"new": "12345678", "again": "12345678"}, "new_password2"),
    ],
)
def test_a_refused_change_names_the_field_and_keeps_the_password(client, typed, field):
    user = StudentFactory()
    assert list(change(client, user, **typed).context["form"].errors) == [field]
    assert user.check_password(PASSWORD)
