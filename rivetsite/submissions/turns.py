"""In a busy web process, saving and submitting go first. Previews take turns after them, or are put off."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

PATIENCE = 0.5
"""Seconds that a preview waits for its turn."""
MOST_WAITING = 3
"""Each holds a thread, and the rest must stay free for saves."""
LONG_QUEUE = 0.2
"""Seconds. While requests wait so long to be taken, the site is crowded, and puts previews off."""

_changed = threading.Condition()
_at_work = 0
_waiting = 0
_crowded_at = -math.inf


def note_queue(seconds: float) -> None:
    global _crowded_at
    if seconds > LONG_QUEUE:
        _crowded_at = time.monotonic()


def was_crowded(within: float) -> bool:
    return time.monotonic() - _crowded_at < within


@contextmanager
def first() -> Iterator[None]:
    """Never waits, and no preview begins until it ends."""
    _count(1)
    try:
        yield
    finally:
        _count(-1)


@contextmanager
def preview_turn(*, asked_again: bool = False) -> Iterator[bool]:
    """False if the preview is put off. A crowd does that only once: every further asking would add to the crowd."""
    global _waiting
    if was_crowded(within=LONG_QUEUE) and not asked_again:
        yield False
        return
    with _changed:
        _waiting += 1
        has_turn = _changed.wait_for(lambda: not _at_work, PATIENCE if _waiting <= MOST_WAITING else 0)
        _waiting -= 1
        if has_turn:
            _count(1)
    try:
        yield has_turn
    finally:
        if has_turn:
            _count(-1)


def _count(change: int) -> None:
    global _at_work
    with _changed:
        _at_work += change
        _changed.notify_all()
