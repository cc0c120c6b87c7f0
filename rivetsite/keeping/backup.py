"""Writes the whole site's data as one ZIP that suits any database. docs/deployment.md describes the format."""

import base64
import json
import os
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, time, timedelta
from decimal import Decimal
from pathlib import Path
from uuid import UUID

from django.conf import settings
from django.db import connection
from django.db.models import Model
from django.utils import timezone
from django.utils.duration import duration_iso_string

from rivetsite.keeping.schema import Unsuitable, applied_migrations, backed_up_models

FORMAT = 1
MANIFEST = "manifest.json"
BATCH = 100


def table_entry(label: str) -> str:
    return f"tables/{label}.jsonl"


def new_path(occasion: str, folder: Path | None = None) -> Path:
    if folder is None:
        folder = settings.DATA_DIR / "backups"
        folder.mkdir(exist_ok=True)
    stem = f"{occasion}-{timezone.localtime():%Y-%m-%d-%H%M%S}"
    taken = len(list(folder.glob(f"{stem}*.zip")))
    return folder / (f"{stem}-{taken + 1}.zip" if taken else f"{stem}.zip")


def write_backup(path: Path) -> dict[str, int]:
    """Returns the rows written, by table. The file appears whole or not at all, and only its owner can read it."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
        partial = Path(folder, "partial")
        partial.touch(0o600)
        with partial.open("wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive, _snapshot():
                rows = _write_data(archive)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    return rows


@contextmanager
def _snapshot() -> Iterator[None]:
    """One moment's view of all tables. `atomic` would take SQLite's write lock, and stop the site meanwhile."""
    begin = "BEGIN DEFERRED" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
    with connection.cursor() as cursor:
        cursor.execute(begin)
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _write_data(archive: zipfile.ZipFile) -> dict[str, int]:
    if not (migrations := applied_migrations()):
        raise Unsuitable("The database is empty. Are RIVETSITE_DATA and DATABASE_URL set as they are for the site?")
    rows = {label: _write_table(archive, label, model) for label, model in backed_up_models(migrations).items()}
    manifest = {"format": FORMAT, "made_at": timezone.now().isoformat(), "migrations": sorted(migrations), "rows": rows}
    archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return rows


def _write_table(archive: zipfile.ZipFile, label: str, model: type[Model]) -> int:
    count = 0
    with archive.open(table_entry(label), "w", force_zip64=True) as entry:
        for row in model._base_manager.order_by("pk").values().iterator(BATCH):
            entry.write(json.dumps(row, ensure_ascii=False, default=_as_text).encode() + b"\n")
            count += 1
    return count


def _as_text(value: object) -> str:
    """In the forms that the fields' `to_python` reads back."""
    match value:
        case date() | time():
            return value.isoformat()
        case timedelta():
            return duration_iso_string(value)
        case UUID() | Decimal():
            return str(value)
        case bytes() | memoryview():
            return base64.b64encode(value).decode()
    raise Unsuitable(f"A backup cannot hold a value of the type {type(value).__name__}.")
