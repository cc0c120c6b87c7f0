import json
import sys
from contextlib import nullcontext
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.access import groups_for
from rivetsite.courses.rosters.importing import import_people
from rivetsite.courses.rosters.order import Order
from rivetsite.courses.rosters.people import Line, read_roster
from rivetsite.courses.rosters.source import source_of_bytes
from rivetsite.courses.sheets.code_pages import CODE_PAGES
from rivetsite.courses.sheets.reading import SheetError, read_bytes

JSON_KEYS = ("last_name", "first_name", "middle_name", "group", "email")


class Command(BaseCommand):
    help = "Reads a roster (CSV, XLSX, XLS, ODS or text) as the site does, and adds its students."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", help="the roster, or - for standard input")
        parser.add_argument("--dry-run", action="store_true", help="only read the file; needs no database")
        parser.add_argument("--json", action="store_true", help="print the people as JSON")
        parser.add_argument("--as", dest="user", metavar="USERNAME", help="the teacher or admin who imports")
        parser.add_argument("--group", help="an existing group, for rows that name none")
        parser.add_argument("--name-order", choices=Order.values, help="default: as the names show")
        parser.add_argument("--encoding", choices=list(CODE_PAGES), help="the code page of a file that is not Unicode")
        parser.add_argument("--language", choices=[code for code, _name in settings.LANGUAGES], default="ru")

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["language"]):
            lines = self._read(options["file"], options["encoding"] or "", options["name_order"])
            if not options["dry_run"]:
                _import(lines, options["user"], options["group"])
            for line in lines:
                for message in line.errors + line.notes:
                    self.stderr.write(_("Row %(row)s: %(message)s") % {"row": line.place, "message": message})
            if any(line.errors for line in lines):
                raise CommandError(_("Nothing was imported. Correct the rows above."))
        people = [{key: asdict(line.person)[key] for key in JSON_KEYS} for line in lines if line.person]
        table = "\n".join("\t".join(person.values()) for person in people)
        self.stdout.write(json.dumps(people, ensure_ascii=False, indent=2) if options["json"] else table)

    def _read(self, name: str, code_page: str, order: str | None) -> list[Line]:
        try:
            with nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb") as file:
                source = source_of_bytes(read_bytes(file), code_page)
            roster = read_roster(source.parts, Order(order) if order else None)
        except OSError as error:
            raise CommandError(f"Cannot read {name}: {error.strerror}") from None
        except SheetError as error:
            raise CommandError(error) from None
        for note, option in ((source.code_page_note, "--encoding"), (roster.order_note, "--name-order")):
            if note:
                self.stderr.write(note + " " + _("%s changes that.") % option)
        if source.unread_note:
            self.stderr.write(source.unread_note)
        if not any(line.person for line in roster.lines):
            raise CommandError(_("No people were found in the table."))
        return roster.lines


def _import(lines: list[Line], username: str | None, group_name: str | None) -> None:
    user = User.objects.filter(username=username, membership__isnull=False).first()
    if not (user and user.can_teach):
        raise CommandError("Name a teacher or a department admin with --as USERNAME, or add --dry-run.")
    group = groups_for(user).filter(name=group_name, archived=False).first()
    if group_name and not group:
        raise CommandError(f"{username} has no group called {group_name}.")
    import_people(user, group, lines)
