"""A launch's way from the platform's first call to a verified message. Its state is in the database."""

import hashlib
import json
import secrets
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict
from datetime import timedelta
from typing import Any
from urllib.parse import urlencode

import jwt
from django.utils import timezone
from django.utils.translation import gettext as _
from pylti1p3.exception import LtiException
from pylti1p3.message_validators.deep_link import DeepLinkMessageValidator
from pylti1p3.message_validators.resource_message import ResourceMessageValidator

from rivetsite.lti.addresses import origin_of, own_origins
from rivetsite.lti.calls import CallFailed, fetch
from rivetsite.lti.claims import Launch, Misconfigured, Refusal, Stale, exact, language_in, words
from rivetsite.lti.models import Handshake, Platform

STATE_LIFETIME = timedelta(minutes=10)
TICKET_LIFETIME = timedelta(minutes=20)
KEYS_LIFETIME = timedelta(hours=1)
CLOCK_SKEW = timedelta(seconds=60)
LONGEST_TOKEN = 64_000
LONGEST_HINT = 8000
ALGORITHMS = ["RS256", "RS384", "RS512"]


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def begin(asked: Mapping[str, Any], browser: str, redirect_uri: str) -> str:
    """Returns the platform's address at which the person is identified."""
    platform = _platform_for(asked)
    hints = {key: asked[key] for key in ("login_hint", "lti_message_hint") if asked.get(key)}
    if "login_hint" not in hints or any(len(hint) > LONGEST_HINT for hint in hints.values()):
        raise Misconfigured(_("The platform's message lacks %(part)s, or it is too long.") % {"part": "login_hint"})
    state, nonce, now = secrets.token_urlsafe(), secrets.token_urlsafe(), timezone.now()
    Handshake.objects.filter(expires_at__lt=now).delete()
    Handshake.objects.create(
        platform=platform,
        state=digest(state),
        nonce=digest(nonce),
        browser=digest(browser),
        expires_at=now + STATE_LIFETIME,
    )
    query = {"scope": "openid", "response_type": "id_token", "response_mode": "form_post", "prompt": "none"}
    query |= {"client_id": platform.client_id, "redirect_uri": redirect_uri, "state": state, "nonce": nonce}
    return f"{platform.login_url}{'&' if '?' in platform.login_url else '?'}{urlencode(query | hints)}"


def _platform_for(asked: Mapping[str, Any]) -> Platform:
    platforms = Platform.objects.filter(enabled=True, issuer=exact(asked.get("iss")))
    if asked.get("client_id"):
        platforms = platforms.filter(client_id=exact(asked["client_id"]))
    if len(platforms) > 1:
        platforms = platforms.filter(deployments__deployment_id=exact(asked.get("lti_deployment_id")))
        if len(platforms) != 1:
            raise Misconfigured(_("The platform's message lacks %(part)s, or it is too long.") % {"part": "client_id"})
    if not platforms:
        raise Misconfigured(_("This platform is not connected to the site, or its connection is switched off."))
    return platforms[0]


def accept(posted: Mapping[str, Any]) -> str:
    """Verifies a launch and uses up its state and nonce. Returns the ticket with which the person goes on."""
    if error := words(posted.get("error_description") or posted.get("error"), 200):
        raise Stale(_("The platform did not confirm who you are: %(error)s") % {"error": error})
    waiting = Handshake.objects.filter(state=digest(posted.get("state", "")), expires_at__gt=timezone.now())
    handshake = waiting.filter(platform__enabled=True).select_related("platform").first()
    if handshake is None:
        raise Stale(_("This launch has expired, or it did not start on this site."))
    used = Stale(_("This launch has already been used."))
    if handshake.ticket:
        raise used
    claims = _verified(handshake.platform, posted.get("id_token", ""))
    if digest(exact(claims["nonce"])) != handshake.nonce:
        raise Stale(_("The platform's message belongs to another launch."))
    launch, ticket = _read(handshake.platform, claims), secrets.token_urlsafe()
    message, expires_at = {"launch": asdict(launch)}, timezone.now() + TICKET_LIFETIME
    if not waiting.filter(ticket=None).update(ticket=digest(ticket), message=message, expires_at=expires_at):
        raise used
    return ticket


def stated_language(token: str) -> str:
    """Unverified: it only chooses the words of a page, which may be the one that refuses this token."""
    try:
        return language_in(jwt.decode(token[:LONGEST_TOKEN], options={"verify_signature": False}))
    except (jwt.PyJWTError, ValueError, RecursionError):
        return ""


def holder_of(ticket: str) -> Handshake:
    live = Handshake.objects.filter(expires_at__gt=timezone.now(), platform__enabled=True)
    if handshake := live.filter(ticket=digest(ticket)).select_related("platform__department").first():
        return handshake
    raise Stale(_("This launch has expired, or it did not start on this site."))


def note_proof(handshake: Handshake, user_id: int) -> None:
    """The account's password was given in this launch."""
    Handshake.objects.filter(pk=handshake.pk, finished=False).update(message=handshake.message | {"proved": user_id})


def finish(handshake: Handshake, user_id: int, address: str) -> None:
    """A ticket lets in once. What named the person is dropped."""
    message = {"user": user_id, "address": address}
    if not Handshake.objects.filter(pk=handshake.pk, finished=False).update(finished=True, message=message):
        raise Stale(_("This launch has already been used."))


def _verified(platform: Platform, token: str) -> dict[str, Any]:
    if not 0 < len(token) <= LONGEST_TOKEN:
        raise Misconfigured(_("The platform's message lacks %(part)s, or it is too long.") % {"part": "id_token"})
    elsewhere = Misconfigured(_("The platform's message is meant for another tool: the client ID differs."), 403)
    try:
        claims = _decoded(platform, token)
    except (jwt.ExpiredSignatureError, jwt.ImmatureSignatureError):
        raise Stale(_("The platform's message has expired, or its clock differs from the site's.")) from None
    except jwt.InvalidAudienceError:
        raise elsewhere from None
    except jwt.InvalidIssuerError:
        raise Misconfigured(_("The message comes from another platform: the issuer differs."), 403) from None
    except (jwt.InvalidSignatureError, jwt.InvalidAlgorithmError):
        raise Misconfigured(_("The message is not signed with the platform's key."), 403) from None
    except jwt.MissingRequiredClaimError as error:
        raise Misconfigured(
            _("The platform's message lacks %(part)s, or it is too long.") % {"part": error.claim}
        ) from None
    except (jwt.PyJWTError, ValueError, TypeError, OverflowError, RecursionError):
        raise Misconfigured(_("The platform's message cannot be read.")) from None
    is_shared = isinstance(claims["aud"], list) and len(claims["aud"]) > 1
    if claims.get("azp", None if is_shared else platform.client_id) != platform.client_id:
        raise elsewhere
    return claims


def _decoded(platform: Platform, token: str) -> dict[str, Any]:
    """The platform may have changed its key, so a signature that fits no stored key has them fetched again."""
    kid = jwt.get_unverified_header(token).get("kid")
    if platform.key_set_at and timezone.now() - platform.key_set_at < KEYS_LIFETIME:
        with suppress(jwt.InvalidSignatureError):
            return _decoded_with(json.loads(bytes(platform.key_set)), kid, platform, token)
    try:
        key_set = fetch(own_origins(platform), "GET", platform.keys_url).body
    except CallFailed as error:
        raise Stale(_("The platform's keys could not be fetched. %(cause)s") % {"cause": error}, 424) from None
    keys = key_set.get("keys") if isinstance(key_set, dict) else None
    keys = [key for key in keys[:50] if isinstance(key, dict)] if isinstance(keys, list) else []
    Platform.objects.filter(pk=platform.pk).update(key_set=json.dumps(keys).encode(), key_set_at=timezone.now())
    return _decoded_with(keys, kid, platform, token)


def _decoded_with(keys: list[dict[str, Any]], kid: object, platform: Platform, token: str) -> dict[str, Any]:
    for key in keys:
        if key.get("kty") == "RSA" and kid in (None, key.get("kid")):
            with suppress(jwt.InvalidSignatureError, jwt.InvalidKeyError, jwt.PyJWKError):
                return jwt.decode(
                    token,
                    jwt.PyJWK({name: key.get(name) for name in ("kty", "n", "e")}, "RS256").key,
                    ALGORITHMS,
                    audience=platform.client_id,
                    issuer=[platform.issuer],
                    leeway=CLOCK_SKEW,
                    options={"require": ["exp", "iat", "nonce", "sub"]},
                )
    raise jwt.InvalidSignatureError


def _read(platform: Platform, claims: dict[str, Any]) -> Launch:
    launch = Launch.read(claims)
    if not platform.deployments.filter(deployment_id=launch.deployment_id).exists():
        text = _("The deployment “%(id)s” is not connected. The department's admin can add it on the platform's page.")
        raise Refusal(text % {"id": launch.deployment_id}, 403)
    validators = (ResourceMessageValidator(), DeepLinkMessageValidator())
    try:
        if not any(each.can_validate(claims) and each.validate(claims) for each in validators):
            raise Misconfigured(_("The site does not take this kind of message."))
    except (LtiException, AttributeError) as error:
        cause = f" ({error})" if isinstance(error, LtiException) else ""
        raise Misconfigured(_("The platform's message cannot be read.") + cause) from None
    is_linking = validators[1].can_validate(claims)
    needed = {"sub": launch.person.subject, "context": launch.context_id}
    if is_linking:
        needed["deep_link_return_url"] = origin_of(launch.return_url.partition("?")[0])
    else:
        needed["resource_link"] = launch.link_id
    if missing := next((name for name, value in needed.items() if not value), None):
        raise Misconfigured(_("The platform's message lacks %(part)s, or it is too long.") % {"part": missing})
    if not launch.person.role:
        raise Refusal(_("Only the course's students and teachers can open a lab."), 403)
    if is_linking and launch.person.role != "teacher":
        raise Refusal(_("Only a teacher can add a lab to a course."), 403)
    return launch
