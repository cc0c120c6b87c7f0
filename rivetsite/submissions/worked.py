"""An own calculation with its working: frozen at submission, and served to nobody until it is accepted."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import timedelta
from functools import partial

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone, translation
from django.utils.translation import pgettext

from reports.kept import KeptReport
from reports.pdf import Busy
from rivetsite.accounts.prepared import PreparedValues
from rivetsite.submissions import pdfs
from rivetsite.submissions.models import Attempt, State, WorkedPdf
from rivetsite.submissions.snapshots.storing import snapshot_of
from rivetsite.submissions.waiting import HEAD_START, Awaited, Place, content_of, hurried

CLAIM = timedelta(minutes=10)
"""Until the worker tries a file again. A download does not wait for it."""

_DUE = PreparedValues(lambda by: released().filter(due__lte=by).values_list("pk")[:1])


def released(attempts: Iterable[Attempt] | None = None) -> QuerySet[WorkedPdf]:
    files = WorkedPdf.objects.filter(attempt__state=State.ACCEPTED)
    return files if attempts is None else files.filter(pk__in=[attempt.pk for attempt in attempts])


def worked_pdf_of(attempt: Attempt) -> bytes:
    """Rendered now if it is missing; of racing renders the first is kept. Raises RenderFailed."""
    stored = WorkedPdf.objects.filter(pk=attempt.pk)
    if (content := stored.values_list("content", flat=True).get()) is None:
        if (snapshot := snapshot_of(attempt)) is None:
            raise pdfs.RenderFailed
        rendered = pdfs.render(KeptReport.of(attempt.report, snapshot.topic, snapshot.worked_paper))
        with transaction.atomic():
            if not pdfs.is_current(attempt):
                raise pdfs.RenderFailed
            stored.filter(content=None).update(content=rendered, due=None)
        content = stored.values_list("content", flat=True).get()
    return bytes(content or b"")


def asked_for() -> QuerySet[WorkedPdf]:
    return released().filter(due__lte=timezone.now() - HEAD_START)


def store_asked_for() -> bool:
    """False if nobody waits for one."""
    return bool(_DUE.all(timezone.now() - HEAD_START)) and store_next(asked_for())


def awaited(attempt: Attempt) -> Awaited:
    row = WorkedPdf.objects.filter(pk=attempt.pk)

    def hurry() -> Place | None:
        return hurried(released(), "due", attempt.pk, row.values_list("due", flat=True).get(), lambda due: due - CLAIM)

    return Awaited(partial(content_of, row), hurry, partial(worked_pdf_of, attempt))


def store_next(files: QuerySet[WorkedPdf]) -> bool:
    """Renders the one that has waited longest. False if none is due."""
    now = timezone.now()
    pk = files.filter(due__lte=now).order_by("due").values_list("pk", flat=True).first()
    if pk and WorkedPdf.objects.filter(pk=pk, due__lte=now).update(due=now + CLAIM):
        try:
            with suppress(pdfs.RenderFailed):
                worked_pdf_of(Attempt.objects.get(pk=pk))
        except Busy:
            WorkedPdf.objects.filter(pk=pk, content=None).update(due=now)
            raise
    return pk is not None


def worked_name(file_name: str, language: str) -> str:
    with translation.override(language):
        suffix = pgettext("file name", "working")
    return f"{file_name.removesuffix('.pdf')}_{suffix}.pdf"
