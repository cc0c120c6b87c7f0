"""A web process of gunicorn that works on one request at a time, and leaves the others to whichever is free first.

Threads that share the interpreter only slow each other down, and one of them may hold the database's lock meanwhile.
So a further thread is used only while the last request waits for something, or once it has had a long turn.
"""

import socket
import struct
import sys
import time
from collections.abc import Callable
from concurrent import futures
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cached_property
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

from rivetsite.submissions import turns

# In seconds.
LONGEST_TURN, GLANCE, LONGEST_SILENCE = 0.15, 0.008, 60
AT_WORK = 0.05
"""A process that uses a smaller share of a core is waiting: for a client, a lock or a file."""

WARM_THREADS = 2

_SILENCE = struct.Struct("52xI")
"""`tcpi_last_data_recv` of Linux's `struct tcp_info`, in milliseconds."""


def wait_out(job: Future[Any], begun_at: float) -> None:
    """Until the job is done, is itself waiting, or has had its turn."""
    while time.monotonic() < begun_at + LONGEST_TURN:
        spent = time.process_time()
        if futures.wait([job], GLANCE).done or time.process_time() - spent < AT_WORK * GLANCE:
            return


def seconds_queued(client: socket.socket) -> float:
    """Since the request arrived, which only Linux tells."""
    with suppress(OSError, struct.error):
        if sys.platform == "linux" and client.recv(1, socket.MSG_PEEK | socket.MSG_DONTWAIT):
            info = client.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, _SILENCE.size)
            return float(_SILENCE.unpack(info)[0] / 1000)
    return 0


class WarmFirst(Executor):
    """Prefers the same thread or two. A plain pool takes all in turn, each with a cold connection to the database."""

    latest: Future[Any]

    def __init__(self, threads: int) -> None:
        self._warm: dict[Executor, Future[Any] | None] = {ThreadPoolExecutor(1): None for _ in range(WARM_THREADS)}
        self._spare = ThreadPoolExecutor(threads - WARM_THREADS)

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        """From one thread only."""
        free = next((thread for thread, job in self._warm.items() if job is None or job.done()), None)
        self.latest = (free or self._spare).submit(fn, *args, **kwargs)
        if free:
            self._warm[free] = self.latest
        return self.latest

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        for pool in (self._spare, *self._warm):
            pool.shutdown(wait, cancel_futures=cancel_futures)


class WebProcess(ThreadWorker):  # type: ignore[misc]
    place = 0
    """Among the web processes of its server."""
    _turn: tuple[Future[Any], float] | None = None

    def init_process(self) -> None:
        if sys.platform == "linux":
            # Browsers connect ahead of need, and each silent connection would hold a thread for 5 seconds.
            for listener in self.sockets:
                listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_DEFER_ACCEPT, LONGEST_SILENCE)
        super().init_process()

    def get_thread_pool(self) -> Executor:
        return WarmFirst(self.cfg.threads)

    def accept(self, listener: socket.socket) -> None:
        if self._turn:
            wait_out(*self._turn)
            self._turn = None
        super().accept(listener)

    def enqueue_req(self, conn: Any) -> None:
        is_new = not conn.initialized
        super().enqueue_req(conn)
        if is_new:  # A kept connection fetches static files, which take no turn.
            self._turn = self.tpool.latest, time.monotonic()

    def handle(self, conn: Any) -> Any:
        turns.note_queue(seconds_queued(conn.sock))
        return super().handle(conn)

    @cached_property
    def _closers(self) -> ThreadPoolExecutor:
        return ThreadPoolExecutor(32)

    def finish_request(self, conn: Any, fs: Future[object]) -> None:
        """gunicorn would wait for each client to hang up, for up to 2 seconds, in the thread that accepts new ones."""
        if fs.cancelled() or fs.exception() or fs.result():
            super().finish_request(conn, fs)
        else:
            self.nr_conns -= 1
            self._closers.submit(conn.close, graceful=True)
