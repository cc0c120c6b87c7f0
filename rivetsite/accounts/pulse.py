"""Whether a background worker is at work on any of the site's machines. If none is, requests render their own PDFs."""

from datetime import datetime, timedelta

from django.utils import timezone

from rivetsite.accounts.models import WorkerPulse
from rivetsite.accounts.prepared import Prepared

BEAT_EVERY = 4.0
"""Seconds. A worker beats between jobs, so one that is stuck in a long job counts as gone."""
MISSED_AFTER = timedelta(seconds=20)

_PULSE = Prepared(lambda: WorkerPulse.objects.all())


def beat() -> None:
    WorkerPulse.objects.update_or_create(pk=1, defaults={"seen_at": timezone.now()})


def expect_worker() -> None:
    """One that runs elsewhere, so that it is missed even if it never starts."""
    WorkerPulse.objects.get_or_create(pk=1, defaults={"seen_at": timezone.now() - MISSED_AFTER})


def last_beat() -> datetime | None:
    pulse = _PULSE.first()
    return pulse.seen_at if pulse else None


def has_beaten(within: timedelta) -> bool:
    seen_at = last_beat()
    return seen_at is not None and timezone.now() - seen_at < within


def worker_is_alive() -> bool:
    return has_beaten(within=MISSED_AFTER)
