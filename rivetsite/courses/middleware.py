from collections.abc import Callable

from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone

from rivetsite.courses.listing import namesakes_of


class DepartmentTimeZoneMiddleware:
    """Shows times in the zone of the signed-in person's department, and tells its namesakes apart."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        membership = getattr(request.user, "membership", None)
        department = membership.department if membership else None
        with (
            timezone.override(department.zone if department else None),
            namesakes_of(department.pk if department else None),
        ):
            return self.get_response(request)
