import io

import pytest
from django.core.management import call_command
from django.urls import reverse

from rivetsite.accounts.models import User
from rivetsite.courses.models import Group
from tests.courses.test_read_roster import SAMPLES
from tests.factories import GroupFactory, StudentFactory
from tests.pages import form_with


@pytest.fixture
def empty(teacher):
    return GroupFactory(department=teacher.membership.department, teachers=[teacher], name="МС-1")


@pytest.fixture
def bring(client, empty):
    """Previews a pasted list, then confirms it with any changes to the preview's form."""
    address = reverse("courses:roster", args=[empty.pk])

    def bring(text, **changes):
        before = User.objects.count()
        form = form_with(client.post(address, {"text": text}), "table")
        assert User.objects.count() == before
        return client.post(address, form | {"action": "import"} | changes, follow=True)

    return bring


def full_names(group):
    return [student.full_name for student in group.students.all()]


def test_importing_again_adds_nobody_and_namesakes_stay_two(bring, empty):
    for _ in range(2):
        response = bring("Ёлкин Пётр Ильич\nКим Дарья\nКим Дарья")
    assert "Students added: 0. Already in their group: 3." in response.text
    assert [student.username for student in empty.students.all()] == ["elkin.pi", "kim.d", "kim.d2"]
    assert all(
        student.awaits_code and student.membership.department == empty.department for student in empty.students.all()
    )


def test_a_fuller_list_completes_the_same_people(bring, empty):
    bring("Елкин П.")
    bring("ФИО;Почта\nЁлкин Пётр Ильич;e@example.org\nЁлкин Павел;")
    assert full_names(empty) == ["Ёлкин Павел", "Елкин Пётр Ильич"]
    assert empty.students.last().email == "e@example.org"


def test_one_bad_row_stops_all_until_it_is_left_out(bring, empty):
    text = "ФИО;Почта\nКим Дарья;kim@\nЛи Ян;"
    assert "“kim@” is not an e-mail address" in bring(text).text
    assert full_names(empty) == []
    bring(text, leave_out="2")
    assert full_names(empty) == ["Ли Ян"]


def test_remapped_columns_are_shown_before_they_are_imported(client, bring, empty):
    response = bring("Ян;Ли", column0="first_name", column1="last_name", first_row="1", shown="")
    assert full_names(empty) == []
    client.post(reverse("courses:roster", args=[empty.pk]), form_with(response, "table") | {"action": "import"})
    assert full_names(empty) == ["Ли Ян"]


def test_a_list_of_several_groups_is_sorted_into_them_but_never_into_a_colleagues(bring, empty, teacher):
    GroupFactory(department=empty.department, name="Чужая")
    assert "another teacher" in bring("ФИО;Группа\nКим Дарья;мс-1\nЛи Ян;Чужая").text
    bring("ФИО;Группа\nКим Дарья;мс-1\nЛи Ян;МС-2")
    assert (full_names(empty), full_names(teacher.taught_groups.get(name="МС-2"))) == (["Ким Дарья"], ["Ли Ян"])


def test_a_list_of_one_group_goes_to_the_group_it_was_opened_from(bring, empty):
    bring("ФИО;Группа\nКим Дарья;25МС-1")
    assert full_names(empty) == ["Ким Дарья"] and not Group.objects.filter(name="25МС-1").exists()


def test_an_address_finds_a_student_only_under_their_name_and_in_their_department(bring, empty):
    known = StudentFactory(department=empty.department, email="e@example.org")
    foreign = StudentFactory(department=GroupFactory().department, email="f@example.org", last_name="Ли")
    assert "Another student" in bring("ФИО;Почта\nКим Дарья;e@example.org").text
    bring("ФИО;Почта\nЁлкин Пётр;e@example.org\nЛи Пётр;f@example.org")
    assert known in empty.students.all() and foreign not in empty.students.all() and empty.students.count() == 2


def test_the_command_imports_as_the_site_does(teacher):
    for _ in range(2):
        call_command("import_roster", SAMPLES / "excel-cp1251.csv", "--as", teacher.username, stdout=io.StringIO())
    assert teacher.taught_groups.get(name="25МС-1").students.count() == 3


def test_search_ignores_case_and_yo_and_finds_only_ones_own_students(client, work, teacher):
    StudentFactory(department=work.assignment.group.department)
    assert client.get(reverse("courses:search"), {"q": "петр ЕЛКИН"}).context["students"] == [work.student]
