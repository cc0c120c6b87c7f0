"""A small group, and its people's pages as a browser with no scripts sends them."""

import json

from django.test import Client
from django.urls import reverse

from tests.factories import AllocationFactory
from tests.pages import form_with

SURNAMES = ("Алова", "Белов", "Ветрова", "Громов", "Дёмина", "Ежов", "Жукова")


def group_of(count, first=None):
    """Allocations in list order, each with a variant of its own."""
    first = first or AllocationFactory()
    rest = [
        AllocationFactory(assignment=first.assignment, variant__tasks=first.variant.tasks) for _ in range(count - 1)
    ]
    for allocation, surname in zip([first, *rest], SURNAMES, strict=False):
        allocation.student.last_name = surname
        allocation.student.save()
    return [first, *rest]


def client_of(user):
    client = Client()
    client.force_login(user)
    return client


def set_teams(*teams, sharing="report", of=None):
    assignment = of or teams[0][0].assignment
    numbers = {f"team-{each.student_id}": number for number, team in enumerate(teams, 1) for each in team}
    address = reverse("teams:assignment", args=[assignment.pk])
    return client_of(assignment.teacher).post(address, numbers | {"sharing": sharing})


class Page:
    def __init__(self, allocation):
        self.client, self.address = client_of(allocation.student), reverse("submissions:work", args=[allocation.pk])
        self.show(self.client.get(self.address))

    def show(self, response):
        self.text = response.text
        self.form = form_with(response, "revision") if 'name="revision"' in self.text else None
        return response

    def __getitem__(self, key):
        return self.form[f"task0-{key}"]

    def type(self, **typed):
        self.form |= {key if key in self.form else f"task0-{key}": text for key, text in typed.items()}
        self.form["sequence"] = int(self.form["sequence"]) + 1
        return self

    def autosave(self):
        """Its answer is lost on the way, unless `take` is given it."""
        return self.client.post(f"{self.address}autosave/", self.form).json()

    def take(self, answer):
        self.form |= {name: text for name, _row, text in answer["arrived"]}
        self.form["base"] = json.dumps(answer["sent"] + answer["arrived"])

    def press(self, action, **more):
        return self.show(self.client.post(self.address, self.form | {"action": action} | more, follow=True))
