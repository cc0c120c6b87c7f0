"""PDFs that students ask for as they work. They are rendered in the web process, so they are cached and rationed."""

import hashlib
import json
import threading
from collections.abc import Callable
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from reports.document import Report
from reports.pdf import Busy, html_to_pdf
from rivetsite.accounts.models import User
from rivetsite.submissions import pdfs
from rivetsite.submissions.models import ScratchPdf

__all__ = ["PER_MINUTE", "Busy", "TooOften", "draft_pdf", "forget_old", "page_pdf"]

PER_MINUTE = 5
LIFETIME = timedelta(hours=1)

# However many students ask at once, most of a web worker's threads stay free for pages.
_places = threading.BoundedSemaphore(3)


class TooOften(Exception):
    pass


def draft_pdf(user: User, report: Report) -> bytes:
    """Raises TooOften, Busy or RenderFailed."""
    return _cached(user, json.dumps(report.to_json(), sort_keys=True), lambda: pdfs.render(report))


def page_pdf(user: User, html: str) -> bytes:
    """Raises TooOften or Busy."""
    return _cached(user, html, lambda: html_to_pdf(html))


def forget_old() -> None:
    ScratchPdf.objects.filter(made_at__lt=timezone.now() - LIFETIME).delete()


def _cached(user: User, source: str, render: Callable[[], bytes]) -> bytes:
    digest = hashlib.sha256(source.encode()).hexdigest()
    fresh = ScratchPdf.objects.filter(user=user, digest=digest, made_at__gt=timezone.now() - LIFETIME)
    if content := fresh.exclude(content=None).values_list("content", flat=True).first():
        return bytes(content)
    if not _places.acquire(blocking=False):
        raise Busy
    try:
        ticket = _take_ticket(user, digest)
        try:
            content = render()
        except Busy:
            ticket.delete()
            raise
    finally:
        _places.release()
    ScratchPdf.objects.filter(pk=ticket.pk).update(content=content)
    return content


@transaction.atomic
def _take_ticket(user: User, digest: str) -> ScratchPdf:
    User.objects.select_for_update(no_key=True).filter(pk=user.pk).exists()
    own = ScratchPdf.objects.filter(user=user)
    if own.filter(made_at__gt=timezone.now() - timedelta(minutes=1)).count() >= PER_MINUTE:
        raise TooOften
    own.filter(pk__in=list(own.order_by("-pk").values_list("pk", flat=True)[PER_MINUTE - 1 :])).delete()
    return ScratchPdf.objects.create(user=user, digest=digest)
