from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection
from django.utils import translation

from rivetsite.accounts.backends import stored_name
from rivetsite.accounts.models import User
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.pdfs import RenderFailed, pdf_of
from rivetsite.submissions.personal.erasing import NotErased, erase
from rivetsite.submissions.worked import worked_pdf_of


class Command(BaseCommand):
    help = "Erases a person for good: the account, a student's own work, and the name in what others keep."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", metavar="USERNAME")
        parser.add_argument("--yes", action="store_true", help="erase; without it, only say who this is")

    def handle(self, *args: Any, **options: Any) -> None:
        person = User.objects.filter(username=stored_name(options["username"]), is_erased=False).first()
        if person is None:
            raise CommandError(f"Nobody has the user name {options['username']}.")
        if not options["yes"]:
            raise CommandError(f"This is {person} ({person.role}). Erasing cannot be undone; add --yes to go on.")
        try:
            with translation.override("en"):
                reprints = erase(person)
        except NotErased as error:
            raise CommandError(error) from None
        self.stdout.write(f"Erased. Reports of others to print again: {len(reprints)}.")
        for pk in reprints:
            self._print(Attempt.objects.get(pk=pk))
        _wipe_free_pages()
        self.stdout.write("Done. Older backups still hold the name.")

    def _print(self, attempt: Attempt) -> None:
        try:
            pdf_of(attempt)
            if attempt.shows_working:
                worked_pdf_of(attempt)
        except RenderFailed:
            self.stderr.write(f"Report {attempt.pk} could not be printed. The site will try again.")


def _wipe_free_pages() -> None:
    """SQLite keeps old rows in its log, and in the unused pages of its file."""
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        with connection.cursor() as cursor:
            cursor.execute("VACUUM")
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
