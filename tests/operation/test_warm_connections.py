import pytest
from django.db import close_old_connections, connection

from rivetsite import warm_connections
from tests.operation.conftest import needs_postgresql

pytestmark = [needs_postgresql, pytest.mark.django_db(transaction=True)]


def request():
    """Returns the id of the server's process that answered."""
    close_old_connections()
    warm_connections.spare_health_check()
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_backend_pid()")
        return cursor.fetchone()[0]


def test_a_busy_connection_is_asked_once_and_one_that_the_server_has_ended_is_replaced(monkeypatch):
    monkeypatch.setattr(warm_connections, "TRUSTED_FOR", 3600)
    connection.ensure_connection()
    asked, is_usable = [], connection.is_usable
    monkeypatch.setattr(connection, "is_usable", lambda: asked.append(1) or is_usable())
    (process,) = {request() for _ in range(5)}
    assert len(asked) == 1
    with connection._nodb_cursor() as cursor:
        cursor.execute("SELECT pg_terminate_backend(%s, 60000)", [process])
    assert request() != process
