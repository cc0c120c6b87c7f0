import io

import openpyxl
import pytest
from django.test import Client
from django.urls import reverse

from rivetsite.submissions.grades.signals import grade_changed
from rivetsite.submissions.grades.standings import standing_of
from tests.pages import form_with
from tests.submissions.conftest import allocation, open_tab, renders, tab  # noqa: F401


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


class Book:
    """One lab's pages in a teacher's browser, without JavaScript."""

    def __init__(self, assignment, teacher=None):
        self.assignment, self.client = assignment, signed_in(teacher or assignment.teacher)
        self.address = reverse("grades:column", args=[assignment.pk])

    def open(self):
        return form_with(self.client.get(self.address), "comment")

    def enter(self, student, typed, form=None, field="grade", **more):
        return self.client.post(self.address, (form or self.open()) | {f"{field}-{student.pk}": typed} | more)

    def review(self, attempt, action="accept", **typed):
        address = reverse("submissions:review", args=[attempt.pk])
        return self.client.post(address, form_with(self.client.get(address), "revision") | {"action": action} | typed)

    def set_rules(self, **rules):
        address = reverse("grades:rules", args=[self.assignment.pk])
        assert self.client.post(address, form_with(self.client.get(address), "scale") | rules).status_code == 302

    def standing(self, student):
        self.assignment.refresh_from_db()
        standing = standing_of(self.assignment, student)
        return standing.stage, standing.grade and standing.grade.value

    def exported(self, student):
        """The student's row by column, with this lab's heading taken off."""
        content = self.client.get(reverse("submissions:gradebook_xlsx", args=[self.assignment.group_id])).content
        found, heading = {}, self.assignment.lab.heading
        for header, *rows in (list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(content))):
            names = [name.removeprefix(f"{heading}: ") for name in header]
            own = (dict(zip(names, row, strict=True)) for row in rows if row[0] == student.full_name)
            found |= next(row for row in own if row.get("работа", heading) == heading)
        return found

    def record(self):
        return self.client.get(reverse("submissions:grade_changes")).text


@pytest.fixture
def book(allocation):  # noqa: F811
    return Book(allocation.assignment)


@pytest.fixture
def signalled():
    students = []

    def receive(student, **_more):
        students.append(student)

    grade_changed.connect(receive)
    yield students
    grade_changed.disconnect(receive)
