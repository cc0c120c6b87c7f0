import json
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import translation
from django.utils.translation import gettext as _

from calculations.batch import MOST_BYTES, MOST_PRINTED, BatchError, parse_batch, solve_item
from calculations.handouts import language_of
from reports.document import Task
from reports.management.files import read_file, write_report


class Command(BaseCommand):
    help = 'Solves {"problem" or "handout", "inputs"}, or a list of them, and prints the results and checks as JSON.'
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", help="a JSON file, or - for standard input")
        parser.add_argument("--pdf", metavar="OUT", type=Path, help="write the report of the items as one work")
        parser.add_argument("--language", choices=[code for code, _name in settings.LANGUAGES], default="ru")

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["language"]):
            try:
                batch = parse_batch(read_file(options["file"], MOST_BYTES + 1))
                if options["pdf"] and isinstance(batch, list) and len(batch) > MOST_PRINTED:
                    raise BatchError(_("One report takes at most %(most)s items.") % {"most": MOST_PRINTED})
            except BatchError as error:
                self._print({"errors": {"file": str(error)}})
                raise CommandError(error) from None
            outcomes = [solve_item(item) for item in (batch if isinstance(batch, list) else [batch])]
        answers = [outcome.to_json() for outcome in outcomes]
        self._print(answers if isinstance(batch, list) else answers[0])
        tasks = tuple(Task.of(outcome.sheet) for outcome in outcomes if outcome.sheet)
        if failed := len(outcomes) - len(tasks):
            skipped = "; no PDF was written" if options["pdf"] else ""
            raise CommandError(f"{failed} of {len(outcomes)} items have errors{skipped}")
        if options["pdf"]:
            for language in {language_of(task.handout) for task in tasks if task.handout} - {options["language"]}:
                self.stderr.write(
                    f"A handout is in another language than the report. Add --language {language} to match it."
                )
            if not tasks:
                raise CommandError("The list is empty, so there is no report to write")
            write_report(tasks, options["language"], options["pdf"])

    def _print(self, answer: object) -> None:
        self.stdout.write(json.dumps(answer, ensure_ascii=False, indent=2))
