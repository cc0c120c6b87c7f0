"""What a later release may do to a built-in problem, and what people then see of an attempt."""

import re
from dataclasses import replace

from django.test import Client
from django.urls import reverse

from calculations.problems import all_problems
from calculations.units import MEGAPASCAL

NEW_SENTENCE = "A sentence of the later version."


def narrow_a_range(problem):
    return replace(problem, inputs=tuple(replace(i, high=19) if i.key == "d" else i for i in problem.inputs))


def change_a_formula(problem):
    def build(sheet):
        step = sheet.step
        sheet.step = lambda key, label, symbol, formula, unit: step(
            key, label, symbol, formula * 1.1 if unit is MEGAPASCAL else formula, unit
        )
        problem.build(sheet)

    return replace(problem, build=build)


def change_a_sentence(problem):
    def build(sheet):
        problem.build(sheet)
        sheet.conclusion = [NEW_SENTENCE]

    return replace(problem, build=build, version=problem.version + 1)


def remove(problem):
    return None


CHANGES = (narrow_a_range, change_a_formula, change_a_sentence, remove)


def release(monkeypatch, change):
    """Only the main lab's problem has the diameter that is narrowed, but the other changes reach every problem."""
    later = tuple(filter(None, map(change, all_problems())))
    monkeypatch.setattr("calculations.problems.all_problems", lambda: later)


def client_of(user, language="ru"):
    client = Client(headers={"Accept-Language": language})
    client.cookies["django_language"] = language
    client.force_login(user)
    return client


def pages_of(attempt, language="ru"):
    student, teacher = (
        client_of(user, language) for user in (attempt.allocation.student, attempt.allocation.assignment.teacher)
    )
    responses = {
        "work": student.get(reverse("submissions:work", args=[attempt.allocation_id])),
        "review": teacher.get(reverse("submissions:review", args=[attempt.pk])),
        "verify": teacher.get(reverse("submissions:verify", args=[attempt.token])),
    }
    assert {response.status_code for response in responses.values()} == {200}
    # The CSRF token varies, and so does the offer to withdraw: a work that cannot be sent again has none.
    varying = re.compile(r'"\w{64}"|\s*<(details|p) class="recall .*?</\1>\s*', re.DOTALL)
    return {name: varying.sub("", each.text.partition("<main")[2]) for name, each in responses.items()}


def failing_lists(assignment):
    names = ("assignment", "assignment_zip", "mistakes", "moodle")
    addresses = [
        *(reverse(f"submissions:{name}") for name in ("home", "grade_changes", "variant_changes")),
        *(reverse(f"submissions:{name}", args=[assignment.pk]) for name in names),
        *(
            reverse(f"submissions:{n}", args=[assignment.group_id])
            for n in ("gradebook", "gradebook_xlsx", "group_zip")
        ),
    ]
    teacher, student = client_of(assignment.teacher), client_of(assignment.allocations.first().student)
    teacher.raise_request_exception = student.raise_request_exception = False
    responses = {address: teacher.get(address) for address in addresses} | {"student's home": student.get("/")}
    return [address for address, each in responses.items() if each.status_code != 200 or not each.getvalue()]
