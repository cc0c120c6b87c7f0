from collections.abc import Sequence
from typing import Any

from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.views.decorators.http import require_http_methods

page_with_form = require_http_methods(["GET", "HEAD", "POST"])

Crumbs = Sequence[tuple[object, str]]


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def form_page(request: HttpRequest, form: BaseForm, title: object, crumbs: Crumbs, **more: Any) -> HttpResponse:
    """A page that is one form and a button."""
    return render(request, "courses/form_page.html", {"form": form, "title": title, "crumbs": crumbs, **more})
