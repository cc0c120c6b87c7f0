from importlib.util import find_spec
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection


class Command(BaseCommand):
    help = "Runs a benchmark on a database of its own. The last line is the headline ratio."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", choices=["render", "load", "failover", "lists"])
        parser.add_argument("--rounds", type=int, default=15, help="render, lists: timed repeats of each job")
        parser.add_argument("--renders", type=int, default=500, help="render: how many to watch the memory over")
        parser.add_argument("--students", type=int, default=300, help="load, failover: how many come")
        parser.add_argument(
            "--seconds", type=int, default=300, help="load, failover: in which they all come and submit"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        if missing := [name for name in ("locust", "playwright", "psutil") if not find_spec(name)]:
            raise CommandError(f"The benchmarks need more packages: pip install {' '.join(missing)}")
        for name in ("rounds", "renders", "students", "seconds"):
            if not 1 <= options[name] <= 5000:
                raise CommandError(f"--{name} must be from 1 to 5000.")
        from rivetsite.benchmarks import failover, lists, load, render

        if options["name"] == "render":
            lines = render.run(options["rounds"], options["renders"])
        elif options["name"] == "load":
            lines = load.run(options["students"], options["seconds"])
        elif options["name"] == "failover":
            if connection.vendor != "postgresql":
                raise CommandError("Two servers need PostgreSQL: set DATABASE_URL.")
            lines = failover.run(options["students"], options["seconds"])
        else:
            lines = lists.run(options["rounds"])
        for line in lines:
            self.stdout.write(line)
            self.stdout.flush()
