import json
import re

import pytest
from django.db import connection
from django.test import Client
from django.urls import reverse

from tests.factories import MEASURED, AllocationFactory


class Tab:
    """The work page, open in a browser without JavaScript: it keeps the hidden fields that it was given."""

    def __init__(self, allocation):
        self.client = Client()
        self.client.force_login(allocation.student)
        self.address = reverse("submissions:work", args=[allocation.pk])
        self.autosave_address = reverse("submissions:autosave", args=[allocation.pk])
        self.show(self.client.get(self.address))

    def show(self, response):
        self.text = response.text
        self.hidden = dict(re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', self.text))

    def form(self, typed):
        fields = MEASURED | typed
        return self.hidden | {f"task0-{key}" if key in MEASURED else key: value for key, value in fields.items()}

    def press(self, action, **typed):
        return self.client.post(self.address, self.form(typed) | {"action": action}, follow=True)

    def autosave(self, **typed):
        return self.client.post(self.autosave_address, self.form(typed))


@pytest.fixture
def allocation(db):
    return AllocationFactory()


@pytest.fixture
def open_tab(allocation):
    return lambda: Tab(allocation)


@pytest.fixture
def tab(open_tab):
    return open_tab()


@pytest.fixture
def teacher(allocation):
    client = Client()
    client.force_login(allocation.assignment.teacher)
    return client


@pytest.fixture(autouse=True)
def renders(monkeypatch):
    """Stands in for the slow renderer, and lists what it was asked for. The browser tests read real PDFs."""
    reports = []

    def render_pdf(report, pictures=None):
        assert all(block._from_testcase for block in connection.atomic_blocks), "rendered inside a transaction"
        reports.append(report)
        return f"%PDF {len(reports)} {json.dumps(report.to_json())}".encode()

    monkeypatch.setattr("rivetsite.submissions.pdfs.render_pdf", render_pdf)
    return reports


@pytest.fixture
def broken_renderer(monkeypatch, renders):
    """Fails until the returned function is called."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("rivetsite.submissions.pdfs.render_pdf", lambda report: 1 / 0)
        yield patch.undo
