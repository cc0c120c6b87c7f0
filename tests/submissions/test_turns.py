import math
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from rivetsite.submissions import turns
from rivetsite.submissions.models import Draft
from tests.operation.conftest import eventually


def has_turn():
    with turns.preview_turn() as given:
        return given


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(turns, "PATIENCE", 0)


def test_a_busy_process_saves_at_once_and_puts_the_preview_off(tab, impatient):
    with turns.first():
        busy = tab.autosave(n="9", sequence=1).json()
    assert (busy["state"], busy["html"], busy["later"]) == ("saved", "", True)
    assert Draft.objects.get().typed[0]["n"] == "9"
    again = tab.autosave(n="9", sequence=1, revision=busy["revision"]).json()
    assert again["state"] == "saved" and "<table" in again["html"] and "later" not in again


def test_a_conflict_is_never_put_off(open_tab, impatient):
    one, other = open_tab(), open_tab()
    one.autosave(n="9", sequence=1)
    with turns.first():
        answer = other.autosave(n="10", sequence=1).json()
    assert answer["state"] == "conflict" and answer["html"]


def test_submitting_waits_for_no_preview(tab):
    with turns.preview_turn():
        assert "Отчёт отправлен" in tab.press("submit").text


def test_previews_go_one_at_a_time_and_a_fault_gives_the_turn_back(impatient):
    with pytest.raises(ZeroDivisionError), turns.preview_turn():
        assert not has_turn()
        raise ZeroDivisionError
    assert has_turn()


def test_a_few_previews_wait_for_a_save_and_the_rest_hold_no_thread(monkeypatch):
    monkeypatch.setattr(turns, "PATIENCE", threading.TIMEOUT_MAX)
    with ThreadPoolExecutor(turns.MOST_WAITING) as pool:
        with turns.first():
            waiting = [pool.submit(has_turn) for _ in range(turns.MOST_WAITING)]
            eventually(lambda: turns._waiting == turns.MOST_WAITING)
            assert not has_turn() and not any(each.done() for each in waiting)
        assert all(each.result() for each in waiting)


@pytest.mark.parametrize(("seconds_queued", "is_put_off"), [(0.1, False), (0.3, True)])
def test_while_requests_queue_a_preview_is_made_only_when_asked_for_again(tab, monkeypatch, seconds_queued, is_put_off):
    clock = [0.0]
    monkeypatch.setattr(turns, "time", SimpleNamespace(monotonic=lambda: clock[0]))
    monkeypatch.setattr(turns, "_crowded_at", -math.inf)
    turns.note_queue(seconds_queued)
    answer = tab.autosave(n="9", sequence=1).json()
    assert (answer["state"], "later" in answer) == ("saved", is_put_off)
    assert "<table" in tab.autosave(n="9", sequence=1, revision=answer["revision"]).json()["html"]
    clock[0] += 1
    assert has_turn()
