from dataclasses import dataclass

from django import template
from django.http import HttpRequest
from django.urls import NoReverseMatch, reverse
from django.utils.translation import pgettext

register = template.Library()


@dataclass(frozen=True)
class Link:
    label: str
    address: str
    is_current: bool


@register.simple_tag
def main_links(request: HttpRequest) -> list[Link]:
    if not request.user.is_authenticated:
        return []
    if request.user.role == request.user.Role.STUDENT:
        pages = {"submissions:home": pgettext("menu", "My labs")}
    else:
        pages = {
            "submissions:home": pgettext("menu", "Review"),
            "courses:groups": pgettext("menu", "Groups"),
            "courses:labs": pgettext("menu", "Labs"),
        }
    links = []
    for name, label in pages.items():
        try:
            address = reverse(name)
        except NoReverseMatch:
            continue
        links.append(
            Link(label, address, request.path == address or (address != "/" and request.path.startswith(address)))
        )
    return links


@register.simple_tag
def address_of_page(request: HttpRequest) -> str:
    """Where a GET shows this page again. The address of a POST may not answer one, so the form's page stands in."""
    return request.headers.get("Referer", "/") if request.method == "POST" else request.get_full_path()
