"""What the user gets when a request cannot be served. Nothing here needs the database, which may be the fault."""

import sys

from django.core.exceptions import SuspiciousOperation
from django.db import Error as DatabaseFault
from django.db import connection
from django.http import HttpRequest, HttpResponse, UnreadablePostError
from django.http.multipartparser import MultiPartParserError
from django.template.loader import render_to_string
from django.urls import Resolver404, resolve
from django.utils import translation
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _

from rivetsite.accounts.middleware import Handler, language_for
from rivetsite.accounts.unsent import UnsentForm
from rivetsite.accounts.views import is_background, plain_refusal

HEALTH_ADDRESS = "/health/"
MAX_REQUEST_MEGABYTES = 8
MAX_MEGABYTES_WITH_PICTURES = 45


def server_error(request: HttpRequest, *, busy: bool = False) -> HttpResponse:
    """Hands a posted form back, ready to be sent again."""
    status = 503 if busy or isinstance(sys.exception(), DatabaseFault) else 500
    try:
        unsent = UnsentForm.posted_with(request)
    except (SuspiciousOperation, MultiPartParserError, UnreadablePostError):
        unsent = None
    with translation.override(_language(request)):
        if is_background(request):
            return plain_refusal(_("Not saved: the server has a fault."), status)
        token = request.POST.get("csrfmiddlewaretoken", "") if unsent else ""
        return _page("500.html", status, unsent=unsent, token=token, busy=busy)


def refuse_large_requests(get_response: Handler) -> Handler:
    """Before the body is read: Django's own limit leaves files out."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or "0"
        if not str(length).isdecimal() or int(length) <= MAX_REQUEST_MEGABYTES * 1024 * 1024:
            return get_response(request)
        limit = MAX_MEGABYTES_WITH_PICTURES if _takes_pictures(request) else None
        if limit and int(length) <= limit * 1024 * 1024:
            return get_response(request)
        with translation.override(_language(request)):
            return _page("413.html", 413, picture_limit=limit)

    return middleware


def _takes_pictures(request: HttpRequest) -> bool:
    try:
        match = resolve(request.path_info)
    except Resolver404:
        return False
    return (
        match.view_name in ("editor:new", "editor:edit")
        or match.namespace == "rehearsal"
        or match.route.startswith("work/")
    )


def answer_health_checks(get_response: Handler) -> Handler:
    """Ahead of the checks of host and HTTPS: a load balancer asks by address, over plain HTTP."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path != HEALTH_ADDRESS:
            return get_response(request)
        try:
            with connection.cursor() as cursor:
                cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
            response = HttpResponse("ok\n", content_type="text/plain")
        except DatabaseFault:
            response = plain_refusal("The database does not answer.\n", 503)
        add_never_cache_headers(response)
        return response

    return middleware


def _language(request: HttpRequest) -> str:
    return language_for(request, getattr(request, "LANGUAGE_CODE", ""))


def _page(template: str, status: int, **context: object) -> HttpResponse:
    response = HttpResponse(render_to_string(template, {"status": status, **context}), status=status)
    add_never_cache_headers(response)
    return response
