"""The files that the commands read and write."""

import sys
from collections.abc import Mapping
from pathlib import Path

from django.core.management.base import CommandError
from django.utils import timezone

from reports.document import Report, Task, TitlePage
from reports.pdf import render_pdf


def read_file(name: str, most: int = -1) -> bytes:
    """Or standard input, for "-"."""
    try:
        if name == "-":
            return sys.stdin.buffer.read(most)
        with Path(name).open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise CommandError(f"Cannot read {name}: {error.strerror}") from None


def write_report(
    tasks: tuple[Task, ...], language: str, path: Path, pictures: Mapping[str, bytes] | None = None
) -> None:
    pdf = render_pdf(Report(TitlePage(year=str(timezone.now().year)), tasks, language=language), pictures or {})
    try:
        path.write_bytes(pdf)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}") from None
