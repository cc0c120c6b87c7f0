from django.utils import timezone

from rivetsite.courses.middleware import DepartmentTimeZoneMiddleware
from tests.factories import DepartmentFactory, StudentFactory


def test_the_departments_zone_holds_for_the_request_only(db, rf, settings):
    request = rf.get("/")
    request.user = StudentFactory(department=DepartmentFactory(time_zone="Asia/Omsk"))
    assert DepartmentTimeZoneMiddleware(lambda request: timezone.get_current_timezone_name())(request) == "Asia/Omsk"
    assert timezone.get_current_timezone_name() == settings.TIME_ZONE
