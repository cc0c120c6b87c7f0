from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError

from rivetsite.accounts.upkeep import note_backup
from rivetsite.keeping.backup import new_path, write_backup
from rivetsite.keeping.schema import Unsuitable
from rivetsite.keeping.summary import summary


class Command(BaseCommand):
    help = "Writes all the site's data, PDFs included, to one file. The site may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        where = "a new file, or a folder to put a dated one in; default: backups in the data folder"
        parser.add_argument("path", nargs="?", type=Path, help=where)

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["path"]
        try:
            if path is None or path.is_dir():
                path = new_path("rivetsite", path)
            elif path.exists() and path.stat().st_size:
                raise CommandError(f"{path} exists already. Name a new file, or a folder.")
            rows = write_backup(path)
        except OSError as error:
            raise CommandError(f"Cannot write {path or 'the backup'}: {error.strerror}.") from None
        except Unsuitable as error:
            raise CommandError(error) from None
        self.stdout.write(f"Backed up to {path} ({summary(rows)})")
        try:
            note_backup()
        except DatabaseError as error:
            # Just before an upgrade the table may not be there yet.
            self.stderr.write(f"The backup is whole, but admins will not see its time: {error}")
