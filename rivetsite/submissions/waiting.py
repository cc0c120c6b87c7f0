"""A PDF that somebody waits for. The worker renders it, and the request only learns its place in the queue."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from reports.pdf import Busy, waiting_at_most
from rivetsite.accounts.pulse import has_beaten, worker_is_alive
from rivetsite.submissions import turns

HEAD_START = timedelta(days=1)
"""Of a file that somebody waits for, over those that nobody has asked for yet."""
LONGEST_RENDER = timedelta(seconds=20)
"""A file that was claimed longer ago has failed, or its renderer has died."""
LONGEST_STARVING = timedelta(minutes=5)
"""Even on full cores a worker gets a little time, and is heard from sooner than this."""

# In seconds.
HOLD, LOOK_EVERY, LONGEST_PAUSE = 2.0, 0.15, 60
RECOVERY = 60
"""Seconds that the workers get after a crowd, to show that they are alive."""

# Most of a web process's threads stay free for pages.
_holding = threading.BoundedSemaphore(2)


@dataclass(frozen=True)
class Place:
    ahead: int
    waited: float = 0
    """Seconds since the file was first asked for."""

    @property
    def pause(self) -> int:
        """Seconds until it is worth asking again. Hundreds who ask every second would slow the queue down."""
        return min(1 + self.ahead // 3 + int(self.waited) // 20, LONGEST_PAUSE)


@dataclass(frozen=True)
class Awaited:
    stored: Callable[[], bytes | None]
    hurry: Callable[[], Place | None]
    """None if the worker has not coped with it."""
    render: Callable[[], bytes]


def content_of(row: QuerySet[Any]) -> bytes | None:
    return next((bytes(each) for each in row.values_list("content", flat=True) if each is not None), None)


def hurried(
    queue: QuerySet[Any], field: str, pk: int, due: datetime | None, claimed_at: Callable[[datetime], datetime]
) -> Place | None:
    """Moves a file ahead of those that nobody waits for. Its `field` holds `due`, which a claim puts in the future."""
    now = timezone.now()
    if due is None:
        return Place(0)
    if due > now:
        return Place(0) if now - claimed_at(due) < LONGEST_RENDER else None
    if due > now - HEAD_START:
        queue.filter(pk=pk, **{field: due}).update(**{field: (due := now - HEAD_START)})
    return Place(queue.filter(**{f"{field}__lt": due}).count(), (now - HEAD_START - due).total_seconds())


def _worker_may_starve() -> bool:
    """A crowd leaves it no core, so it looks dead just when requests must not take up its work."""
    return turns.was_crowded(within=RECOVERY) and has_beaten(within=LONGEST_STARVING)


def worker_is_expected() -> bool:
    """Otherwise requests must render."""
    return _worker_may_starve() or worker_is_alive()


def fetch(file: Awaited, *, may_hold: bool = True) -> bytes | Place:
    """Raises RenderFailed."""
    if (content := file.stored()) is not None:
        return content
    place = file.hurry()
    if _worker_may_starve():
        return place or Place(0)
    if place is None or not worker_is_alive():
        try:
            with waiting_at_most(0):
                return file.render()
        except Busy:
            return place or Place(0)
    return (may_hold and place.ahead == 0 and _hold(file)) or place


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
