import sys
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.urls import reverse
from django.utils import translation

from rivetsite.accounts.codes import codes_for
from rivetsite.accounts.models import User
from rivetsite.courses.departments import found_department
from rivetsite.courses.models import Department
from rivetsite.courses.rosters.names import is_name, split_name
from rivetsite.courses.sheets.reading import tidy


class Command(BaseCommand):
    help = "Creates a department with the ready labs and its admin, and prints the admin's one-time sign-in code."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--name", help="the department's name, as on the title page")
        parser.add_argument("--admin", metavar="FULL_NAME", help="the admin's surname, first name and patronymic")
        parser.add_argument("--username", default="", help="default: made from the admin's name")
        parser.add_argument("--email", default="")

    def handle(self, *args: Any, **options: Any) -> None:
        name = _given(options["name"], "--name", "Name of the department")
        full_name = _given(options["admin"], "--admin", "Admin's surname, first name and patronymic")
        if not is_name(full_name):
            raise CommandError(f"{full_name!r} does not look like a person's name.")
        if Department.objects.filter(name=name, is_demo=False).exists():
            raise CommandError(f"{name!r} already exists. To let its admin in again: changepassword USERNAME")
        last, first, middle = split_name(full_name)
        admin = User(
            last_name=last, first_name=first, middle_name=middle, username=options["username"], email=options["email"]
        )
        with translation.override("en"):
            try:
                Department(name=name).full_clean()
                admin.full_clean(exclude=["password", *([] if admin.username else ["username"])])
            except ValidationError as error:
                raise CommandError(" ".join(error.messages)) from None
        found_department(name, admin)
        self.stdout.write(f"The department is created. Its admin's user name is {admin.username}.")
        self.stdout.write(f"To set the password, open {settings.SITE_URL}{reverse('accounts:code')} and enter the code")
        self.stdout.write(codes_for([admin])[admin.pk])


def _given(value: str | None, flag: str, prompt: str) -> str:
    if text := tidy(value or (input(f"{prompt}: ") if sys.stdin.isatty() else "")):
        return text
    raise CommandError(f"{flag} is required.")
