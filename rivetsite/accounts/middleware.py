from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth import logout
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.cache import patch_cache_control
from django.utils.translation import gettext as _

from rivetsite.accounts import views
from rivetsite.accounts.backends import demo_is_open
from rivetsite.accounts.unsent import UnsentForm

Handler = Callable[[HttpRequest], HttpResponse]


def end_stray_demo_session(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        if request.user.is_authenticated and request.user.is_demo and not demo_is_open(request):
            logout(request)
        return get_response(request)

    return middleware


def language_for(request: HttpRequest, preferred: str) -> str:
    choices = (preferred, request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, ""))
    return next((code for code in choices if code in dict(settings.LANGUAGES)), settings.LANGUAGE_CODE)


def use_chosen_language(get_response: Handler) -> Handler:
    """Accept-Language is ignored: many who read Russian have a browser set to English."""

    def middleware(request: HttpRequest) -> HttpResponse:
        language = language_for(request, getattr(request.user, "language", ""))
        request.LANGUAGE_CODE = language
        with translation.override(language):
            response = get_response(request)
        response.headers.setdefault("Content-Language", language)
        return response

    return middleware


def keep_pages_private(get_response: Handler) -> Handler:
    """No shared cache may hold a page, and a browser asks again before it reuses one."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if "Cache-Control" not in response:
            patch_cache_control(response, private=True, no_cache=True)
        return response

    return middleware


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    """Django's redirect to sign in would drop a posted form, and would look like success to a script."""

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        if views.is_background(request):
            return views.plain_refusal(_("Not saved: your sign-in has expired."), status=401)
        if unsent := UnsentForm.posted_with(request):
            return views.offer_again(request, unsent)
        return super().handle_no_permission(request, view_func)
