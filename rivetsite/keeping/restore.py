"""Reads a backup of this or any earlier version into the configured database."""

import json
import zipfile
import zlib
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import DateField, Model, TimeField

from rivetsite.keeping import schema
from rivetsite.keeping.backup import BATCH, FORMAT, MANIFEST, new_path, table_entry, write_backup
from rivetsite.keeping.schema import Migrations, Unsuitable
from rivetsite.keeping.upgrade import refuse_newer_database
from rivetsite.submissions.rechecking.judging import recheck_waiting
from rivetsite.submissions.snapshots.storing import take_missing

_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError, RuntimeError)


@dataclass(frozen=True)
class Restored:
    rows: dict[str, int]
    replaced: Path | None
    """The backup of what the database held before."""


def restore(path: Path, *, replace: bool = False) -> Restored:
    """Raises Unsuitable. The file is checked before the database is touched."""
    migrations, rows = _read_manifest(path)
    refuse_newer_database()
    replaced = None
    if schema.has_data():
        if not replace:
            raise Unsuitable("The database already holds data. Add --replace to overwrite it; it is backed up first.")
        write_backup(replaced := new_path("before-restore"))
    keeps_tables = schema.applied_migrations() == migrations
    _set_schema(migrations)
    try:
        with zipfile.ZipFile(path) as archive, transaction.atomic():
            _empty_tables(migrations)
            _load(archive, migrations, rows)
    except (*_UNREADABLE, ValidationError, IntegrityError, DataError) as error:
        earlier = ""
        if replaced:
            emptied = f" The database is empty now. To bring the earlier data back, restore {replaced}"
            earlier = " Nothing was changed." if keeps_tables else emptied
        raise Unsuitable(f"{path} holds rows that cannot be read: {error}.{earlier}") from error
    call_command("migrate", verbosity=0)
    take_missing()
    recheck_waiting()
    return Restored(rows, replaced)


def _read_manifest(path: Path) -> tuple[Migrations, dict[str, int]]:
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read(MANIFEST))
            migrations = {(app, name) for app, name in manifest["migrations"]}
            if manifest["format"] > FORMAT or schema.unknown_among(migrations):
                raise Unsuitable(f"{path} was made by a newer Rivetsite. Upgrade this one first.")
            rows = {label: int(manifest["rows"][label]) for label in schema.backed_up_models(migrations)}
            if archive.testzip() or not rows or not set(map(table_entry, rows)) <= set(archive.namelist()):
                raise zipfile.BadZipFile
    except OSError as error:
        raise Unsuitable(f"Cannot read {path}: {error.strerror or error}.") from None
    except _UNREADABLE:
        raise Unsuitable(f"{path} is not a Rivetsite backup, or it is damaged or cut short.") from None
    return migrations, rows


def _set_schema(migrations: Migrations) -> None:
    """Tables of another version are dropped, not migrated back: a migration need not be reversible."""
    applied = schema.applied_migrations()
    if applied == migrations:
        return
    if applied:
        with connection.schema_editor() as editor:
            for model in schema.models_after(applied).values():
                if not model._meta.auto_created:
                    editor.delete_model(model)
            MigrationRecorder(connection).migration_qs.filter(app__in=schema.APPS).delete()
    MigrationExecutor(connection).migrate(sorted(migrations))


def _empty_tables(migrations: Migrations) -> None:
    ours = [model for label, model in schema.models_after(migrations).items() if label != schema.SITE_KEY]
    # A session names its user by an id, which may now be somebody else's.
    tables = {Session._meta.db_table, *(model._meta.db_table for model in ours)}
    present = sorted(tables & set(connection.introspection.table_names()))
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), present))


def _load(archive: zipfile.ZipFile, migrations: Migrations, rows: dict[str, int]) -> None:
    models = schema.backed_up_models(migrations)
    for label, model in models.items():
        fields: dict[str, Any] = {field.attname: field for field in model._meta.concrete_fields}
        for field in fields.values():
            if isinstance(field, DateField | TimeField):
                field.auto_now = field.auto_now_add = False
        with archive.open(table_entry(label)) as lines:
            while batch := [_instance(model, fields, line) for line in islice(lines, BATCH)]:
                model._base_manager.bulk_create(batch)
        if model._base_manager.count() != rows[label]:
            raise ValueError(f"the table {label} is incomplete")
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)


def _instance(model: type[Model], fields: dict[str, Any], line: bytes) -> Model:
    row = json.loads(line)
    if not isinstance(row, dict):
        raise ValueError(f"a row of the table {model._meta.label_lower} is not a JSON object")
    return model(**{name: fields[name].to_python(value) for name, value in row.items()})
