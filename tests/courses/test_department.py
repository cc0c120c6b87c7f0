import io

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from rivetsite.accounts.codes import owner_of
from rivetsite.courses.models import Department, Group, Lab, Variant
from rivetsite.submissions.models import Draft
from tests.factories import AdminFactory, GroupFactory, VariantFactory
from tests.pages import form_with, pdf_text
from tests.submissions.factories import make_attempt


@pytest.fixture
def admin(client, group):
    admin = AdminFactory(department=group.department, language="en")
    client.force_login(admin)
    return admin


def remove(client, thing, **data):
    return client.post(reverse(f"courses:{type(thing).__name__.lower()}_archive", args=[thing.pk]), data, follow=True)


def test_the_first_run_command_makes_a_department_an_admin_and_nothing_else(db):
    printed, arguments = io.StringIO(), ["--name", "Кафедра механики", "--admin", "Громов Олег Ильич"]
    call_command("create_department", *arguments, stdout=printed)
    admin = owner_of(printed.getvalue().split()[-1])
    department = Department.objects.get()
    assert [member.user for member in department.memberships.all()] == [admin]
    assert admin.is_department_admin and not admin.is_demo and admin.username == "gromov.oi"
    assert department.labs.filter(owner=None).exists() and not department.groups.exists()
    with pytest.raises(CommandError, match="already exists"):
        call_command("create_department", *arguments)


def test_the_title_page_is_previewed_without_saving(client, admin):
    form = form_with(client.get(reverse("courses:department")), "city") | {"city": "<Томск>"}
    assert "&lt;Томск&gt;" in client.post(reverse("courses:title_page"), form).text
    assert "<Томск>" in pdf_text(client.post(reverse("courses:department"), form | {"pdf": ""}).content)
    assert not Department.objects.filter(city="<Томск>").exists()
    client.post(reverse("courses:department"), form | {"time_zone": "Asia/Tomsk"})
    assert Department.objects.get(city="<Томск>").time_zone == "Asia/Tomsk"


def test_a_teacher_added_twice_is_added_once_with_a_code(client, admin):
    form = {"last_name": "Новиков", "role": "teacher", "is_active": "on"}
    codes = {client.post(reverse("courses:teacher_new"), form, follow=True).context["code"] for _ in range(2)}
    assert [owner_of(code).username for code in codes] == ["novikov"]


def test_an_admin_cannot_demote_or_lock_out_themselves(client, admin):
    client.post(reverse("courses:teacher", args=[admin.pk]), {"last_name": "Громов", "role": "teacher"})
    admin.refresh_from_db()
    assert admin.is_active and admin.is_department_admin


def test_whatever_has_attempts_is_archived_and_can_be_restored(client, admin, work):
    attempt = make_attempt(work)
    for thing in (work.variant, work.assignment, work.assignment.lab, work.assignment.group):
        assert "Moved to the archive" in remove(client, thing).text
        thing.refresh_from_db()
        assert thing.archived
        assert client.get(reverse("submissions:review", args=[attempt.pk])).status_code == 200
        remove(client, thing, restore="")
        thing.refresh_from_db()
        assert not thing.archived


def test_a_draft_alone_saves_its_assignment_from_deletion(client, admin, work):
    Draft.objects.create(allocation=work)
    remove(client, work.assignment)
    assert Draft.objects.get().allocation.assignment.archived


def test_what_is_unused_is_deleted_on_the_record(client, admin, lab):
    variant, group = VariantFactory(lab=lab, number=77), GroupFactory(department=lab.department)
    remove(client, variant), remove(client, group)
    assert not Variant.objects.filter(pk=variant.pk).exists() and not Group.objects.filter(pk=group.pk).exists()
    journal = client.get(reverse("submissions:variant_changes")).text
    assert "Variant deleted" in journal and "Variant 77" in journal


def test_a_teachers_copy_of_a_bank_lab_is_their_own(client, lab, teacher):
    lab.questions.create(text="Почему?")
    page = client.post(reverse("courses:lab_copy", args=[lab.pk]), follow=True)
    copy = Lab.objects.get(owner=teacher)
    changes = {"title": "Моя", "questions-0-text": "Зачем?", "questions-1-text": "Как?", "questions-1-kind": "written"}
    client.post(reverse("courses:lab_edit", args=[copy.pk]), form_with(page, "title") | changes | {"problem0": ""})
    copy.refresh_from_db()
    assert (copy.title, copy.problems, copy.variants.get().owner) == ("Моя", ["truss-gusset"], teacher)
    assert list(copy.questions.values_list("text", "kind")) == [("Зачем?", "oral"), ("Как?", "written")]
    assert lab.questions.get().text == "Почему?"
