"""No request waits long behind another's PDF."""

from django.http import HttpRequest, HttpResponse

from reports.pdf import Busy, waiting_at_most
from rivetsite.accounts.middleware import Handler
from rivetsite.faults import server_error

SECONDS = 5


class PdfPatienceMiddleware:
    def __init__(self, get_response: Handler) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with waiting_at_most(SECONDS):
            return self._get_response(request)

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, Busy):
            return None
        response = server_error(request, busy=True)
        response["Retry-After"] = SECONDS
        if request.method == "GET":
            response["Refresh"] = SECONDS
        return response
