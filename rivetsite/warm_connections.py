"""Django asks PostgreSQL whether it is there at the start of every request. Once a second is enough on a busy site."""

import select
import time

from django.db import connection

TRUSTED_FOR = 1.0
"""Seconds."""


def spare_health_check(**_signal: object) -> None:
    """For `request_started`, after Django's own receiver. A server that ends a connection says so on its socket."""
    link = connection.connection
    if connection.vendor != "postgresql" or link is None or link.closed:
        return
    if time.monotonic() >= getattr(connection, "trusted_until", 0):
        connection.trusted_until = time.monotonic() + TRUSTED_FOR  # type: ignore[attr-defined]
        return
    news = select.poll()
    news.register(link.fileno(), select.POLLIN)
    connection.health_check_done = not news.poll(0)  # type: ignore[attr-defined]
