from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from rivetsite.accounts.models import User
from rivetsite.courses import demo
from rivetsite.courses.models import Department

ROLES = {"student": "Student", "teacher": "Teacher", "admin": "Department admin"}


class Command(BaseCommand):
    help = "Creates a demo department, unless there is one, and prints how to sign in as each role."

    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.DEMO:
            raise CommandError("Demo accounts have a public password, so they are made only with RIVETSITE_DEMO=1.")
        if Department.objects.filter(is_demo=False).exists():
            self.stdout.write("This site has a real department, so no demo data was added.")
            return
        if not Department.objects.exists():
            if taken := User.objects.filter(username__in=demo.USERNAMES).values_list("username", flat=True):
                raise CommandError(f"The demo needs usernames that are taken: {', '.join(taken)}.")
            demo.create_demo()
        self.stdout.write("Sign in to the demo department:")
        for username, role in ROLES.items():
            user = User.objects.filter(username=username, is_demo=True).first()
            if user:
                password = demo.PASSWORD if user.check_password(demo.PASSWORD) else "(changed on the site)"
                self.stdout.write(f"  {role:<17} username: {username:<8} password: {password}")
        self.stdout.write(f"  More students: {demo.STUDENTS[1][0]} to {demo.STUDENTS[-1][0]}, with the same password.")
