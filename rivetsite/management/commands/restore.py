from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from rivetsite.keeping.restore import restore
from rivetsite.keeping.schema import Unsuitable
from rivetsite.keeping.summary import summary


class Command(BaseCommand):
    help = "Reads a backup into the configured database, SQLite or PostgreSQL. Stop the site first."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--replace", action="store_true", help="overwrite existing data, after backing it up")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            restored = restore(options["file"], replace=options["replace"])
        except Unsuitable as error:
            raise CommandError(error) from None
        except OSError as error:
            raise CommandError(f"Nothing was restored: {error}.") from None
        if restored.replaced:
            self.stdout.write(f"The earlier data is in {restored.replaced}")
        self.stdout.write(f"Restored {options['file']} ({summary(restored.rows)})")
