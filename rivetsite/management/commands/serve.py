import os
import re
import socket
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser

from rivetsite import serving
from rivetsite.accounts import pulse
from rivetsite.checks import SERVING
from rivetsite.courses.models import Department
from rivetsite.keeping.schema import Unsuitable
from rivetsite.keeping.upgrade import upgrade

# Of Bootstrap's and htmx's many builds, pages link one each.
UNUSED_STATIC = ["bootstrap-*", "*.rtl.*", "bootstrap*.js*", "htm*x-4*", "ext"]


class Command(BaseCommand):
    help = "Runs the site: brings the database up to date, then starts the web server and the background workers."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        address = f"127.0.0.1:{os.environ.get('PORT') or 8000}"
        parser.add_argument("--bind", default=address, metavar="HOST:PORT", help="default: 127.0.0.1 and PORT or 8000")
        parser.add_argument("--workers", type=int, default=2, help="web and background processes each; default: 2")
        parser.add_argument("--no-worker", action="store_true", help="start no background worker")

    def handle(self, *args: Any, **options: Any) -> None:
        serving.keep_heap_small()
        bind = options["bind"]
        _try_address(bind)
        if options["workers"] < 1:
            raise CommandError("--workers must be 1 or more.")
        self.check(tags=[SERVING], include_deployment_checks=True)
        try:
            if saved := upgrade():
                self.stdout.write(f"The database is upgraded. Its earlier state is in {saved}")
        except Unsuitable as error:
            raise CommandError(error) from None
        if options["no_worker"]:
            pulse.expect_worker()
        else:
            pulse.beat()  # The first visitors wait for the worker, which is only seconds away.
        str(settings.SECRET_KEY)  # A shared key is fetched once, here, for all web workers.
        call_command("collectstatic", interactive=False, verbosity=0, ignore_patterns=UNUSED_STATIC)
        if settings.DEMO:
            call_command("demo", stdout=self.stdout)
        elif not Department.objects.exists():
            self.stdout.write("The site is empty. Make its department and admin with: rivetsite create_department")
        self.stdout.flush()

        def announce() -> None:
            self.stdout.write(f"\nRivetsite is at http://{bind}/ (Ctrl+C stops it)")
            self.stdout.flush()

        serving.serve(bind, options["workers"], background=not options["no_worker"], when_ready=announce)


def _try_address(bind: str) -> None:
    match = re.fullmatch(r"\[?(.+?)\]?:([0-9]{1,5})", bind)
    if not match or not 0 < int(match[2]) < 65536:
        raise CommandError(f"The address must be HOST:PORT with a port from 1 to 65535, not {bind!r}.")
    try:
        family = socket.AF_INET6 if ":" in match[1] else socket.AF_INET
        socket.create_server((match[1], int(match[2])), family=family).close()
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such host"
        raise CommandError(f"Cannot listen on {bind}: {cause}. Choose another with PORT or --bind.") from None
