"""Every request that the site makes to a platform. None may be made inside a transaction."""

import json
import secrets
import time
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urljoin

import jwt
import requests
import urllib3
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_variables

from rivetsite.lti.addresses import is_loopback, origin_of, own_origins
from rivetsite.lti.keys import registration_of
from rivetsite.lti.models import Platform

CONNECT_SECONDS, SILENT_SECONDS, ANSWER_SECONDS = 4, 10, 15
LARGEST_ANSWER = 4 * 1024 * 1024
TOKEN_SECONDS = 300

_tokens: dict[tuple[object, ...], tuple[str, float]] = {}


class CallFailed(Exception):
    """`kind` is one of off, address, timeout, unreachable, large, unreadable, token and status."""

    def __init__(self, kind: str, *, status: int = 0, detail: str = "", retry_after: str = "") -> None:
        super().__init__(kind)
        self.kind, self.status, self.detail, self.retry_after = kind, status, detail, retry_after

    def __str__(self) -> str:
        return {
            "off": _("The connection to the platform is switched off."),
            "address": _("The address %(detail)s is not among the platform's own. The admin can add it."),
            "timeout": _("The platform did not answer in time."),
            "unreachable": _("The platform cannot be reached, or its certificate is not trusted."),
            "large": _("The platform's answer is too large."),
            "unreadable": _("The platform's answer cannot be read."),
            "token": _("The platform gave no access token (HTTP %(status)s)."),
            "status": _("The platform refused the request (HTTP %(status)s)."),
        }[self.kind] % {"status": self.status, "detail": self.detail}


@dataclass(frozen=True)
class Answer:
    status: int
    body: Any
    """The JSON, or None if there is none."""
    next_url: str = ""


def fetch(origins: Collection[str], method: str, url: str, **options: Any) -> Answer:
    """One request without a token. A redirect is a failure."""
    if origin_of(url) not in origins:
        raise CallFailed("address", detail=origin_of(url) or url[:100])
    deadline = time.monotonic() + ANSWER_SECONDS
    options |= {"timeout": (CONNECT_SECONDS, SILENT_SECONDS), "allow_redirects": False, "stream": True}
    try:
        with _Session() as session:
            session.trust_env = not is_loopback(url)
            # An `auth` of our own keeps .netrc from replacing the token.
            with session.request(method, url, auth=lambda request: request, **options) as response:
                content = _read(response, deadline)
    except (requests.Timeout, urllib3.exceptions.TimeoutError):
        raise CallFailed("timeout") from None
    except (requests.RequestException, urllib3.exceptions.HTTPError, ValueError):
        raise CallFailed("unreachable") from None
    if not 200 <= response.status_code < 300:
        detail = content[:300].decode(errors="replace").replace("\0", "")
        wait = response.headers.get("Retry-After", "")
        raise CallFailed("status", status=response.status_code, detail=detail, retry_after=wait)
    try:
        following = response.links.get("next", {}).get("url")
        body = json.loads(content) if content.strip() else None
        return Answer(response.status_code, body, urljoin(url, following) if following else "")
    except (ValueError, RecursionError):
        raise CallFailed("unreadable", status=response.status_code) from None


class _Session(requests.Session):
    def get_redirect_target(self, resp: requests.Response) -> None:
        """Otherwise the whole body of a redirect is read, even of one that is not followed."""


def _read(response: requests.Response, deadline: float) -> bytes:
    content = bytearray()
    while piece := response.raw.read1(65536, decode_content=True):
        content += piece
        if len(content) > LARGEST_ANSWER:
            raise CallFailed("large")
        if time.monotonic() > deadline:
            raise CallFailed("timeout")
    return bytes(content)


def call_service(
    platform: Platform,
    scopes: Sequence[str],
    url: str,
    *,
    method: str = "GET",
    body: Mapping[str, Any] | None = None,
    content_type: str = "application/json",
    accept: str = "application/json",
) -> Answer:
    """Calls one of the platform's services with an access token. Raises CallFailed."""
    origins = own_origins(platform)
    if not platform.enabled:
        raise CallFailed("off")
    if origin_of(url) not in origins:
        raise CallFailed("address", detail=origin_of(url) or url[:100])
    headers = {"Accept": accept} | ({} if body is None else {"Content-Type": content_type})
    data = None if body is None else json.dumps(body).encode()

    def send(token: str) -> Answer:
        return fetch(origins, method, url, data=data, headers=headers | {"Authorization": f"Bearer {token}"})

    key = (platform.pk, platform.client_id, platform.token_url, *sorted(scopes))
    token, good_until = _tokens.get(key, ("", 0))
    if time.monotonic() < good_until:
        try:
            return send(token)
        except CallFailed as error:
            if error.status != 401:
                raise
    token = _new_token(platform, scopes)
    _tokens[key] = token, time.monotonic() + TOKEN_SECONDS
    return send(token)


@sensitive_variables()
def _new_token(platform: Platform, scopes: Sequence[str]) -> str:
    registration, now = registration_of(platform), int(time.time())
    claims: dict[str, str | int] = {
        "iss": platform.client_id,
        "sub": platform.client_id,
        "aud": platform.token_audience or platform.token_url,
        "iat": now - 5,
        "exp": now + 60,
        "jti": secrets.token_urlsafe(),
    }
    key, headers = registration.get_tool_private_key() or "", {"kid": registration.get_kid() or ""}
    form = {
        "grant_type": "client_credentials",
        "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
        "client_assertion": jwt.encode(claims, key, "RS256", headers),
        "scope": " ".join(sorted(scopes)),
    }
    try:
        answer = fetch(own_origins(platform), "POST", platform.token_url, data=form)
    except CallFailed as error:
        if error.kind in ("status", "unreadable"):
            error.kind = "token"
        raise
    token = answer.body.get("access_token") if isinstance(answer.body, dict) else None
    if not (isinstance(token, str) and token):
        raise CallFailed("token", status=answer.status)
    return token
