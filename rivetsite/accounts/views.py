from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, logout, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.utils.cache import add_never_cache_headers
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from rivetsite.accounts.addresses import is_same_origin
from rivetsite.accounts.forms import SignInForm
from rivetsite.accounts.models import User
from rivetsite.accounts.unsent import UnsentForm

LANGUAGE_BEFORE_SIGN_IN = "language_before_sign_in"


@login_not_required
@sensitive_post_parameters()
@never_cache
def sign_in(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        if request.user.is_authenticated:
            return HttpResponseRedirect(_next_address(request))
        return _sign_in_page(request, SignInForm(request))
    form = SignInForm(request, request.POST)
    unsent = UnsentForm.carried_by(request)
    if not form.is_valid():
        return _sign_in_page(request, form, unsent)
    user = form.get_user()
    login(request, user)
    if language := request.session.pop(LANGUAGE_BEFORE_SIGN_IN, None):
        User.objects.filter(pk=user.pk).update(language=language)
    if unsent:
        return render(request, "accounts/send_again.html", {"unsent": unsent})
    return HttpResponseRedirect(_next_address(request))


@login_not_required
@require_POST
def sign_out(request: HttpRequest) -> HttpResponse:
    logout(request)
    return redirect("accounts:login")


@sensitive_post_parameters()
@never_cache
def change_password(request: HttpRequest) -> HttpResponse:
    assert isinstance(request.user, User)
    form = PasswordChangeForm(request.user, request.POST if request.method == "POST" else None)
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, _("Your password is changed. Other devices will ask you to sign in again."))
        return redirect(settings.LOGIN_REDIRECT_URL)
    return render(request, "accounts/password.html", {"form": form})


@login_not_required
@require_POST
def choose_language(request: HttpRequest) -> HttpResponse:
    language = request.POST.get("language", "")
    if language not in dict(settings.LANGUAGES):
        raise BadRequest("Unknown language")
    if request.user.is_authenticated:
        User.objects.filter(pk=request.user.pk).update(language=language)
    else:
        # A choice made just now becomes the user's own; a cookie left on a shared computer does not.
        request.session[LANGUAGE_BEFORE_SIGN_IN] = language
    response = HttpResponseRedirect(_next_address(request))
    response.set_cookie(
        settings.LANGUAGE_COOKIE_NAME,
        language,
        max_age=settings.LANGUAGE_COOKIE_AGE,
        secure=settings.LANGUAGE_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    return response


def locked_out(request: HttpRequest, *_from_axes: object) -> HttpResponse:
    form = SignInForm(request, initial={"username": request.POST.get("username", "")})
    minutes = int(settings.AXES_COOLOFF_TIME.total_seconds() // 60)
    return _sign_in_page(request, form, UnsentForm.carried_by(request), status=429, locked_minutes=minutes)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    if is_background(request):
        return plain_refusal(_("Not saved: this page is out of date."), status=403)
    view = request.resolver_match.func if request.resolver_match and is_same_origin(request) else None
    if view in (sign_out, choose_language):
        # Nothing to confirm, and whoever signs out of a shared computer may not look at the screen again.
        return sign_out(request) if view is sign_out else choose_language(request)
    if view is sign_in:
        form = SignInForm(request, initial={"username": request.POST.get("username", "")})
        return _sign_in_page(request, form, UnsentForm.carried_by(request), status=403, stale=True)
    if unsent := UnsentForm.posted_with(request):
        return offer_again(request, unsent)
    return render(request, "403_csrf.html", status=403)


def offer_again(request: HttpRequest, unsent: UnsentForm) -> HttpResponse:
    """Shows what was typed, with the way to send it on: after signing in, if need be."""
    if request.user.is_authenticated:
        response = render(request, "accounts/send_again.html", {"unsent": unsent}, status=403)
    else:
        response = _sign_in_page(request, SignInForm(request), unsent, status=403)
    add_never_cache_headers(response)
    return response


def is_background(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers


def plain_refusal(text: str, status: int) -> HttpResponse:
    return HttpResponse(text, status=status, content_type="text/plain; charset=utf-8")


def _sign_in_page(
    request: HttpRequest, form: SignInForm, unsent: UnsentForm | None = None, status: int = 200, **notices: object
) -> HttpResponse:
    context = {"form": form, "unsent": unsent, "next": _next_address(request), **notices}
    return render(request, "accounts/sign_in.html", context, status=status)


def _next_address(request: HttpRequest) -> str:
    address = request.POST.get("next") or request.GET.get("next", "")
    is_ours = url_has_allowed_host_and_scheme(address, {request.get_host()}, require_https=request.is_secure())
    return address if is_ours else settings.LOGIN_REDIRECT_URL
