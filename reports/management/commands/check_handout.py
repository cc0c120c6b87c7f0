import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation
from django.utils.translation import gettext as _

from calculations.batch import Outcome
from calculations.blocks import Picture
from calculations.decoding import decode_text
from calculations.handouts import Fault, check_handout, language_of
from calculations.handouts.faults import MAX_BYTES, too_large
from calculations.worksheet import Worksheet
from reports.document import Task
from reports.management.files import read_file, write_report
from reports.pictures import MAX_MEGABYTES, PictureError, prepare_picture

# UTF-32 takes four bytes for each letter.
MOST_READ = 4 * MAX_BYTES + 4
_DOCUMENTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF", b"{\\rtf")


class Command(BaseCommand):
    help = "Prints each error of a handout as FILE:LINE: message. If there is none, solves its sample values."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", help="the handout's text, or - for standard input")
        parser.add_argument("--pdf", metavar="OUT", type=Path, help="write the report of the sample values")
        parser.add_argument(
            "--language", choices=[code for code, _name in settings.LANGUAGES], help="default: the handout's own"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        self.name = options["file"]
        with translation.override(options["language"] or settings.LANGUAGE_CODE):
            text = self._text()
        language = options["language"] or language_of(text)
        with translation.override(language):
            findings = check_handout(text)
            for line, message in findings.warnings:
                self._warn(f"{self.name}:{line}", message)
            if findings.errors:
                raise self._refusal(findings.errors)
            if findings.sample:
                self.stdout.write(json.dumps(Outcome(findings.sample).to_json(), ensure_ascii=False, indent=2))
            if options["pdf"]:
                if not findings.sample:
                    raise CommandError(_("No PDF is written, as some inputs have no sample value."))
                pictures = self._pictures(findings.sample)
                task = replace(Task.of(findings.sample), pictures={name: name for name in pictures})
                write_report((task,), language, options["pdf"], pictures)

    def _text(self) -> str:
        data = read_file(self.name, MOST_READ + 1)
        if len(data) > MOST_READ:
            raise self._refusal([too_large()])
        if data.startswith(_DOCUMENTS):
            raise self._refusal([Fault(1, _("This is a Word or PDF file. Save the handout as plain text."))])
        try:
            return decode_text(data)
        except UnicodeDecodeError:
            raise self._refusal([Fault(1, _("The file is not text in UTF-8, UTF-16 or Windows-1251."))]) from None

    def _refusal(self, errors: list[Fault]) -> CommandError:
        for line, message in errors:
            self.stdout.write(f"{self.name}:{line}: {message}")
        return CommandError(_("Errors: %(count)s") % {"count": len(errors)})

    def _warn(self, place: str, message: str) -> None:
        self.stderr.write(_("Warning (%(place)s). %(message)s") % {"place": place, "message": message}, str)

    def _pictures(self, sheet: Worksheet) -> dict[str, bytes]:
        """Those in the handout's own folder or under it."""
        folder, found = Path(self.name).resolve().parent, {}
        for name in (block.key for block in sheet.blocks if isinstance(block, Picture) and not block.is_photo):
            try:
                path = (folder / name).resolve()
                if path.is_relative_to(folder) and path.is_file():
                    found[name] = prepare_picture(read_file(str(path), MAX_MEGABYTES * 2**20 + 1))
            except (PictureError, OSError) as error:
                self._warn(name, str(error))
        return found
