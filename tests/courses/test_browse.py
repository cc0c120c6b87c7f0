import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from tests.factories import (
    STANDARD_SPECIMEN,
    AllocationFactory,
    GroupFactory,
    LabFactory,
    StudentFactory,
    TeacherFactory,
    VariantFactory,
)


def test_the_key_is_worked_from_the_true_dimensions(client, work, teacher):
    # 500 kN over 2·12·π·20²/4 mm².
    assertContains(client.get(reverse("courses:variant", args=[work.variant_id])), "66.3")


def test_a_lab_lists_its_variants_with_their_verdicts(client, lab, teacher):
    VariantFactory(lab=lab, tasks=[STANDARD_SPECIMEN | {"n": "6", "gusset_width": "300"}])
    response = client.get(reverse("courses:lab", args=[lab.pk]))
    assertContains(response, "Every check holds", count=1)
    assertContains(response, "3 checks of 5 fail", count=1)


def test_a_variant_that_cannot_be_solved_says_why(client, lab, teacher):
    variant = VariantFactory(lab=lab, tasks=[STANDARD_SPECIMEN | {"d": "0"}])
    assertContains(client.get(reverse("courses:lab", args=[lab.pk])), "Values missing or in error")
    assertContains(client.get(reverse("courses:variant", args=[variant.pk])), "cannot be zero")


def test_lists_leave_out_what_belongs_to_a_colleague(client, lab, group, teacher):
    colleague = TeacherFactory(department=lab.department)
    GroupFactory(department=lab.department, teachers=[colleague])
    LabFactory(department=lab.department, owner=colleague)
    VariantFactory(lab=lab, owner=colleague, number=77)
    assert list(client.get(reverse("courses:groups")).context["page"]) == [group]
    assert [(each, each.variant_count) for each in client.get(reverse("courses:labs")).context["labs"]] == [(lab, 1)]
    assertNotContains(client.get(reverse("courses:lab", args=[lab.pk])), "Variant 77")


def test_a_teacher_sees_the_key_of_a_colleagues_variant_that_their_student_has(client, work, lab, teacher):
    work.variant = VariantFactory(lab=lab, owner=TeacherFactory(department=lab.department))
    work.save()
    assert client.get(reverse("courses:variant", args=[work.variant_id])).status_code == 200
    assert client.get(reverse("courses:variant_edit", args=[work.variant_id])).status_code == 404


def test_students_are_listed_with_yo_sorted_as_ye(work, group):
    for surname in ("Жуков", "Абрамова", "Егоров"):
        group.students.add(StudentFactory(last_name=surname))
    assert [each.last_name for each in group.students.all()] == ["Абрамова", "Егоров", "Ёлкин", "Жуков"]


@pytest.mark.parametrize("page", ["group", "assignment", "lab", "variant"])
def test_more_students_and_variants_take_no_more_queries(client, work, teacher, page):
    owner = work.assignment if page in ("group", "lab") else work
    url = reverse(f"courses:{page}", args=[getattr(owner, page).pk])

    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert client.get(url).status_code == 200
        return len(captured)

    before = queries()
    AllocationFactory.create_batch(3, assignment=work.assignment, variant__owner=teacher)
    AllocationFactory.create_batch(3, assignment=work.assignment, variant=work.variant)
    assert queries() == before
