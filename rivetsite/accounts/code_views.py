"""Getting in without a password: by a one-time code, from a slip or a letter."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from rivetsite.accounts import codes
from rivetsite.accounts.backends import lift_lockout
from rivetsite.accounts.forms import CodeForm, ForgottenForm
from rivetsite.accounts.mail import mail_reset, site_address


@login_not_required
@sensitive_post_parameters()
@never_cache
def use_code(request: HttpRequest) -> HttpResponse:
    form = CodeForm(request, request.POST if request.method == "POST" else None)
    if form.is_valid() and form.owner:
        if codes.redeem(form.cleaned_data["code"], form.owner, form.cleaned_data["password"]):
            lift_lockout(form.owner)
            login(request, form.owner, settings.AUTHENTICATION_BACKENDS[-1])
            done = _("Your password is set. Next time sign in with it and the user name %(username)s.")
            messages.success(request, done % {"username": form.owner.username})
            return redirect(settings.LOGIN_REDIRECT_URL)
        form.add_error("code", form.no_such_code)
    return render(request, "accounts/code.html", {"form": form})


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    form = ForgottenForm(request.POST if request.method == "POST" else None)
    if settings.MAIL and form.is_valid():
        mail_reset(form.cleaned_data["email"], site_address(request))
        promise = _(
            "If an account has this address, a letter with a link will be sent to it. "
            "If none comes in ten minutes, ask your teacher or the department's admin for a sign-in code."
        )
        messages.info(request, promise)
        return redirect("accounts:login")
    return render(request, "accounts/forgotten.html", {"form": form, "mail": settings.MAIL})
