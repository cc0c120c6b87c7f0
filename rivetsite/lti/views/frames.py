"""Pages that may stand in a platform's frame. They act on a ticket or a link, never on the session alone."""

from collections.abc import Callable, Collection
from functools import wraps
from typing import Any

from csp.decorators import csp_replace
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.views.decorators.cache import never_cache
from django.views.decorators.clickjacking import xframe_options_exempt
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.debug import sensitive_post_parameters

from rivetsite.lti.claims import Misconfigured, Refusal, Stale
from rivetsite.lti.handshakes import stated_language

View = Callable[[HttpRequest], HttpResponse]


def framed_page(
    request: HttpRequest,
    template: str,
    context: dict[str, Any],
    *,
    status: int = 200,
    ancestors: Collection[str] = ("*",),
    posts_to: Collection[str] = ("'self'",),
) -> HttpResponse:
    response = render(request, f"lti/{template}.html", context, status=status)
    response["Content-Language"] = translation.get_language()
    policy = {"frame-ancestors": sorted(ancestors), "form-action": sorted(posts_to)}
    # Both libraries mark a response only as decorators of a view.
    csp_replace(policy)(xframe_options_exempt(lambda request: response))(request)
    return response


def refusal_page(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    kind = {"is_stale": isinstance(refusal, Stale), "is_misconfigured": isinstance(refusal, Misconfigured)}
    return framed_page(request, "refused", {"reason": str(refusal), **kind}, status=refusal.status)


def _language(request: HttpRequest) -> str:
    """The person's choice, the platform's, or else the browser's: a frame gets no cookies."""
    if request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME) or getattr(request.user, "language", ""):
        return translation.get_language()
    if stated := stated_language(request.POST.get("id_token", "")):
        return stated
    if request.user.is_authenticated:
        return translation.get_language()
    return translation.get_language_from_request(request)


def open_to_platforms(view: View) -> View:
    """For a view that another site sends the browser to, with no cookies."""

    @wraps(view)
    def explained(request: HttpRequest) -> HttpResponse:
        with translation.override(_language(request)):
            try:
                return view(request)
            except Refusal as refusal:
                return refusal_page(request, refusal)

    return login_not_required(csrf_exempt(never_cache(sensitive_post_parameters()(explained))))


def is_framed(request: HttpRequest, guess: bool = False) -> bool:
    """Older browsers do not say, nor any browser over plain HTTP."""
    destination = request.headers.get("Sec-Fetch-Dest")
    return destination != "document" if destination else guess
