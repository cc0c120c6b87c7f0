"""Pages that may stand in a platform's frame. They act on a ticket or a link, never on the session alone."""

from collections.abc import Callable, Collection
from functools import wraps
from typing import Any

from csp.decorators import csp_replace
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.clickjacking import xframe_options_exempt
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.debug import sensitive_post_parameters

from rivetsite.lti.claims import Refusal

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
    policy = {"frame-ancestors": sorted(ancestors), "form-action": sorted(posts_to)}
    # Both libraries mark a response only as decorators of a view.
    csp_replace(policy)(xframe_options_exempt(lambda request: response))(request)
    return response


def refusal_page(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    is_launch = not (request.resolver_match and request.resolver_match.url_name == "register")
    return framed_page(request, "refused", {"reason": str(refusal), "is_launch": is_launch}, status=refusal.status)


def open_to_platforms(view: View) -> View:
    """For a view that another site sends the browser to, with no cookies."""

    @wraps(view)
    def explained(request: HttpRequest) -> HttpResponse:
        try:
            return view(request)
        except Refusal as refusal:
            return refusal_page(request, refusal)

    return login_not_required(csrf_exempt(never_cache(sensitive_post_parameters()(explained))))


def is_framed(request: HttpRequest, guess: bool = False) -> bool:
    """Older browsers do not say, nor any browser over plain HTTP."""
    destination = request.headers.get("Sec-Fetch-Dest")
    return destination != "document" if destination else guess
