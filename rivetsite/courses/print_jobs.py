"""Long printouts. The worker renders them; if it does not, the page that waits for one does."""

import hashlib
from collections.abc import Sequence
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from reports.pdf import Busy, parts_to_pdf
from rivetsite.accounts.prepared import PreparedValues
from rivetsite.accounts.pulse import worker_is_alive
from rivetsite.courses.models import Assignment, PrintJob

CLAIM = timedelta(seconds=60)
"""Renewed after each part."""
WAIT_FOR_WORKER = timedelta(seconds=5)
LIFETIME = timedelta(days=1)

_DUE = PreparedValues(lambda now: PrintJob.objects.filter(due__lte=now).values_list("pk")[:1])


def order(assignment: Assignment, file_name: str, parts: Sequence[str]) -> PrintJob:
    """Asking again for the same pages joins the earlier job."""
    digest = hashlib.sha256("".join([file_name, *parts]).encode()).hexdigest()
    jobs = assignment.print_jobs
    return jobs.filter(digest=digest).only("pk").first() or jobs.create(
        file_name=file_name, digest=digest, parts=list(parts), total=len(parts)
    )


def render_next() -> bool:
    """False if no job is due."""
    now = timezone.now()
    return bool(_DUE.all(now)) and _render_first(PrintJob.objects.filter(due__lte=now))


def render_if_neglected(job: PrintJob) -> bool:
    if worker_is_alive():
        return False
    return _render_first(PrintJob.objects.filter(pk=job.pk, due__lte=timezone.now() - WAIT_FOR_WORKER))


def forget_old() -> None:
    PrintJob.objects.filter(made_at__lt=timezone.now() - LIFETIME).delete()


def _render_first(due: QuerySet[PrintJob]) -> bool:
    job = due.order_by("due").first()
    if not job or not due.filter(pk=job.pk).update(due=timezone.now() + CLAIM):
        return False
    unfinished = PrintJob.objects.filter(pk=job.pk).exclude(due=None)

    def laid_out(count: int) -> None:
        unfinished.update(done=count, due=timezone.now() + CLAIM)

    try:
        unfinished.update(content=parts_to_pdf(job.parts, laid_out), parts=[], due=None)
    except Busy:
        unfinished.update(due=job.due)
        return False
    return True
