"""Founding a department and adding its staff."""

from django.db import transaction

from rivetsite.accounts.models import User
from rivetsite.accounts.usernames import free_usernames
from rivetsite.courses.models import Department
from rivetsite.courses.ready_labs import stock_bank


@transaction.atomic
def add_staff(department: Department, person: User) -> User:
    """They set their own password with a sign-in code."""
    person.username = person.username or next(free_usernames([person]))
    person.is_demo = department.is_demo
    person.set_unusable_password()
    person.save()
    department.memberships.create(user=person)
    return person


@transaction.atomic
def found_department(name: str, admin: User) -> Department:
    department = Department.objects.create(name=name)
    admin.role = User.Role.ADMIN
    add_staff(department, admin)
    stock_bank(department)
    return department
