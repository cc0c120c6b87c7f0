"""PDFs that students ask for as they work. They are cached and rationed, and left to the worker where that can be."""

import hashlib
import json
import logging
import threading
from contextlib import suppress
from datetime import timedelta
from functools import partial

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from reports.document import Report
from reports.pdf import Busy, html_to_pdf
from rivetsite.accounts.models import User
from rivetsite.accounts.prepared import PreparedValues
from rivetsite.submissions import pdfs
from rivetsite.submissions.models import ScratchPdf
from rivetsite.submissions.waiting import LONGEST_RENDER, Awaited, Place, content_of

__all__ = ["PER_MINUTE", "Busy", "TooOften", "draft_pdf", "forget_old", "page_pdf"]

logger = logging.getLogger(__name__)

PER_MINUTE = 5
LIFETIME = timedelta(hours=1)

Source = Report | str
"""A report, or a page of HTML."""

# However many students ask at once, most of a web worker's threads stay free for pages.
_places = threading.BoundedSemaphore(3)
_DUE = PreparedValues(lambda now: ScratchPdf.objects.filter(due__lte=now).values_list("pk")[:1])


class TooOften(Exception):
    pass


def draft_pdf(user: User, report: Report) -> bytes:
    """Raises TooOften, Busy or RenderFailed."""
    return render_now(user, report)


def page_pdf(user: User, html: str) -> bytes:
    """Raises TooOften, Busy or RenderFailed."""
    return render_now(user, html)


def render_now(user: User, source: Source) -> bytes:
    """In this process. Raises TooOften, Busy or RenderFailed."""
    digest = _digest(source)
    if content := content_of(_fresh(user, digest)):
        return content
    if not _places.acquire(blocking=False):
        raise Busy
    try:
        ticket = _take_ticket(user, digest=digest)
        try:
            content = _render(source)
        except Busy:
            ticket.delete()
            raise
    finally:
        _places.release()
    ScratchPdf.objects.filter(pk=ticket.pk).update(content=content)
    return content


def order(user: User, source: Source, file_name: str, back: str) -> ScratchPdf:
    """From the worker. It joins an order of the same file, and replaces one of an older version. Raises TooOften."""
    facts = {"digest": _digest(source), "file_name": file_name, "back": back}
    if earlier := _fresh(user, facts["digest"]).filter(**facts).exclude(content=None, due=None).only("pk").first():
        return earlier
    kept = source.to_json() if isinstance(source, Report) else source
    ticket = _take_ticket(user, **facts, source=kept, due=timezone.now())
    older = ScratchPdf.objects.filter(user=user, file_name=file_name, back=back, pk__lt=ticket.pk)
    older.filter(due__lte=timezone.now()).update(source="", due=None)
    return ticket


def awaited(ticket: ScratchPdf) -> Awaited:
    row = ScratchPdf.objects.filter(pk=ticket.pk)

    def place() -> Place:
        due = row.values_list("due", flat=True).first()
        if due is None and content_of(row) is None:
            raise pdfs.RenderFailed
        return Place(ScratchPdf.objects.filter(due__lt=due).count() if due and due <= timezone.now() else 0)

    def render() -> bytes:
        _render_first(row)
        due, content = row.values_list("due", "content").first() or (None, None)
        if content is None:
            raise Busy if due else pdfs.RenderFailed
        return bytes(content)

    return Awaited(partial(content_of, row), place, render)


def render_next() -> bool:
    """False if no order is due."""
    return bool(_DUE.all(timezone.now())) and _render_first(ScratchPdf.objects.all())


def forget_old() -> None:
    ScratchPdf.objects.filter(made_at__lt=timezone.now() - LIFETIME).delete()


def _render_first(orders: QuerySet[ScratchPdf]) -> bool:
    """One that fails is not tried again: the student is told, and asks anew."""
    now = timezone.now()
    if (ticket := orders.filter(due__lte=now).only("source", "due").order_by("due").first()) is None:
        return False
    row = ScratchPdf.objects.filter(pk=ticket.pk)
    if row.filter(due__lte=now).update(due=now + LONGEST_RENDER):
        content = None
        try:
            with suppress(pdfs.RenderFailed):
                content = _render(Report.from_json(ticket.source) if isinstance(ticket.source, dict) else ticket.source)
        except Busy:
            row.exclude(due=None).update(due=ticket.due)
            raise
        row.filter(content=None).update(content=content, source="", due=None)
    return True


def _render(source: Source) -> bytes:
    if isinstance(source, Report):
        return pdfs.render(source)
    try:
        return html_to_pdf(source)
    except Busy:
        raise
    except Exception as error:
        logger.exception("A page could not be rendered")
        raise pdfs.RenderFailed from error


def _digest(source: Source) -> str:
    text = json.dumps(source.to_json(), sort_keys=True) if isinstance(source, Report) else source
    return hashlib.sha256(text.encode()).hexdigest()


def _fresh(user: User, digest: str) -> QuerySet[ScratchPdf]:
    return ScratchPdf.objects.filter(user=user, digest=digest, made_at__gt=timezone.now() - LIFETIME)


@transaction.atomic
def _take_ticket(user: User, **fields: object) -> ScratchPdf:
    User.objects.select_for_update(no_key=True).filter(pk=user.pk).exists()
    own = ScratchPdf.objects.filter(user=user)
    if own.filter(made_at__gt=timezone.now() - timedelta(minutes=1)).count() >= PER_MINUTE:
        raise TooOften
    own.filter(pk__in=list(own.order_by("-pk").values_list("pk", flat=True)[PER_MINUTE - 1 :])).delete()
    return ScratchPdf.objects.create(user=user, **fields)
