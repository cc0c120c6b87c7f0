"""Timing, and a database that is thrown away."""

import statistics
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.test import Client, override_settings

from rivetsite.accounts.models import User

_PLAIN_SITE = {"DEMO": True, "ALLOWED_HOSTS": ["testserver"], "SECURE_SSL_REDIRECT": False, "BEHIND_PROXY": False}


def median_times(jobs: Mapping[str, Callable[[int], object]], rounds: int) -> dict[str, float]:
    """Seconds for each job, which is given the round's number. They take turns, so drift touches all alike."""
    times: dict[str, list[float]] = {name: [] for name in jobs}
    for round_number in range(rounds + 1):
        for name, job in jobs.items():
            start = time.perf_counter()
            job(round_number)
            times[name].append(time.perf_counter() - start)
    # The first round warms the caches.
    return {name: statistics.median(values[1:]) for name, values in times.items()}


@contextmanager
def scratch_database(name: str = "benchmark") -> Iterator[str]:
    """An empty database of the configured kind, in use until the end; the site's own is not touched."""
    with tempfile.TemporaryDirectory() as folder, override_settings(**_PLAIN_SITE):
        real_name = connection.settings_dict["NAME"]
        scratch = str(Path(folder, "scratch.sqlite3")) if connection.vendor == "sqlite" else f"{real_name}_{name}"
        connection.settings_dict["TEST"]["NAME"] = scratch
        connection.creation.create_test_db(verbosity=0, autoclobber=True, serialize=False)
        try:
            yield scratch
        finally:
            use_database(scratch)
            connection.creation.destroy_test_db(real_name, verbosity=0)


def use_database(name: str) -> None:
    connection.close()
    connection.settings_dict["NAME"] = name


def signed_in(user: User) -> Client:
    client = Client()
    client.force_login(user, settings.AUTHENTICATION_BACKENDS[-1])
    return client


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"
