"""A snapshot is taken once: just after the attempt is stored, or on upgrade for one that is older than snapshots."""

import logging

from django.db import transaction

from rivetsite.accounts.prepared import Prepared
from rivetsite.submissions.models import Attempt, Snapshot, WorkedPdf
from rivetsite.submissions.snapshots.content import Content
from rivetsite.submissions.snapshots.taking import stand_in, take

logger = logging.getLogger(__name__)

_SNAPSHOT = Prepared(lambda attempt: Snapshot.objects.filter(attempt=attempt))


def snapshot_of(attempt: Attempt) -> Content | None:
    """Takes it if it is missing. None after a fault, which is logged: the next call tries again."""
    stored = ensure_snapshot(attempt)
    return Content.unpacked(bytes(stored.content)) if stored else None


def ensure_snapshot(attempt: Attempt) -> Snapshot | None:
    stored = _SNAPSHOT.first(attempt.pk)
    if stored is None:
        try:
            content = take(attempt)
            packed = content.packed()
        except Exception:
            logger.exception("The snapshot of attempt %s could not be taken", attempt.pk)
            return None
        with transaction.atomic():
            stored, created = Snapshot.objects.get_or_create(attempt=attempt, defaults={"content": packed})
            if created and content.worked_paper:
                WorkedPdf.objects.get_or_create(attempt=attempt)
    return stored


def shown_of(attempt: Attempt) -> Content:
    return snapshot_of(attempt) or stand_in(attempt)


def take_missing() -> None:
    """Each is committed alone, so a run that is cut short loses nothing."""
    for pk in list(Attempt.objects.filter(snapshot=None).order_by("-pk").values_list("pk", flat=True)):
        snapshot_of(Attempt.objects.get(pk=pk))
