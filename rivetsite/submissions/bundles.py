"""Many reports as one ZIP, written a file at a time."""

import re
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from django.db.models import Count, Exists, OuterRef, Sum
from django.db.models.functions import Length
from django.utils import timezone

from rivetsite.courses.models import Assignment
from rivetsite.submissions import worked
from rivetsite.submissions.models import Attempt, StoredPdf, superseded
from rivetsite.submissions.pdfs import pdf_of, store_next
from rivetsite.submissions.waiting import worker_is_expected

RENDERED_WHILE_SENDING = 3
"""With more files missing, the download would seem to hang."""


class _Pipe:
    """A file that cannot seek, so that ZipFile never goes back to what has been sent."""

    def __init__(self) -> None:
        self._chunks: list[bytes] = []

    def write(self, chunk: bytes) -> int:
        self._chunks.append(chunk)
        return len(chunk)

    def flush(self) -> None:
        pass

    def drain(self) -> bytes:
        chunks, self._chunks = self._chunks, []
        return b"".join(chunks)


def latest_attempts(assignments: Sequence[Assignment]) -> list[Attempt]:
    of_team = Attempt.objects.filter(allocation=OuterRef("allocation__holder"))
    attempts = Attempt.objects.filter(~superseded(), ~Exists(of_team), allocation__assignment__in=assignments)
    return list(attempts.only("file_name", "submitted_at").order_by("allocation__assignment", "file_name", "pk"))


def prepare(attempts: Sequence[Attempt]) -> int:
    """How many files the ZIP must still wait for. With no worker, each call renders one."""
    missing = Attempt.objects.filter(pk__in=[attempt.pk for attempt in attempts], pdf=None)
    unworked = worked.released(attempts).filter(content=None)
    if missing.count() + unworked.count() <= RENDERED_WHILE_SENDING:
        return 0
    if not worker_is_expected() and not store_next(missing):
        worked.store_next(unworked)
    return min(len(attempts), missing.count() + unworked.count())


def zip_size(attempts: Sequence[Attempt]) -> int | None:
    """Lets the browser show how far the download is. Unknown while a file is missing, and past plain ZIP's sizes."""
    stored = StoredPdf.objects.filter(pk__in=[attempt.pk for attempt in attempts])
    totals = stored.aggregate(count=Count("pk"), size=Sum(Length("content")))
    sizes = list(worked.released(attempts).values_list(Length("content"), flat=True))
    if totals["count"] < len(attempts) or None in sizes:
        return None
    if (size := int(totals["size"]) + sum(sizes)) > zipfile.ZIP64_LIMIT // 2:
        return None
    # Entries are not compressed, so the frame around them is the same as around empty ones.
    return size + sum(map(len, zip_chunks(attempts, lambda attempt: b"", lambda attempt: b"")))


def _entry(name: str, attempt: Attempt) -> zipfile.ZipInfo:
    entry = zipfile.ZipInfo(name, timezone.localtime(attempt.submitted_at).timetuple()[:6])
    entry.external_attr = 0o644 << 16
    return entry


def _file_names(attempts: Sequence[Attempt]) -> dict[int, str]:
    """Students of one surname get their user names too."""
    uses = Counter(attempt.file_name.casefold() for attempt in attempts)
    names = {attempt.pk: attempt.file_name for attempt in attempts}
    shared = Attempt.objects.filter(pk__in=[pk for pk, name in names.items() if uses[name.casefold()] > 1])
    for pk, username in shared.values_list("pk", "allocation__student__username"):
        names[pk] = f"{names[pk].removesuffix('.pdf')}_{re.sub(r'[^-.0-9A-Za-z]', '_', username)[:40]}.pdf"
    return names


def zip_chunks(
    attempts: Sequence[Attempt],
    content: Callable[[Attempt], bytes] = pdf_of,
    working: Callable[[Attempt], bytes] = worked.worked_pdf_of,
) -> Iterator[bytes]:
    """An accepted own calculation has a second file, with its working."""
    languages = dict(worked.released(attempts).values_list("pk", "attempt__report_data__language"))
    pipe: Any = _Pipe()
    names: set[str] = set()
    file_names = _file_names(attempts)
    with zipfile.ZipFile(pipe, "w") as bundle:
        for attempt in attempts:
            name = file_names[attempt.pk]
            if name.casefold() in names:
                name = f"{name.removesuffix('.pdf')}_{attempt.pk}.pdf"
            names.add(name.casefold())
            bundle.writestr(_entry(name, attempt), content(attempt))
            if language := languages.get(attempt.pk):
                bundle.writestr(_entry(worked.worked_name(name, language), attempt), working(attempt))
            yield pipe.drain()
    yield pipe.drain()
