from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser


class Command(BaseCommand):
    help = "Prints the strings that lack Russian as catalogue entries, and the faults in the catalogues."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("paths", nargs="*", type=Path, help="files or folders to look in (default: all)")

    def handle(self, *args: Any, **options: Any) -> None:
        # Babel is a development dependency, and `manage.py help` imports every command.
        from rivetsite.translation_audit import catalogue_faults, untranslated

        findings = [message.as_entry() for message in untranslated(options["paths"])]
        findings += [f"# {fault}" for fault in catalogue_faults()]
        if findings:
            self.stdout.write("\n".join(findings))
            raise CommandError(f"{len(findings)} to mend")
