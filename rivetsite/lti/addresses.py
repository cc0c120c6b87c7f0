"""Which addresses are a platform's own."""

import re
from collections.abc import Iterable
from ipaddress import ip_address
from urllib.parse import urlsplit

from django.conf import settings

from rivetsite.lti.models import LONGEST_URL, Platform

# No user name, backslash or space: parsers disagree on where the host of such an address is.
_PLAIN = re.compile(r"https?://(?:[a-z0-9.-]+|\[[0-9a-f:]+\])(?::[0-9]{1,5})?(?:[/?][!-\[\]-~]*)?", re.I | re.A)
_USUAL_PORTS = {"http": 80, "https": 443}


def is_loopback(url: str) -> bool:
    host = urlsplit(url).hostname or ""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def origin_of(url: object) -> str:
    """Scheme, host and port; blank for an address that no platform may have. Plain HTTP is for local trials."""
    if not (isinstance(url, str) and len(url) <= LONGEST_URL and _PLAIN.fullmatch(url)):
        return ""
    try:
        parts = urlsplit(url)
        host, port = parts.hostname or "", parts.port
    except ValueError:
        return ""
    if parts.scheme == "http" and (settings.SECURE_SSL_REDIRECT or not is_loopback(url)):
        return ""
    origin = f"{parts.scheme}://[{host}]" if ":" in host else f"{parts.scheme}://{host}"
    return origin if port in (None, _USUAL_PORTS[parts.scheme]) else f"{origin}:{port}"


def origins_among(urls: Iterable[object]) -> set[str]:
    return set(map(origin_of, urls)) - {""}


def own_origins(platform: Platform) -> set[str]:
    urls = (platform.issuer, platform.login_url, platform.token_url, platform.keys_url)
    return origins_among([*urls, *platform.other_origins])
