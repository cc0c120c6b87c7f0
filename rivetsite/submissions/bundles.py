"""Many reports as one ZIP, written a file at a time."""

import zipfile
from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import Exists, OuterRef
from django.utils import timezone

from rivetsite.courses.models import Assignment
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.pdfs import pdf_of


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
    newer = Attempt.objects.filter(allocation=OuterRef("allocation"), number__gt=OuterRef("number"))
    attempts = Attempt.objects.filter(~Exists(newer), allocation__assignment__in=assignments)
    return list(attempts.only("file_name", "submitted_at").order_by("allocation__assignment", "file_name", "pk"))


def zip_chunks(attempts: Sequence[Attempt]) -> Iterator[bytes]:
    pipe: Any = _Pipe()
    names: set[str] = set()
    with zipfile.ZipFile(pipe, "w") as bundle:
        for attempt in attempts:
            name = attempt.file_name
            if name.casefold() in names:
                name = f"{name.removesuffix('.pdf')}_{attempt.pk}.pdf"
            names.add(name.casefold())
            entry = zipfile.ZipInfo(name, timezone.localtime(attempt.submitted_at).timetuple()[:6])
            entry.external_attr = 0o644 << 16
            bundle.writestr(entry, pdf_of(attempt))
            yield pipe.drain()
    yield pipe.drain()
