import os
import signal
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from rivetsite import background
from rivetsite.lti.outbox.sending import send_due


class Command(BaseCommand):
    help = "Renders PDFs, sends letters and grades. `serve` starts one; more can run elsewhere with PostgreSQL."
    requires_system_checks = []  # They would load every view.

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--once", action="store_true", help="do what is waiting, then stop")
        parser.add_argument("--parent", type=int, metavar="PID", help="stop when this parent process is gone")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["once"]:
            while background.do_one_job():
                pass
            send_due()
            return
        # Nothing needs finishing, so Ctrl+C may end it on the spot.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        background.work(while_=lambda: options["parent"] in (None, os.getppid()))
