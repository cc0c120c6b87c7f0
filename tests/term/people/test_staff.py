from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from django.urls import reverse

from rivetsite.accounts import codes
from rivetsite.accounts.models import User
from rivetsite.courses.departments import found_department
from rivetsite.courses.models import Assignment, Department, Group, Lab, Variant
from tests.courses.handouts import hand_to, write
from tests.factories import PASSWORD, AllocationFactory, GroupFactory, LabFactory, TeacherFactory, VariantFactory
from tests.pages import form_with
from tests.term.people.conftest import Visitor, accept, send_report

HOME = "submissions:home"


@pytest.fixture
def materials(work, teacher):
    """The teacher's own handout, lab and variant, in use in the group, each with the page that changes it."""
    own = hand_to(work, teacher.user, handout := write(teacher.user))
    return {"editor:edit": handout, "courses:lab_edit": own.assignment.lab, "courses:variant_edit": own.variant}


def statuses(visitor, materials):
    return {visitor.open(page, thing).status_code for page, thing in materials.items()}


def test_a_co_teacher_can_do_what_the_teacher_can_until_taken_off(work, group, teacher, colleague, materials):
    attempt, private = send_report(work), LabFactory(department=group.department, owner=teacher.user)
    spare = VariantFactory(lab=work.assignment.lab, owner=teacher.user)
    assert statuses(colleague, materials) == {404}
    teacher.send("office:teachers", group, **form_with(teacher.open("courses:group", group), "add"))
    assert statuses(colleague, materials) == {200}
    assert statuses(colleague, {"submissions:review": attempt, "courses:variant_edit": spare}) == {200}
    assert statuses(colleague, {"courses:lab": private, "editor:edit": write(teacher.user)}) == {404}
    teacher.send("office:teachers", group, remove=colleague.user.pk)
    assert statuses(colleague, materials) == {404}


def test_a_group_keeps_a_teacher_and_takes_none_from_outside(work, group, teacher):
    assert "Add another teacher first" in teacher.send("office:teachers", group, remove=teacher.user.pk).text
    for outsider in (work.student, TeacherFactory(department=GroupFactory().department)):
        teacher.send("office:teachers", group, add=outsider.pk)
    assert list(group.teachers.all()) == [teacher.user]


def test_a_leaving_teachers_groups_and_materials_are_handed_over(work, group, teacher, colleague, admin, materials):
    accept(attempt := send_report(work))
    for owner in (teacher.user, colleague.user):
        VariantFactory(lab=work.assignment.lab, owner=owner, number=7)
    assert "Groups: 1, labs: 1, variants: 2, handouts: 1" in admin.open("office:hand_over", teacher.user).text
    admin.send("office:hand_over", teacher.user, successor=colleague.user.pk, disable="on")
    assert statuses(colleague, materials) == {200} and list(group.teachers.all()) == [colleague.user]
    assert {each.teacher for each in Assignment.objects.all()} == {colleague.user}
    assert [each.number for each in work.assignment.lab.variants.filter(owner=colleague.user)] == [7, 8]
    assert attempt.decisions.get().teacher == teacher.user and teacher.open(HOME).status_code == 302


def test_last_years_assignments_are_copied_with_dates_on_the_same_clock(group, teacher):
    berlin = ZoneInfo("Europe/Berlin")
    Department.objects.update(time_zone=berlin.key)
    Assignment.objects.update(deadline=datetime(2026, 3, 2, 23, 59, tzinfo=berlin), has_defence=True, checks_allowed=7)
    Group.objects.update(archived=True)
    new = GroupFactory(department=group.department, teachers=[teacher.user])
    form = form_with(teacher.open("office:copy_year", new), "days") | {"days": 182}
    assert "Assignments copied: 1" in teacher.send("office:copy_year", new, **form).text
    assert "already assigned: 1" in teacher.send("office:copy_year", new, **form | {"days": 1}).text
    copy = new.assignments.get()
    assert (copy.deadline, copy.opens_at) == (datetime(2026, 8, 31, 23, 59, tzinfo=berlin), None)
    assert (copy.has_defence, copy.checks_allowed, copy.allocations.count()) == (True, 7, 0)


def test_disabling_ends_sessions_and_codes_for_good_and_enabling_restores_the_password(work, admin, client):
    student, idle = work.student, Visitor(work.student)
    code = codes.codes_for([student])[student.pk]

    def signs_in():
        form = {"username": student.username, "password": PASSWORD}
        return client.post(reverse("accounts:login"), form).status_code == 302

    assert "The account is disabled." in admin.send("office:disable", student).text
    assert not signs_in() and codes.owner_of(code) is None
    admin.send("office:disable", student, enable="")
    assert signs_in() and codes.owner_of(code) is None and idle.open(HOME).status_code == 302


def test_an_admin_cannot_disable_or_erase_themselves(admin):
    assert {admin.send(page, admin.user).status_code for page in ("office:disable", "personal:erase")} == {404}


def test_a_new_admin_has_a_set_up_list_until_the_title_page_is_whole(db):
    department = found_department("Кафедра", User(username="head", last_name="Громов"))
    admin = Visitor(User.objects.get())
    assert "Name the university" in admin.open(HOME).text
    work = AllocationFactory(assignment__group__department=department)
    assert "Ask the department" in Visitor(work.assignment.teacher).open("courses:group", work.assignment.group).text
    form = form_with(admin.open("courses:department"), "university") | {"university": "ПТУ", "city": "Приреченск"}
    admin.post(reverse("courses:department"), form)
    assert "Setting up" not in admin.open(HOME).text


def test_a_dialog_says_whether_it_deletes_or_archives(work, admin):
    spare = VariantFactory(lab=work.assignment.lab)
    assert "for good?" in admin.open("courses:variant", spare).text
    assert "to the archive?" in admin.open("courses:variant", work.variant).text
    assert "for good?" in admin.open("courses:assignment", work.assignment).text
    send_report(work)
    assert "to the archive?" in admin.open("courses:assignment", work.assignment).text
    admin.send("courses:variant_archive", spare, archive="")
    assert Variant.objects.get(pk=spare.pk).archived and Lab.objects.exists()
