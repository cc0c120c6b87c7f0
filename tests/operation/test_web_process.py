import socket
import sys
import threading
import time
from types import SimpleNamespace

import pytest

from rivetsite import web_process
from rivetsite.serving import share_of


@pytest.fixture
def turn_with(monkeypatch):
    """A turn on a made-up clock. Returns how long the next request waits for it."""

    def waited(busy_for, ends_after=None):
        now = [0.0]

        def wait(jobs, seconds):
            now[0] += seconds
            return SimpleNamespace(done=ends_after is not None and now[0] >= ends_after)

        clocks = SimpleNamespace(monotonic=lambda: now[0], process_time=lambda: min(now[0], busy_for))
        monkeypatch.setattr(web_process, "time", clocks)
        monkeypatch.setattr(web_process, "futures", SimpleNamespace(wait=wait))
        web_process.wait_out(None, begun_at=0)
        return now[0]

    return waited


def test_the_next_request_waits_for_one_that_is_at_work(turn_with):
    assert turn_with(busy_for=10, ends_after=0.05) == pytest.approx(0.05, abs=0.01)


def test_the_next_request_does_not_wait_for_one_that_is_itself_waiting(turn_with):
    assert turn_with(busy_for=0.02) == pytest.approx(0.03, abs=0.01)


def test_a_long_request_loses_its_turn(turn_with):
    assert turn_with(busy_for=10) == pytest.approx(0.15, abs=0.01)


def test_one_thread_does_jobs_that_come_in_turn_and_all_threads_those_that_overlap():
    with web_process.WarmFirst(5) as pool:
        assert len({pool.submit(threading.get_ident).result() for _ in range(20)}) == 1
        together = threading.Barrier(5, timeout=60)
        assert {job.result() for job in [pool.submit(together.wait) for _ in range(5)]} == set(range(5))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells")
def test_the_time_in_the_queue_runs_from_the_request_and_not_from_the_connection():
    with socket.create_server(("127.0.0.1", 0)) as server, socket.create_connection(server.getsockname()) as client:
        time.sleep(0.3)
        with server.accept()[0] as accepted:
            assert web_process.seconds_queued(accepted) == 0
            sent_at = time.monotonic()
            client.sendall(b"GET")
            time.sleep(0.1)
            assert 0.08 <= web_process.seconds_queued(accepted) <= time.monotonic() - sent_at + 0.02
            assert accepted.recv(9) == b"GET"


@pytest.mark.parametrize(
    ("processes", "shares"), [(1, [[2, 3, 5]]), (2, [[2, 5], [3]]), (3, [[2], [3], [5]]), (4, [[2, 3, 5]] * 4)]
)
def test_processes_divide_the_permitted_cores_unless_there_are_too_few(processes, shares):
    assert [sorted(share_of({5, 2, 3}, place, processes)) for place in range(processes)] == shares
