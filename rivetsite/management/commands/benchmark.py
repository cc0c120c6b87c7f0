from typing import Any

from django.core.management.base import BaseCommand, CommandParser


class Command(BaseCommand):
    help = "Runs a benchmark on a database of its own. The last line is the headline ratio."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", choices=["render"])
        parser.add_argument("--rounds", type=int, default=15, help="timed repeats of each job")

    def handle(self, *args: Any, **options: Any) -> None:
        from rivetsite.benchmarks import render

        for line in render.run(max(1, options["rounds"])):
            self.stdout.write(line)
