import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from rivetsite.courses.assigning import give_variant
from rivetsite.submissions import reviewing
from tests.factories import AllocationFactory, StudentFactory, VariantFactory
from tests.submissions.factories import make_attempt

PAGES = {
    None: "submissions:home submissions:grade_changes submissions:variant_changes "
    "courses:groups courses:labs courses:search",
    "group": "courses:group submissions:gradebook submissions:gradebook_xlsx",
    "assignment": "courses:assignment courses:extension submissions:assignment submissions:moodle",
    "lab": "courses:lab courses:grid",
}


@pytest.mark.django_db
def test_list_pages_take_the_same_queries_for_30_students_as_for_300(client):
    assignment = AllocationFactory().assignment
    teacher, group = assignment.teacher, assignment.group
    arguments = {None: [], "group": [group.pk], "assignment": [assignment.pk], "lab": [assignment.lab_id]}
    client.force_login(teacher)

    def queries_with(students):
        for number in range(group.students.count(), students):
            if number % 10 in (0, 1):
                variant = VariantFactory(lab=assignment.lab, owner=teacher)
            student = StudentFactory(department=group.department)
            group.students.add(student)
            allocation = give_variant(teacher, assignment, student, variant)
            if number % 3 and (attempt := make_attempt(allocation)) and number % 2:
                reviewing.accept(attempt, teacher, "5")
        counts = {}
        for name, kind in ((name, kind) for kind, names in PAGES.items() for name in names.split()):
            with CaptureQueriesContext(connection) as queries:
                assert client.get(reverse(name, args=arguments[kind]), {"q": "ёлкин"}).status_code == 200
            counts[name] = len(queries)
        return counts

    assert queries_with(30) == queries_with(300)
