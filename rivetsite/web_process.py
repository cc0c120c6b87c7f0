"""A web process of gunicorn that works on one request at a time, and leaves the others to whichever is free first.

Threads that share the interpreter only slow each other down, and one of them may hold the database's lock meanwhile.
So a further thread is used only while the last request waits for something, or once it has had a long turn.
"""

import socket
import struct
import sys
import time
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cached_property
from threading import Event
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

from rivetsite.submissions import turns

# In seconds.
LONGEST_TURN, GLANCE = 0.15, 0.008
AT_WORK = 0.05
"""A process that uses a smaller share of a core is waiting: for a client, a lock or a file."""

_SILENCE = struct.Struct("52xI")
"""`tcpi_last_data_recv` of Linux's `struct tcp_info`, in milliseconds."""


class Turn:
    def __init__(self) -> None:
        self._ended, self._until = Event(), time.monotonic() + LONGEST_TURN

    def end(self) -> None:
        self._ended.set()

    def wait_out(self) -> None:
        while time.monotonic() < self._until:
            spent = time.process_time()
            if self._ended.wait(GLANCE) or time.process_time() - spent < AT_WORK * GLANCE:
                break
        self.end()


def seconds_queued(client: socket.socket) -> float:
    """Since the request arrived, which only Linux tells."""
    with suppress(OSError, struct.error):
        if sys.platform == "linux" and client.recv(1, socket.MSG_PEEK | socket.MSG_DONTWAIT):
            info = client.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, _SILENCE.size)
            return float(_SILENCE.unpack(info)[0] / 1000)
    return 0


class WebProcess(ThreadWorker):  # type: ignore[misc]
    place = 0
    """Among the web processes of its server."""
    _turn: Turn | None = None

    def accept(self, listener: socket.socket) -> None:
        if self._turn:
            self._turn.wait_out()
        super().accept(listener)

    def enqueue_req(self, conn: Any) -> None:
        if not conn.initialized:  # A kept connection fetches static files, which take no turn.
            self._turn = conn.turn = Turn()
        super().enqueue_req(conn)

    def handle(self, conn: Any) -> Any:
        turns.note_queue(seconds_queued(conn.sock))
        try:
            return super().handle(conn)
        finally:
            conn.turn.end()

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
