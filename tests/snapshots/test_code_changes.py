import json
import lzma
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from reports.html import report_html
from rivetsite.submissions import frozen, pdfs, reviewing
from rivetsite.submissions.mistakes import mistakes_of
from rivetsite.submissions.models import Attempt, Snapshot
from rivetsite.submissions.snapshots import storing
from tests.snapshots.changes import CHANGES, failing_lists, pages_of, release, remove
from tests.submissions.factories import make_attempt

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("printed_as_html")]


@pytest.mark.parametrize("change", CHANGES)
def test_pages_and_a_waiting_pdf_stay_as_submitted(change, monkeypatch):
    first = make_attempt(d="22")
    reviewing.send_back(first, first.allocation.assignment.teacher, "Перемерьте.")
    attempt = make_attempt(first.allocation)
    before, paper = {language: pages_of(attempt, language) for language in ("ru", "en")}, report_html(attempt.report)
    release(monkeypatch, change)
    assert {language: pages_of(attempt, language) for language in before} == before
    assert pdfs.pdf_of(attempt).decode().split() == paper.split()
    assert failing_lists(attempt.allocation.assignment) == []
    # 500 kN over 12 rivets of 20 mm, on a gusset of 10 mm.
    assert all("208,3" in page for page in before["ru"].values())
    assert all("208.3" in page and "МПа" not in page for page in before["en"].values())
    assert ">22\u00a0мм</del>" in before["ru"]["review"]


@pytest.mark.parametrize("change", CHANGES)
def test_an_own_calculation_keeps_its_marks_and_its_secrets(change, own_calculation, monkeypatch):
    before, assignment = pages_of(own_calculation), own_calculation.allocation.assignment
    [(_task, step, _count)] = mistakes_of(assignment).steps
    release(monkeypatch, change)
    assert pages_of(own_calculation) == before
    assert 'data-mark="right"' in before["review"] and "66,3" in before["review"]
    shown_to_student = (before["work"], before["verify"], pdfs.pdf_of(own_calculation).decode())
    assert all("132,6" in text and "66,3" not in text for text in shown_to_student)
    assert [(each.label, count) for _task, each, count in mistakes_of(assignment).steps] == [(step.label, 1)]
    assert failing_lists(assignment) == []


def test_a_returned_work_whose_problem_is_gone_shows_its_last_attempt(monkeypatch):
    attempt = make_attempt()
    reviewing.send_back(attempt, attempt.allocation.assignment.teacher, "Перемерьте.")
    release(monkeypatch, remove)
    page = pages_of(attempt)["work"]
    assert "208,3" in page and "Перемерьте." in page and "больше недоступно" in page


def test_a_snapshot_is_small_names_nobody_and_stays_out_of_lists():
    attempt = make_attempt()
    packed = bytes(Snapshot.objects.get().content)
    assert len(packed) < 20_000
    assert not re.search("Ёлкин|Соколова", str(json.loads(lzma.decompress(packed))))
    pdfs.pdf_of(attempt)
    with CaptureQueriesContext(connection) as queries:
        failing_lists(attempt.allocation.assignment)
    assert queries and not any("snapshot" in query["sql"] for query in queries)


def test_steps_are_anchored_by_their_results():
    anchors = re.findall(r'<div class="step" id="([^"]+)"', pages_of(make_attempt())["review"])
    assert "task0-step-shear_stress" in anchors and len(set(anchors)) == len(anchors)


def test_a_fault_in_writing_the_text_loses_nothing_and_is_not_kept(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(storing, "take", lambda attempt: 1 / 0)
        attempt = make_attempt()
        assert "208,3" in pages_of(attempt)["work"]
        with pytest.raises(pdfs.RenderFailed):
            pdfs.pdf_of(attempt)
    assert (Attempt.objects.count(), Snapshot.objects.count()) == (1, 0)
    assert storing.snapshot_of(attempt).whole


def test_an_attempt_can_still_be_solved_again():
    first = make_attempt(n="10")
    reviewing.send_back(first, first.allocation.assignment.teacher, "Пересчитайте.")
    attempt = make_attempt(first.allocation)
    [(_title, figures)] = frozen.key_figures(attempt)
    assert "208,3\u00a0МПа" in dict(figures).values() and not frozen.method_changed(attempt)
    assert [change[1:] for change in frozen.changes_since(first, attempt)] == [("10", "12")]
