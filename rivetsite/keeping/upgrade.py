"""Bringing the database up to this version, as `serve` does at every start."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from rivetsite.keeping import schema
from rivetsite.keeping.backup import new_path, write_backup
from rivetsite.submissions.rechecking.judging import recheck_waiting
from rivetsite.submissions.snapshots.storing import take_missing

_ADVISORY_LOCK = int.from_bytes(b"rivet")


def refuse_newer_database() -> None:
    if schema.unknown_among(schema.applied_migrations()):
        raise schema.Unsuitable(
            "The database was upgraded by a newer Rivetsite. Install that version, or restore an earlier backup "
            "into an empty data folder or database."
        )


def upgrade() -> Path | None:
    """Returns the backup that was made first, if the database is SQLite and had data to migrate."""
    with _one_at_a_time():
        refuse_newer_database()
        executor = MigrationExecutor(connection)
        saved = None
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            if connection.vendor == "sqlite" and schema.has_data():
                write_backup(saved := new_path("before-upgrade"))
            call_command("migrate", verbosity=0)
        # Not in a migration: it needs the present code, and so the present tables.
        take_missing()
        recheck_waiting()
        return saved


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    """Several servers may start at once."""
    if connection.vendor == "sqlite":
        with (settings.DATA_DIR / "upgrade.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_ADVISORY_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_ADVISORY_LOCK])
