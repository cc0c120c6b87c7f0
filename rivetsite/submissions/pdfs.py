"""Reports as files. An attempt's PDF is stored once; until then it can be made from its snapshot at any time."""

import logging
import time
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone, translation
from django.utils.translation import pgettext

from reports.document import Report
from reports.kept import KeptReport
from reports.pdf import Busy, render_pdf
from rivetsite.accounts.models import User
from rivetsite.accounts.prepared import Prepared
from rivetsite.courses.downloads import safe_name
from rivetsite.courses.pictures import load_pictures
from rivetsite.submissions.models import Attempt, StoredPdf
from rivetsite.submissions.snapshots.storing import snapshot_of
from rivetsite.submissions.waiting import Awaited, hurried

logger = logging.getLogger(__name__)

SHORTEST_CLAIM = timedelta(seconds=30)
PATIENCE = 3.0
"""Seconds that a download waits for another process's render."""

_FILE = Prepared(lambda attempt: StoredPdf.objects.filter(pk=attempt))


class RenderFailed(Exception):
    pass


def render(report: Report) -> bytes:
    """Slow: never call it inside a transaction."""
    try:
        pictures = load_pictures(report.picture_ids)
        return render_pdf(report, pictures) if pictures else render_pdf(report)
    except Busy:
        raise
    except Exception as error:
        logger.exception("A report could not be rendered")
        raise RenderFailed from error


def pdf_of(attempt: Attempt) -> bytes:
    """The stored file, rendered now if it is missing. Raises RenderFailed."""
    if (content := _stored(attempt.pk)) is not None:
        return content
    if not _claim(attempt):
        # Another process is at work on it, or was until it died.
        until = time.monotonic() + PATIENCE
        while (content := _stored(attempt.pk)) is None and time.monotonic() < until:
            time.sleep(0.05)
        if content is not None:
            return content
    try:
        return _store(attempt)
    except Busy:
        # The render that kept this one waiting may have been of the same file.
        if (content := _stored(attempt.pk)) is None:
            raise
        return content
    except RenderFailed:
        _release(attempt)
        raise


def awaited(attempt: Attempt) -> Awaited:
    """Of an attempt that has just been read."""

    def claimed_at(until: datetime) -> datetime:
        return min(until - SHORTEST_CLAIM, until - (until - attempt.submitted_at) / 2)  # The reverse of `_claim`.

    hurry = partial(hurried, Attempt.objects.all(), "pdf_due", attempt.pk, attempt.pdf_due, claimed_at)
    return Awaited(partial(_stored, attempt.pk), hurry, partial(pdf_of, attempt))


def store_next(attempts: QuerySet[Attempt]) -> bool:
    """Renders the one that has waited longest. False if none is due."""
    attempt = (
        attempts.filter(pdf_due__lte=timezone.now()).only("submitted_at", "report_data").order_by("pdf_due").first()
    )
    if attempt and _claim(attempt):
        with suppress(RenderFailed):
            _store(attempt)
    return attempt is not None


def _stored(attempt_id: int) -> bytes | None:
    file = _FILE.first(attempt_id)
    return bytes(file.content) if file else None


def _claim(attempt: Attempt) -> bool:
    """The claim grows with the attempt's age, so a report that keeps failing is tried ever more seldom."""
    now = timezone.now()
    until = now + max(SHORTEST_CLAIM, now - attempt.submitted_at)
    return bool(Attempt.objects.filter(pk=attempt.pk, pdf_due__lte=now).update(pdf_due=until))


def _release(attempt: Attempt) -> None:
    Attempt.objects.filter(pk=attempt.pk).exclude(pdf_due=None).update(pdf_due=timezone.now())


def _store(attempt: Attempt) -> bytes:
    """Of racing renders the first is kept, and all return it."""
    if (snapshot := snapshot_of(attempt)) is None:
        raise RenderFailed
    try:
        content = render(KeptReport.of(attempt.report, snapshot.topic, snapshot.paper))
    except Busy:
        _release(attempt)
        raise
    with transaction.atomic():
        if is_current(attempt):
            Attempt.objects.filter(pk=attempt.pk).update(pdf_due=None)
            if (earlier := _stored(attempt.pk)) is not None:
                return earlier
            return bytes(StoredPdf.objects.create(attempt=attempt, content=content).content)
    raise RenderFailed


def is_current(attempt: Attempt) -> bool:
    """False if a person was erased from the report while it was being rendered. Locks the attempt."""
    stored = Attempt.objects.select_for_update(no_key=True).filter(pk=attempt.pk)
    return bool(stored.values_list("report_data", flat=True).first() == attempt.report_data)


def file_name(
    student: User, report: Report, attempt_number: int | None = None, *, partners: Sequence[User] = ()
) -> str:
    """Such as Ёлкин_ПГС-21_ЛР2_попытка1.pdf, in the report's language; without a number, a draft's name."""
    page = report.title_page
    with translation.override(report.language):
        kind = pgettext("file name", "practical") if page.kind == "practical" else pgettext("file name", "lab")
        stage = pgettext("file name", "attempt") if attempt_number else pgettext("file name", "draft")
    who = [each.last_name or each.username for each in (student, *partners)]
    # Four long surnames must still fit a file's name.
    who = [name[:20] for name in who] if partners else who
    return safe_name(*who, page.group, f"{kind}{page.number}", f"{stage}{attempt_number or ''}", extension="pdf")
