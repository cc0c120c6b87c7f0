from dataclasses import dataclass

from django import template
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import pgettext

register = template.Library()


@dataclass(frozen=True)
class Link:
    label: str
    address: str
    is_current: bool


@register.simple_tag
def main_links(request: HttpRequest) -> list[Link]:
    handbook = _link(request, "handbook:contents", pgettext("menu", "Handbook"))
    if not (request.user.is_authenticated and request.user.can_teach):
        grades = [_link(request, "grades:own", pgettext("menu", "Grades"))] if request.user.is_authenticated else []
        return [_link(request, "submissions:home", pgettext("menu", "My labs")), *grades, handbook]
    links = [
        _link(request, "submissions:home", pgettext("menu", "Review")),
        _link(request, "courses:groups", pgettext("menu", "Groups")),
        _link(request, "courses:labs", pgettext("menu", "Labs")),
        _link(request, "handouts:list", pgettext("menu", "Handouts")),
    ]
    if request.user.is_department_admin:
        links.append(_link(request, "courses:department", pgettext("menu", "Department")))
    return [*links, handbook]


def _link(request: HttpRequest, name: str, label: str) -> Link:
    address = reverse(name)
    return Link(label, address, request.path == "/" if address == "/" else request.path.startswith(address))


@register.simple_tag
def address_of_page(request: HttpRequest) -> str:
    """Where a GET shows this page again. The address of a POST may not answer one, so the form's page stands in."""
    return request.headers.get("Referer", "/") if request.method == "POST" else request.get_full_path()
