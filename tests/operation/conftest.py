"""Real `serve` processes on the tests' own database, and visitors who speak HTTP to them."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
import requests
from django.conf import settings
from django.db import connection
from django.test import Client

from rivetsite.benchmarks.live_site import live_site
from tests.factories import MEASURED
from tests.pages import form_with

needs_postgresql = pytest.mark.skipif(connection.vendor != "postgresql", reason="needs DATABASE_URL")


@pytest.fixture
def serve(transactional_db):
    """With the tests' key, so that `force_login` holds there too."""
    with ExitStack() as stack:

        def start(*arguments, key=settings.SECRET_KEY, shared_cores="1"):
            variables = {"RIVETSITE_SECRET_KEY": key, "RIVETSITE_SHARED_CORES": shared_cores}
            return stack.enter_context(live_site(*arguments, variables=variables))

        yield start


class Visitor:
    def __init__(self, site, user=None, cookies=None):
        self.site, self.http = site, requests.Session()
        self.http.trust_env = False
        self.http.cookies.update(cookies or {})
        if user:
            client = Client()
            client.force_login(user)
            self.http.cookies.set("sessionid", client.cookies["sessionid"].value)

    def twin(self):
        return Visitor(self.site, cookies=self.http.cookies)

    def get(self, path):
        return self.http.get(self.site.address + path, timeout=90)

    def file(self, path):
        """On a slow machine the site may answer "busy", and say when to ask again."""
        return eventually(lambda: "Retry-After" not in (answer := self.get(path)).headers and answer.content)

    def post(self, path, form):
        return self.http.post(self.site.address + path, form, headers={"Origin": self.site.address}, timeout=90)

    def filled_work(self, allocation):
        """The address and the form, ready to submit."""
        path = f"/work/{allocation.pk}/"
        typed = {f"task0-{key}": text for key, text in MEASURED.items()}
        return path, form_with(self.get(path), "task0-d") | typed | {"own_words": "Мой вывод", "action": "submit"}


def at_once(jobs):
    start = threading.Barrier(len(jobs))

    def run(job):
        start.wait()
        return job()

    with ThreadPoolExecutor(len(jobs)) as pool:
        return list(pool.map(run, jobs))


def eventually(condition):
    """The limit only ends a test that has failed."""
    give_up_at = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < give_up_at
        time.sleep(0.01)
    return found


def processes_of(site):
    children = [child for child in site.master.children() if child.status() != "zombie"]
    background = [child for child in children if "worker" in child.cmdline()]
    return SimpleNamespace(web=[child for child in children if child not in background], background=background)
