import pytest
from django.urls import reverse

from rivetsite.accounts.addresses import client_address
from tests.factories import PASSWORD, StudentFactory


@pytest.mark.parametrize(
    ("header", "address"),
    [
        ("192.0.2.7:5123", "192.0.2.7"),
        ("198.51.100.1, 192.0.2.7:80", "192.0.2.7"),
        ("[2001:db8::1]:443", "2001:db8::1"),
        ("[2001:db8::1]", "2001:db8::1"),
        ("2001:db8::1:443", "2001:db8::1:443"),
        ("unknown", None),
    ],
)
def test_a_port_is_no_part_of_a_forwarded_address(rf, settings, header, address):
    settings.BEHIND_PROXY = True
    assert client_address(rf.get("/", headers={"X-Forwarded-For": header})) == address


def test_wrong_passwords_from_changing_ports_lock_that_address_alone(db, client, settings):
    settings.BEHIND_PROXY = True
    StudentFactory(username="elkin")

    def sign_in(password, source):
        form = {"username": "elkin", "password": password}
        return client.post(reverse("accounts:login"), form, headers={"X-Forwarded-For": source}).status_code

    for port in range(settings.AXES_FAILURE_LIMIT):
        sign_in("wrong", f"192.0.2.7:{5000 + port}")
    assert sign_in(PASSWORD, "192.0.2.7:6000") != 302
    assert sign_in(PASSWORD, "192.0.2.8:6000") == 302
