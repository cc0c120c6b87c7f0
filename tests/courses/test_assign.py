import pytest
from django.urls import reverse
from pytest_django.asserts import assertContains

from rivetsite.courses.assigning import assign_lab, give_variant
from rivetsite.submissions.drafts import Seen
from rivetsite.submissions.submitting import submit
from rivetsite.submissions.work import Work
from tests.courses.forms import settings_form
from tests.factories import (
    MEASURED,
    STANDARD_SPECIMEN,
    AdminFactory,
    GroupFactory,
    LabFactory,
    StudentFactory,
    TeacherFactory,
    VariantFactory,
)


@pytest.fixture
def newcomer(group):
    student = StudentFactory(department=group.department, last_name="Яшина")
    group.students.add(student)
    return student


@pytest.fixture
def save_table(client, work, teacher):
    def save(*rows):
        data = {}
        for student, seen, chosen in rows:
            data |= {f"seen-{student.pk}": seen.pk if seen else "", f"variant-{student.pk}": chosen.pk}
        return client.post(reverse("courses:assignment", args=[work.assignment_id]), data, follow=True)

    return save


def variants_held(work):
    return {each.student: each.variant for each in work.assignment.allocations.all()}


def test_a_lab_assigned_twice_is_assigned_once_in_the_chosen_language(client, group, teacher):
    lab = LabFactory(department=group.department)
    for _ in range(2):
        response = client.post(reverse("courses:group", args=[group.pk]), {"lab": lab.pk, "language": "en"})
        assert response.status_code == 302
    assert list(lab.assignments.values_list("group", "teacher", "language")) == [(group.pk, teacher.pk, "en")]


def test_another_departments_lab_cannot_be_assigned(client, group, teacher):
    lab = LabFactory()
    response = client.post(reverse("courses:group", args=[group.pk]), {"lab": lab.pk, "language": "ru"})
    assert "lab" in response.context["form"].errors
    assert not lab.assignments.exists()


def test_the_groups_teacher_is_named_when_the_admin_assigns(group, teacher):
    assignment, _ = assign_lab(
        AdminFactory(department=group.department), LabFactory(department=group.department), group
    )
    assert assignment.teacher == teacher


@pytest.mark.parametrize(("posted", "saved"), [("en", "en"), ("xx", "ru")])
def test_the_language_changes_only_to_a_known_one(client, work, teacher, posted, saved):
    client.post(
        reverse("courses:assignment_settings", args=[work.assignment_id]), settings_form(teacher, language=posted)
    )
    work.assignment.refresh_from_db()
    assert work.assignment.language == saved


def test_the_table_gives_and_changes_variants_keeping_the_piece_of_work(save_table, work, lab, newcomer):
    second = VariantFactory(lab=lab)
    save_table((work.student, work.variant, second), (newcomer, None, work.variant))
    assert variants_held(work) == {work.student: second, newcomer: work.variant}
    assert work.student.allocations.get().pk == work.pk


def test_an_untouched_row_of_a_stale_table_undoes_nothing(save_table, work, lab):
    second = VariantFactory(lab=lab)
    give_variant(work.assignment.teacher, work.assignment, work.student, second)
    assertContains(save_table((work.student, work.variant, work.variant)), "The variants are saved.")
    assert variants_held(work) == {work.student: second}


def test_a_row_changed_meanwhile_is_kept_and_reported(save_table, work, lab, newcomer):
    second, third = VariantFactory.create_batch(2, lab=lab)
    give_variant(work.assignment.teacher, work.assignment, work.student, second)
    response = save_table((work.student, work.variant, third), (newcomer, None, third))
    assertContains(response, "they keep it: Ёлкин Пётр Иванович.")
    assert variants_held(work) == {work.student: second, newcomer: third}


def test_only_the_labs_variants_that_the_teacher_sees_can_be_given(save_table, work, lab):
    of_another_lab = VariantFactory(lab__department=lab.department)
    of_a_colleague = VariantFactory(lab=lab, owner=TeacherFactory(department=lab.department))
    for variant in (of_another_lab, of_a_colleague, VariantFactory(lab=lab, archived=True)):
        assertContains(save_table((work.student, work.variant, variant)), "no longer available")
    assert variants_held(work) == {work.student: work.variant}


def test_giving_from_the_variants_page_assigns_the_lab_if_need_be(client, group, teacher, newcomer):
    variant = VariantFactory(lab__department=group.department)
    for _ in range(2):
        client.post(reverse("courses:variant", args=[variant.pk]), {"student": f"{group.pk}:{newcomer.pk}"})
    given = newcomer.allocations.get()
    assert (given.variant, given.assignment.group, given.assignment.lab) == (variant, group, variant.lab)


def test_a_student_of_another_teachers_group_cannot_be_given_a_variant(client, work, group, teacher):
    stranger = StudentFactory(department=group.department)
    other_group = GroupFactory(department=group.department, students=[stranger])
    for claimed in (group, other_group):
        client.post(reverse("courses:variant", args=[work.variant_id]), {"student": f"{claimed.pk}:{stranger.pk}"})
    assert not stranger.allocations.exists()


def test_changing_a_students_variant_leaves_their_attempt_as_it_was(save_table, work, lab):
    filled_in = Work(work, [MEASURED])
    submit(filled_in, Seen(attempt=1, given=filled_in.given_digest, revision=0, writer=""))
    before = work.attempts.values().get()
    other = VariantFactory(lab=lab, tasks=[STANDARD_SPECIMEN | {"force": "610"}])
    save_table((work.student, work.variant, other))
    assert variants_held(work) == {work.student: other}
    assert work.attempts.values().get() == before
