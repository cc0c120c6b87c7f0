"""Where a request comes from."""

import re
from ipaddress import ip_address

from django.conf import settings
from django.http import HttpRequest

FORWARDING_HEADERS = ("forwarded", "x-forwarded-", "x-real-ip", "via")
_WITH_PORT = re.compile(r"\[(?P<v6>[^\]]+)\](?::\d+)?|(?P<v4>[\d.]+):\d+")


def client_address(request: HttpRequest) -> str | None:
    address = request.META.get("REMOTE_ADDR", "")
    if settings.BEHIND_PROXY:
        # Our proxy adds the last entry; earlier ones are the client's own word.
        address = request.headers.get("X-Forwarded-For", address).rpartition(",")[2].strip()
    if match := _WITH_PORT.fullmatch(address):
        address = match["v6"] or match["v4"]
    try:
        return str(ip_address(address))
    except ValueError:
        return None


def is_from_this_machine(request: HttpRequest) -> bool:
    # A proxy or a tunnel connects from loopback on behalf of anyone.
    if settings.BEHIND_PROXY or any(name.lower().startswith(FORWARDING_HEADERS) for name in request.headers):
        return False
    address = client_address(request)
    return address is not None and ip_address(address).is_loopback


def is_same_origin(request: HttpRequest) -> bool:
    """Whether the browser vouches that one of our own pages sent the request."""
    if request.headers.get("Sec-Fetch-Site", "same-origin") != "same-origin":
        return False
    ours = f"{request.scheme}://{request.get_host()}"
    if "Origin" in request.headers:
        return request.headers["Origin"] == ours
    return request.headers.get("Referer", "").startswith(f"{ours}/")
