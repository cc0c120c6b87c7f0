import html
import re

import pytest
from django.test import Client
from django.urls import reverse

from rivetsite.courses.forms.variants import GeneratorForm
from rivetsite.courses.models import Piece
from tests.factories import MEASURED, AssignmentFactory, StudentFactory
from tests.submissions.conftest import Tab


def text_of(response):
    return " ".join(
        html.unescape(re.sub(r"<[^>]+>", " ", re.sub(r"<svg.*?</svg>", "", response.text, flags=re.S))).split()
    )


def fields(values):
    return {f"task0-{key}": value for key, value in values.items()}


class Term:
    """A teacher's and the students' way through the pages of one assignment, in English."""

    def __init__(self, students, **options):
        self.assignment = AssignmentFactory(language="en", **options)
        self.lab, group = self.assignment.lab, self.assignment.group
        group.students.add(*StudentFactory.create_batch(students, department=group.department, language="en"))
        self.assignment.teacher.language = "en"
        self.assignment.teacher.save()
        self.teacher = Client()
        self.teacher.force_login(self.assignment.teacher)
        self.generator = reverse("courses:assignment_generate", args=[self.assignment.pk])

    def add(self, number, sizes):
        page = self.teacher.post(reverse("inventory:shelf", args=[self.lab.pk]), {"number": number} | fields(sizes))
        assert page.status_code == 302, text_of(page)
        return Piece.objects.get(number=number)

    def correct(self, piece, sizes, **more):
        form = {"number": piece.number, "revision": Piece.objects.get(pk=piece.pk).revision} | fields(sizes) | more
        return self.teacher.post(reverse("inventory:piece", args=[self.lab.pk, piece.pk]), form, follow=True)

    def preview(self, **changes):
        form: GeneratorForm = self.teacher.get(self.generator).context["form"]
        offered = {field.name: field.value() for field in form if field.value() is not None}
        return self.teacher.post(self.generator, offered | changes)

    def generate(self, hand_out="list", **changes):
        page = self.preview(**changes)
        assert page.context["rows"], page.context["form"].errors
        self.teacher.post(self.generator, {"batch": page.context["batch"], "hand_out": hand_out})
        self.assignment.refresh_from_db()
        return list(self.assignment.allocations.order_by("variant__number"))

    def submit(self, allocation, sizes=MEASURED):
        tab = Tab(allocation)
        page = tab.client.post(tab.address, tab.hidden | fields(sizes) | {"action": "submit"}, follow=True)
        assert allocation.attempts.exists(), text_of(page)
        return allocation.attempts.first()

    def work_page(self, allocation):
        tab = Tab(allocation)
        return text_of(tab.client.get(tab.address))

    def queue(self, **query):
        return self.teacher.get(reverse("submissions:home"), query)

    def review(self, attempt):
        return text_of(self.teacher.get(reverse("submissions:review", args=[attempt.pk])))

    def accept_in_bulk(self, attempts):
        listed = [f"{each.pk}:0" for each in attempts]
        self.teacher.post(reverse("submissions:accept_clean"), {"attempt": listed, "grade": "5"})
        return [type(each).objects.get(pk=each.pk).state for each in attempts]


@pytest.fixture
def term(db):
    return Term
