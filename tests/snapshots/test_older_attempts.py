"""Attempts that were stored before there were snapshots."""

import pytest

from rivetsite.submissions import pdfs, reviewing
from rivetsite.submissions.models import Snapshot, StoredPdf
from rivetsite.submissions.snapshots.storing import take_missing
from tests.snapshots import changes
from tests.snapshots.changes import CHANGES, NEW_SENTENCE, failing_lists, pages_of, release
from tests.submissions.factories import make_attempt

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("printed_as_html")]

NOTICE = "методика расчёта обновилась"


def upgrade(monkeypatch, change):
    Snapshot.objects.all().delete()
    release(monkeypatch, change)
    take_missing()


def test_one_that_the_code_reproduces_is_frozen_whole(monkeypatch):
    attempt = make_attempt()
    before = pages_of(attempt)
    upgrade(monkeypatch, lambda problem: problem)
    release(monkeypatch, changes.remove)
    assert pages_of(attempt) == before and NOTICE not in before["review"]


@pytest.mark.parametrize("change", CHANGES)
def test_otherwise_pages_give_only_what_was_stored_and_say_so(change, monkeypatch):
    attempt = make_attempt()
    upgrade(monkeypatch, change)
    pages = pages_of(attempt)
    # 208.3 MPa as submitted; a tenth more by the changed formula.
    assert all("208,3" in page and "229,2" not in page and NEW_SENTENCE not in page for page in pages.values())
    assert NOTICE in pages["work"] and NOTICE in pages["review"]
    assert ("208,3\u00a0МПа" in pages["verify"]) == (change is not changes.remove)
    assert failing_lists(attempt.allocation.assignment) == []


@pytest.mark.parametrize("change", CHANGES)
def test_a_waiting_pdf_comes_out_with_the_stored_figures_and_a_note(change, monkeypatch):
    attempt = make_attempt(own_words="Мой <вывод>")
    upgrade(monkeypatch, change)
    paper = pdfs.pdf_of(attempt).decode()
    assert all(text in paper for text in ("208,3", "Ёлкин Пётр", "Мой &lt;вывод&gt;", "после обновления методики"))
    assert "229,2" not in paper
    assert (NEW_SENTENCE in paper) == ("более поздней версии" in paper) == (change is changes.change_a_sentence)


def test_a_measurement_is_still_compared_with_the_true_size(monkeypatch):
    attempt = make_attempt(d="22")
    upgrade(monkeypatch, changes.change_a_sentence)
    assert "+2\u00a0мм (+10,0\u00a0%)" in pages_of(attempt)["review"]


def test_a_stored_pdf_is_left_as_it_is(monkeypatch):
    attempt = make_attempt()
    StoredPdf.objects.create(attempt=attempt, content=b"as submitted")
    upgrade(monkeypatch, changes.change_a_sentence)
    assert pdfs.pdf_of(attempt) == b"as submitted"


@pytest.mark.parametrize("change", CHANGES)
def test_stored_marks_are_shown_and_right_values_stay_hidden(change, own_calculation, monkeypatch):
    upgrade(monkeypatch, change)
    pages = pages_of(own_calculation)
    assert 'data-mark="right"' in pages["review"] and "66,31" in pages["review"]
    shown_to_student = (pages["work"], pages["verify"], pdfs.pdf_of(own_calculation).decode())
    assert all("132,6" in text and "66,3" not in text for text in shown_to_student)


def test_a_later_attempt_is_compared_with_one_of_the_earlier_version(monkeypatch):
    first = make_attempt(pitch="70")
    reviewing.send_back(first, first.allocation.assignment.teacher, "Перемерьте.")
    upgrade(monkeypatch, changes.change_a_sentence)
    page = pages_of(make_attempt(first.allocation))["review"]
    assert page.count("<del") == 1 and ">70\u00a0мм</del>" in page and "по разным редакциям" in page
