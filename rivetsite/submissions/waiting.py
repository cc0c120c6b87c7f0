"""A PDF that somebody waits for. The worker renders it, and the request only learns its place in the queue."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from reports.pdf import Busy, waiting_at_most
from rivetsite.accounts.pulse import worker_is_alive

HEAD_START = timedelta(days=1)
"""Of a file that somebody waits for, over those that nobody has asked for yet."""
LONGEST_RENDER = timedelta(seconds=20)
"""A file that was claimed longer ago has failed, or its renderer has died."""

# In seconds.
HOLD, LOOK_EVERY, LONGEST_PAUSE = 2.0, 0.15, 30

# Most of a web process's threads stay free for pages.
_holding = threading.BoundedSemaphore(2)


@dataclass(frozen=True)
class Awaited:
    stored: Callable[[], bytes | None]
    hurry: Callable[[], int | None]
    """Says how many files come before it, or None if the worker has not coped with it."""
    render: Callable[[], bytes]


@dataclass(frozen=True)
class Place:
    ahead: int

    @property
    def pause(self) -> int:
        """Seconds until it is worth asking again. Hundreds who ask every second would slow the queue down."""
        return min(1 + self.ahead // 3, LONGEST_PAUSE)


def fetch(file: Awaited) -> bytes | Place:
    """Raises RenderFailed."""
    if (content := file.stored()) is not None:
        return content
    ahead = file.hurry()
    if ahead is None or not worker_is_alive():
        try:
            with waiting_at_most(0):
                return file.render()
        except Busy:
            return Place(ahead or 0)
    return (ahead == 0 and _hold(file)) or Place(ahead)


def _hold(file: Awaited) -> bytes | None:
    """On a quiet site the file comes so soon that no page need be shown."""
    if not _holding.acquire(blocking=False):
        return None
    try:
        until = time.monotonic() + HOLD
        while (content := file.stored()) is None and time.monotonic() < until:
            time.sleep(LOOK_EVERY)
        return content
    finally:
        _holding.release()
