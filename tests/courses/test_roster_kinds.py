"""Rosters as departments and teaching systems save them."""

import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse
from openpyxl import load_workbook

from tests.courses.test_read_roster import saved, xlsx
from tests.factories import GroupFactory
from tests.pages import form_with

RUSSIAN = ["Орлова|Инна|Львовна", "Цой|Олег|Ильич"]
ENGLISH = ["Reed|Alice", "Page|Tom"]


def read(tmp_path, content, *options):
    (tmp_path / "roster").write_bytes(content.encode() if isinstance(content, str) else content)
    out, err = io.StringIO(), io.StringIO()
    call_command("import_roster", tmp_path / "roster", "--dry-run", "--json", *options, stdout=out, stderr=err)
    people = json.loads(out.getvalue())
    return ["|".join(text for key, text in each.items() if text and key != "email") for each in people]


@pytest.mark.parametrize(
    ("content", "people"),
    [
        ("Орлова, Инна Львовна\nЦой, Олег Ильич", RUSSIAN),
        ("ФИО\nОрлова, Инна Львовна\nЦой, Олег Ильич", RUSSIAN),
        ("Инна Львовна Орлова\nОлег Ильич Цой", RUSSIAN),
        ("1. Орлова Инна Львовна, староста\n2. Цой Олег Ильич — целевой набор", RUSSIAN),
        ("Орлова Инна Львовна\nЦой Олег Ильич\nОтлично 5\nЭкзаменатор\nДекан Петров П. П.", RUSSIAN),
        ("№;ФИО\n1;Орлова Инна Львовна\n2;Цой Олег Ильич\n;Не допущено\nЭкзаменатор;Петров П. П.", RUSSIAN),
        ("Фамилия,Имя,Почта\nОрлова,Инна Львовна,o@x.org\nЦой,Олег Ильич,c@x.org\nОбщее среднее,,", RUSSIAN),
        ("Орлова Инна Львовна\nЦой Олег Ильич".upper().encode("koi8-r"), RUSSIAN),
        ("Орлова Инна Львовна\nЦой Олег Ильич".encode("cp866"), RUSSIAN),
        ("Декан Ольга Петровна\nСтароста Иван", ["Декан|Ольга|Петровна", "Староста|Иван"]),
        ("Alice Reed\nTom Page", ENGLISH),
        ("Max Ivanov\nMax Page\nDean Reed", ["Ivanov|Max", "Page|Max", "Reed|Dean"]),
        ("1;Орлова Инна Львовна;Студент\n2;Цой Олег Ильич;Студент", RUSSIAN),
        ("№;ФИО\n1;Орлова Инна Львовна\n2;Цой Олег Ильич\n;Декан\n;Петров П. П.", RUSSIAN),
        ("Ван Лэй\nСукарно", ["Ван|Лэй", "Сукарно"]),
        ("Name,Email\nReed, Alice,r@x.org\nPage, Tom,p@x.org", ENGLISH),
        ("Last Name,First Name,Email Address,Lab\nDate,,,Sep 1\nPoints,,,9\nReed,Alice,r@x.org,1\nPage,Tom,,", ENGLISH),
        ("Name;Role\nAlice Reed;Student\nTom Page;Student\nJohn Low;Teacher", ENGLISH),
        ("Full Name\tUser Action\nAlice Reed\tJoined\nTom Page\tJoined\nAlice Reed\tLeft", ENGLISH),
        ("First name:Last name\nAlice:Reed\nTom:Page", ENGLISH),
        ("Ana de la Cruz\nJan van der Meer", ["de la Cruz|Ana", "van der Meer|Jan"]),
        ("Last name,First name\n,Sukarno\nSuharto,\nशर्मा,प्रिया", ["Sukarno", "Suharto", "शर्मा|प्रिया"]),
        ("Schäfer Björn\nNúñez Inés".encode("cp1252"), ["Schäfer|Björn", "Núñez|Inés"]),
        ("Группа А-11\nКим Дарья\nГруппа А-12\nЛи Ян", ["Ким|Дарья|А-11", "Ли|Ян|А-12"]),
        ("Группа;ФИО\nА-11;Ким Дарья\n;Ли Ян", ["Ким|Дарья|А-11", "Ли|Ян|А-11"]),
    ],
)
def test_each_kind_of_list_gives_its_people(tmp_path, content, people):
    assert read(tmp_path, content) == people


def test_the_command_takes_an_order_and_a_code_page(tmp_path):
    options = ("--name-order=given-first", "--encoding=windows-1254")
    assert read(tmp_path, "Ayşe Yılmaz".encode("cp1254"), *options) == ["Yılmaz|Ayşe"]


@pytest.fixture
def upload(client, teacher):
    group = GroupFactory(department=teacher.membership.department, teachers=[teacher], name="А-11")
    address = reverse("courses:roster", args=[group.pk])

    def upload(content, **changes):
        page = client.post(address, {"file": SimpleUploadedFile("list", content)})
        if changes:
            page = client.post(address, form_with(page, "table") | changes | {"action": "import"})
            assert not group.students.exists()
        client.post(address, form_with(page, "table") | {"action": "import"})
        return {
            (each.name, student.full_name, student.id_number)
            for each in teacher.taught_groups.filter(name__startswith="А-")
            for student in each.students.all()
        }

    upload.group = group
    return upload


def test_the_preview_switches_the_order_and_the_code_page(upload):
    changes = {"order": "given-first", "code_page": "windows-1254"}
    assert upload("Ayşe Yılmaz".encode("cp1254"), **changes) == {("А-11", "Yılmaz Ayşe", "")}


def test_sheets_are_groups_and_ids_keep_their_zeros_beside_a_long_log(upload):
    book = xlsx([["ФИО", "ID"], ["Ким Дарья", 52]])
    book.active.title, book.active["B2"].number_format = "А-11", "0000"
    for name, rows in (("А-12", [["№", "ФИО"], [1, "Ли Ян"]]), ("Log", [[number] for number in range(5100)])):
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    assert upload(saved(book)) == {("А-11", "Ким Дарья", "0052"), ("А-12", "Ли Ян", "")}


def test_a_student_in_two_groups_has_one_account(upload):
    for _ in range(2):
        upload('ФИО,Группы\nКим Дарья,"А-11, А-12"'.encode())
    assert [group.name for group in upload.group.students.get().study_groups.order_by("name")] == ["А-11", "А-12"]


def test_namesakes_differ_in_the_gradebook_and_others_stay_plain(upload, client):
    upload("Ким Дарья\nКим Дарья\nЛи Ян".encode())
    content = client.get(reverse("submissions:gradebook_xlsx", args=[upload.group.pk])).getvalue()
    names = [row[0] for row in load_workbook(io.BytesIO(content)).active.values]
    assert names[1:] == ["Ким Дарья (kim.d)", "Ким Дарья (kim.d2)", "Ли Ян"]


def test_two_columns_of_one_group_go_to_the_group_that_is_open(upload):
    upload("Группа Я-99;;;\n№;ФИО;№;ФИО\n1;Ким Дарья;2;Ли Ян".encode())
    assert {student.full_name for student in upload.group.students.all()} == {"Ким Дарья", "Ли Ян"}
