import pytest
from django.core.exceptions import ImproperlyConfigured
from django.urls import reverse
from django.utils import timezone

from rivetsite.courses.middleware import DepartmentTimeZoneMiddleware
from rivetsite.environment import time_zone
from tests.factories import AdminFactory, DepartmentFactory, StudentFactory
from tests.pages import form_with


def test_the_departments_zone_holds_for_the_request_only(db, rf, settings):
    request = rf.get("/")
    request.user = StudentFactory(department=DepartmentFactory(time_zone="Asia/Omsk"))
    assert DepartmentTimeZoneMiddleware(lambda request: timezone.get_current_timezone_name())(request) == "Asia/Omsk"
    assert timezone.get_current_timezone_name() == settings.TIME_ZONE


@pytest.mark.parametrize("name", ["Mars/Olympus", "Europe", "../x", ""])
def test_a_zone_that_the_machine_lacks_gives_way_to_the_sites(db, client, settings, name):
    client.force_login(AdminFactory(department=DepartmentFactory(time_zone=name)))
    assert client.get("/", follow=True).status_code == 200
    assert form_with(client.get(reverse("courses:department")), "time_zone")["time_zone"] == settings.TIME_ZONE


def test_the_site_does_not_start_in_a_zone_that_the_machine_lacks(monkeypatch):
    monkeypatch.setenv("RIVETSITE_TIME_ZONE", "Mars/Olympus")
    with pytest.raises(ImproperlyConfigured, match="Mars/Olympus"):
        time_zone("UTC")
