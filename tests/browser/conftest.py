"""Real Chromium against a live server. `page.goto("/path/")` is relative to that server."""

import os
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.conf import settings
from django.test import Client
from playwright.sync_api import expect

from rivetsite.benchmarks.chromium import find_chromium

# Playwright keeps an event loop in the tests' thread, which Django mistakes for asynchronous code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"

# Only a failing test waits this long. On a busy machine, a printout for a whole group can take half of it.
PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def browser_type_launch_args(browser_type_launch_args):
    path = find_chromium()
    if not path:
        pytest.fail("Chromium was not found. Install it, or set RIVETSITE_CHROMIUM to its path.")
    return {**browser_type_launch_args, "executable_path": Path(path)}


@pytest.fixture
def browser_context_args(browser_context_args, live_server, transactional_db):
    return {**browser_context_args, "base_url": live_server.url}


@pytest.fixture
def page(page):
    """A page whose script errors and content-policy violations fail the test."""
    faults = []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
    page.context.set_default_timeout(PATIENCE_MS)
    yield page
    assert faults == []


@pytest.fixture
def sign_in(live_server):
    """`sign_in(page, user)` puts the page's browser in a session of that user and opens the home page."""

    def sign_in(page, user):
        client = Client()
        client.force_login(user)
        name = settings.SESSION_COOKIE_NAME
        page.context.add_cookies([{"name": name, "value": client.cookies[name].value, "url": live_server.url}])
        page.goto(live_server.url)

    return sign_in


@pytest.fixture
def assert_accessible():
    """`assert_accessible(page)`: no serious or critical axe finding, and no sideways scrolling."""

    def assert_accessible(page):
        page.wait_for_load_state()
        findings = [
            f"{violation['id']}: {node['html']}: {node['failureSummary']}"
            for violation in Axe().run(page).response["violations"]
            if violation["impact"] in ("serious", "critical")
            for node in violation["nodes"]
        ]
        assert not findings, "\n".join(findings)
        assert page.evaluate("document.documentElement.scrollWidth <= document.documentElement.clientWidth")

    return assert_accessible
