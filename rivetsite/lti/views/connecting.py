"""The admin's pages: connecting a platform, by hand or by dynamic registration, and changing the key."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_protect

from rivetsite.accounts.mail import site_address
from rivetsite.accounts.models import User
from rivetsite.courses.access import admin_or_404
from rivetsite.courses.views.common import page_with_form, posted
from rivetsite.lti import keys, registering
from rivetsite.lti.addresses import origin_of
from rivetsite.lti.claims import Refusal, exact
from rivetsite.lti.forms import PlatformForm
from rivetsite.lti.handshakes import LONGEST_HINT
from rivetsite.lti.models import Invitation, Platform
from rivetsite.lti.registering import OwnAddresses
from rivetsite.lti.views.frames import framed_page, is_framed, open_to_platforms


@never_cache
@page_with_form
def platforms(request: HttpRequest) -> HttpResponse:
    admin = admin_or_404(request)
    department, link = admin.membership.department, ""
    if "rotate" in request.POST:
        keys.rotate(department)
        messages.success(request, _("The site signs with a new key. Platforms fetch it by themselves."))
        return redirect("lti:platforms")
    if "invite" in request.POST:
        link = f"{site_address(request)}{reverse('lti:register')}?invitation={registering.invite(admin)}"
    context = {
        "platforms": department.platforms.prefetch_related("deployments"),
        "keys": keys.published().filter(department=department),
        "link": link,
        "is_secure": site_address(request).startswith("https:"),
    }
    return render(request, "lti/platforms.html", context)


@page_with_form
def platform_page(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    department = admin_or_404(request).membership.department
    platform = Platform(department=department) if pk is None else get_object_or_404(department.platforms, pk=pk)
    if pk and "remove" in request.POST:
        platform.delete()
        messages.success(request, _("The platform is disconnected. Groups, accounts and work are kept."))
        return redirect("lti:platforms")
    title, form = platform.name, PlatformForm(posted(request), platform)
    if form.is_valid():
        form.save()
        messages.success(request, _("Saved."))
        return redirect("lti:platforms")
    keys.current_key(department)  # A platform may look for it as soon as it is told the address.
    context = {"form": form, "title": title, "own": OwnAddresses(site_address(request), department)}
    return render(request, "lti/platform.html", context)


@open_to_platforms
@page_with_form
def register(request: HttpRequest) -> HttpResponse:
    if secret := request.GET.get("invitation"):
        if invitation := registering.invitation_with(secret):
            return _register(request, invitation.admin, invitation)
        raise Refusal(_("This link has been used or has expired. The department's admin can make a new one."), 403)
    if isinstance(request.user, User) and request.user.is_department_admin and not is_framed(request):
        return csrf_protect(_register)(request, request.user, None)
    raise Refusal(_("To connect a platform, use the one-time link from the department's admin."), 403)


def _register(request: HttpRequest, admin: User, invitation: Invitation | None) -> HttpResponse:
    """Nothing is called until the button is pressed."""
    url = request.GET.get("openid_configuration", "")
    token = exact(request.GET.get("registration_token"), LONGEST_HINT)
    if not url:
        raise Refusal(_("Paste this link into the platform's form for adding a tool; it is not opened by itself."))
    if not origin_of(url):
        raise Refusal(_("The platform gives no usable address for %(part)s.") % {"part": "openid_configuration"})
    own = OwnAddresses(site_address(request), admin.membership.department)
    context = {"origin": origin_of(url), "department": own.department, "is_invited": bool(invitation)}
    if request.method != "POST":
        return (
            framed_page(request, "register", context) if invitation else render(request, "lti/register.html", context)
        )
    platform = (
        registering.register_invited(invitation, own, url, token)
        if invitation
        else registering.register(own, url, token)
    )
    return framed_page(request, "registered", {"platform": platform})
