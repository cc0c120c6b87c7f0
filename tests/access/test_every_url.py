"""Every role × every URL, by GET and by POST. table.py says how to add a URL."""

from http.cookies import SimpleCookie

import pytest
from django.conf import settings
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, reverse

from tests.access.table import ANONYMOUS, DEPARTMENT_STAFF, EVERYONE, NOT_ALLOWED, Row, all_rows
from tests.access.world import SECRET_WIDTH


def url_names(resolver, prefix=""):
    for pattern in resolver.url_patterns:
        if isinstance(pattern, URLResolver):
            yield from url_names(pattern, f"{prefix}{pattern.namespace}:" if pattern.namespace else prefix)
        else:
            yield f"{prefix}{pattern.name or pattern.pattern}"


def visit(client, world, row, role, method):
    """The response, its text and the statements that changed data. The changes are undone."""
    client.cookies = SimpleCookie({settings.SESSION_COOKIE_NAME: world.sessions[role]} if role != ANONYMOUS else {})
    args = [getattr(world, name) for name in row.args]
    url = reverse(row.name, args=[getattr(arg, "pk", arg) for arg in args])
    data = row.data(world) if method == "post" else None
    with transaction.atomic():
        with CaptureQueriesContext(connection) as queries:
            response = getattr(client, method)(url, data)
            text = response.getvalue().decode(errors="replace")
        transaction.set_rollback(True)
    return (
        response,
        text,
        [query["sql"] for query in queries if query["sql"].startswith(("INSERT", "UPDATE", "DELETE"))],
    )


def asks_to_sign_in(response):
    """By a redirect or, to keep a posted form, by the sign-in page itself."""
    if response.status_code == 302:
        return response.url.startswith(reverse(settings.LOGIN_URL))
    return response.status_code == 403 and b'type="password"' in response.content


def test_the_table_lists_every_url_of_the_site():
    assert {row.name for row in all_rows()} == set(url_names(get_resolver()))


@pytest.mark.django_db
@pytest.mark.parametrize("method", ["get", "post"])
@pytest.mark.parametrize("row", all_rows(), ids=str)
def test_each_role_gets_what_the_table_says(client, world, row, method):
    for role in sorted(EVERYONE):
        response, text, writes = visit(client, world, row, role, method)
        expected = row.status(method, role)
        if role in row.allowed:
            assert response.status_code == expected, role
            assert role == ANONYMOUS or row.allowed == EVERYONE or not asks_to_sign_in(response), role
        else:
            if role == ANONYMOUS:
                assert asks_to_sign_in(response)
            else:
                assert response.status_code in ({404, NOT_ALLOWED} if expected == NOT_ALLOWED else {404}), role
            assert writes == [], role
        if role not in DEPARTMENT_STAFF:
            assert SECRET_WIDTH not in text, role
            assert SECRET_WIDTH.replace(",", ".") not in text, role


@pytest.mark.django_db
def test_the_secret_would_be_noticed_on_a_page(client, world):
    _, text, _ = visit(client, world, Row("courses:variant", DEPARTMENT_STAFF, ("bank_variant",)), "teacher", "get")
    assert SECRET_WIDTH in text
