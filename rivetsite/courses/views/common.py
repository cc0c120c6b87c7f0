from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from django.db.models import Model
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.views.decorators.http import require_http_methods

page_with_form = require_http_methods(["GET", "HEAD", "POST"])

Crumbs = Sequence[tuple[object, str]]
Row = TypeVar("Row", bound=Model)


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def chosen(request: HttpRequest, field: str, rows: Iterable[Row]) -> Row | None:
    """The one of them whose id is posted in this field."""
    pk = request.POST.get(field)
    return next((row for row in rows if str(row.pk) == pk), None) if pk else None


def form_page(request: HttpRequest, form: BaseForm, title: object, crumbs: Crumbs, **more: Any) -> HttpResponse:
    """A page that is one form and a button."""
    return render(request, "courses/form_page.html", {"form": form, "title": title, "crumbs": crumbs, **more})
