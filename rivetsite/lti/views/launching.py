"""The addresses that a platform knows."""

import secrets

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, JsonResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from rivetsite.accounts.mail import site_address
from rivetsite.courses.views.common import page_with_form
from rivetsite.lti import handshakes, keys
from rivetsite.lti.claims import Refusal, Stale
from rivetsite.lti.views.entering import Entrance
from rivetsite.lti.views.frames import open_to_platforms

BROWSER_COOKIE = "lti_browser"


@login_not_required
@require_safe
def jwks(request: HttpRequest) -> HttpResponse:
    published = keys.published()
    if (department := request.GET.get("department")) is not None:
        published = published.filter(
            department=int(department) if department.isdecimal() and len(department) < 10 else 0
        )
    return JsonResponse({"keys": [keys.public_jwk(key) for key in published]})


@open_to_platforms
@page_with_form
def login(request: HttpRequest) -> HttpResponse:
    browser = request.COOKIES.get(BROWSER_COOKIE, "")[:64] or secrets.token_urlsafe()
    asked = request.POST if request.method == "POST" else request.GET
    response = HttpResponseRedirect(handshakes.begin(asked, browser, site_address(request) + reverse("lti:launch")))
    response.set_cookie(
        BROWSER_COOKIE, browser, path="/lti/", secure=settings.SESSION_COOKIE_SECURE, httponly=True, samesite="Lax"
    )
    return response


@open_to_platforms
@page_with_form
def launch(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        raise Refusal(_("This address is for the platform. Open the lab from your course."))
    ticket = handshakes.accept(request.POST)
    entrance = Entrance(request, ticket)
    if entrance.launch.return_url or entrance.is_framed:
        return entrance.respond(may_sign_in=False)
    # Another site's POST comes without the cookies. The GET that follows it has them.
    return HttpResponseRedirect(f"{reverse('lti:enter')}?ticket={ticket}", status=303)


@open_to_platforms
@page_with_form
def enter(request: HttpRequest) -> HttpResponse:
    """Signs in the browser that began the launch, or one in which the person presses the site's own button."""
    if request.method == "POST":
        own = (site_address(request), f"{request.scheme}://{request.get_host()}")
        if request.headers.get("Origin", own[0]) not in own:
            raise Stale(_("This launch has expired, or it did not start on this site."), 403)
        return Entrance(request, request.POST.get("ticket", "")).respond(may_sign_in=True)
    entrance = Entrance(request, request.GET.get("ticket", ""))
    began_here = handshakes.digest(request.COOKIES.get(BROWSER_COOKIE, "")) == entrance.handshake.browser
    return entrance.respond(may_sign_in=began_here and not entrance.is_framed)
