"""Dynamic registration: the platform and the site tell each other their addresses."""

import secrets
from dataclasses import dataclass
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

from django.db import IntegrityError, transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.models import Department
from rivetsite.lti import rosters
from rivetsite.lti.addresses import is_loopback, origin_of
from rivetsite.lti.calls import CallFailed, fetch
from rivetsite.lti.claims import Refusal, exact, part
from rivetsite.lti.handshakes import digest
from rivetsite.lti.keys import current_key
from rivetsite.lti.models import LONGEST_URL, Invitation, Platform

INVITATION_LIFETIME = timedelta(days=7)
TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
SCOPES = [rosters.SCOPE, *(f"https://purl.imsglobal.org/spec/lti-ags/scope/{name}" for name in ("score", "lineitem"))]
_ENDPOINTS = {"login_url": "authorization_endpoint", "token_url": "token_endpoint", "keys_url": "jwks_uri"}


@dataclass(frozen=True)
class OwnAddresses:
    """What a platform must be told about the site."""

    site: str
    department: Department

    @property
    def login(self) -> str:
        return self.site + reverse("lti:login")

    @property
    def launch(self) -> str:
        return self.site + reverse("lti:launch")

    @property
    def keys(self) -> str:
        return f"{self.site}{reverse('lti:jwks')}?department={self.department.pk}"


@transaction.atomic
def invite(admin: User) -> str:
    """The admin's earlier link stops working."""
    secret = secrets.token_urlsafe()
    Invitation.objects.filter(admin=admin).delete()
    Invitation.objects.create(admin=admin, digest=digest(secret), expires_at=timezone.now() + INVITATION_LIFETIME)
    return secret


def invitation_with(secret: str) -> Invitation | None:
    live = Invitation.objects.filter(expires_at__gt=timezone.now(), admin__is_active=True, admin__role=User.Role.ADMIN)
    return live.filter(digest=digest(secret)).first()


def register_invited(invitation: Invitation, own: OwnAddresses, configuration_url: str, token: str) -> Platform:
    """The link is spent by a success only."""
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise Refusal(_("This link has been used or has expired. The department's admin can make a new one."), 403)
    try:
        return register(own, configuration_url, token)
    except Refusal:
        invitation.save()
        raise


def register(own: OwnAddresses, configuration_url: str, token: str) -> Platform:
    origin = origin_of(configuration_url)
    headers = {"Accept": "application/json"} | ({"Authorization": f"Bearer {token}"} if token else {})
    current_key(own.department)
    try:
        offer = fetch({origin}, "GET", configuration_url, headers=headers).body
        platform = _platform_from(offer if isinstance(offer, dict) else {}, origin, own.department)
        endpoint = exact(offer.get("registration_endpoint"), LONGEST_URL)
        answer = fetch({origin, origin_of(platform.issuer)}, "POST", endpoint, json=_tool(own), headers=headers).body
    except CallFailed as error:
        raise Refusal(str(error), 424) from None
    platform.client_id = exact(answer.get("client_id")) if isinstance(answer, dict) else ""
    if not platform.client_id:
        raise Refusal(_("The platform's message lacks %(part)s, or it is too long.") % {"part": "client_id"}, 424)
    try:
        with transaction.atomic():
            platform.save()
            if deployment := exact(part(answer, TOOL).get("deployment_id") or answer.get("deployment_id")):
                platform.deployments.create(deployment_id=deployment)
    except IntegrityError:
        raise Refusal(_("A platform with this issuer and client ID is already connected."), 409) from None
    return platform


def _platform_from(offer: dict[str, Any], origin: str, department: Department) -> Platform:
    issuer = exact(offer.get("issuer"))
    # Hosted Canvas has one issuer for all its schools.
    is_canvas = all(each.endswith(".instructure.com") for each in (origin, origin_of(issuer)))
    if origin_of(issuer) != origin and not is_canvas:
        raise Refusal(_("The platform names an issuer at another address. Connect it by hand."))
    urls = {field: offer.get(key) for field, key in _ENDPOINTS.items()}
    for field, url in urls.items():
        if not origin_of(url) or is_loopback(str(url)) != is_loopback(origin):
            raise Refusal(_("The platform gives no usable address for %(part)s.") % {"part": _ENDPOINTS[field]})
    return Platform(
        department=department,
        name=(urlsplit(origin).hostname or "")[:100],
        issuer=issuer,
        token_audience=exact(offer.get("authorization_server"), LONGEST_URL),
        other_origins=[] if origin == origin_of(issuer) else [origin],
        **urls,
    )


def _tool(own: OwnAddresses) -> dict[str, Any]:
    linking = {"type": "LtiDeepLinkingRequest", "target_link_uri": own.launch, "label": "Rivetsite"}
    return {
        "application_type": "web",
        "client_name": "Rivetsite",
        "response_types": ["id_token"],
        "grant_types": ["client_credentials", "implicit"],
        "initiate_login_uri": own.login,
        "redirect_uris": [own.launch],
        "jwks_uri": own.keys,
        "token_endpoint_auth_method": "private_key_jwt",
        "scope": " ".join(SCOPES),
        TOOL: {
            "domain": urlsplit(own.site).netloc,
            "target_link_uri": own.launch,
            "description": own.department.name,
            "claims": ["iss", "sub", "name", "given_name", "family_name", "email"],
            "messages": [linking | {"placements": ["ContentArea", "assignment_selection", "link_selection"]}],
            "https://canvas.instructure.com/lti/privacy_level": "public",
        },
    }
