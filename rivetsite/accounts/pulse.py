"""Whether a background worker is at work on any of the site's machines. If none is, requests render their own PDFs."""

from datetime import datetime, timedelta

from django.utils import timezone

from rivetsite.accounts.models import WorkerPulse

BEAT_EVERY = 4.0
"""Seconds. A worker beats between jobs, so one that is stuck in a long job counts as gone."""
MISSED_AFTER = timedelta(seconds=20)


def beat() -> None:
    WorkerPulse.objects.update_or_create(pk=1, defaults={"seen_at": timezone.now()})


def expect_worker() -> None:
    """One that runs elsewhere, so that it is missed even if it never starts."""
    WorkerPulse.objects.get_or_create(pk=1, defaults={"seen_at": timezone.now() - MISSED_AFTER})


def last_beat() -> datetime | None:
    return WorkerPulse.objects.values_list("seen_at", flat=True).first()


def worker_is_alive() -> bool:
    seen_at = last_beat()
    return seen_at is not None and timezone.now() - seen_at < MISSED_AFTER
