import io
import json
import lzma
import re
import zipfile

import pytest
from django.apps import apps
from django.contrib.sessions.models import Session
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client
from django.urls import reverse

from rivetsite.accounts.models import User
from rivetsite.courses import print_jobs
from rivetsite.courses.models import Allocation, Lab, StoredPicture, Variant
from rivetsite.submissions import pdfs
from rivetsite.submissions.grades.standings import standing_of
from rivetsite.submissions.models import Attempt, MarginNote, SavedComment, StoredPdf, WorkedPdf
from rivetsite.submissions.personal import relations
from rivetsite.submissions.personal.erasing import erase
from rivetsite.submissions.personal.mentions import Name, Redactor
from rivetsite.submissions.snapshots.storing import snapshot_of
from rivetsite.submissions.worked import worked_pdf_of
from tests.courses.handouts import ROD, hand_to, write
from tests.factories import STANDARD_SPECIMEN, AllocationFactory
from tests.pages import pdf_text
from tests.submissions.conftest import Tab
from tests.submissions.handout_work import photo
from tests.term.people.conftest import Visitor, accept, classmate, send_report, team_up


def readable(value):
    if isinstance(value, bytes | memoryview):
        value = bytes(value)
        if value.startswith(b"%PDF"):
            return pdf_text(value)
        return lzma.decompress(value).decode() if value.startswith(b"\xfd7zXZ") else ""
    return str(value)


def tables_with(pattern):
    """Searches every column of every table, with PDFs, snapshots and sessions opened."""
    models = {each._meta.db_table: each for each in apps.get_models(include_auto_created=True)}
    texts = {
        table: " ".join(readable(value) for row in models[table]._base_manager.values_list() for value in row)
        for table in set(connection.introspection.table_names()) - {"django_migrations"}
    }
    texts["django_session"] = str([each.get_decoded() for each in Session.objects.all()])
    return {table for table, text in texts.items() if re.search(pattern, text, re.IGNORECASE)}


def test_every_relation_to_a_person_or_their_work_has_a_stated_fate():
    assert set(relations.relations_to(User)) == relations.ACCOUNT | relations.OWN | relations.LEFT_TO_OTHERS
    assert set(relations.relations_to(Allocation)) == relations.WORK


def test_an_erased_student_is_in_no_table_or_pdf_and_the_team_keeps_its_report(work, group, teacher, admin):
    name, student = "[её]лкин|elkin|petya|П[её]тр", work.student
    mate, neighbour = classmate(work), classmate(work, "Зайцев", "Лев", "")
    solo = AllocationFactory(assignment__group=group, assignment__teacher=teacher.user, student=student)
    accept(send_report(solo, photos=photo("red")), comment="Хорошо, Пётр")
    team_up(work, mate)
    accept(shared := send_report(work, own_words="Измерял П. И. Ёлкин.", photos=photo("blue")), comment="Ёлкину: верно")
    MarginNote.objects.create(attempt=shared, place="task0-d", author=student, by_teacher=False, text="Это я, Елкин")
    other = send_report(neighbour, own_words="Образец взял у Петра Ёлкина, болтов не было.")
    SavedComment.objects.create(teacher=teacher.user, text="Как у Ёлкина (petya@example.org)")
    print_jobs.order(work.assignment, "sheets.pdf", [f"<p>{student}"])
    Client().post(reverse("accounts:login"), {"username": "Elkin.PI", "password": "wrong"})
    session = Visitor(student)
    figures = snapshot_of(shared).tasks[0].figures
    pdfs.pdf_of(shared)
    assert {"submissions_storedpdf", "submissions_snapshot", "axes_accessattempt"} <= tables_with(name)

    assert "Nothing was erased" in admin.send("personal:erase", student, username="elkin").text
    assert "printed again: 2" in admin.send("personal:erase", student, username="elkin.pi").text
    text = pdf_text(Visitor(mate.student).open("submissions:pdf", shared).getvalue())
    assert tables_with(name) == set()
    assert "Жукова Вера Олеговна" in text
    assert "Измерял […]." in text
    assert (
        snapshot_of(shared).tasks[0].figures == figures and standing_of(work.assignment, mate.student).grade.value == 4
    )
    assert Attempt.objects.get(pk=other.pk).report.own_words == "Образец взял у […], болтов не было."
    assert (Attempt.objects.count(), StoredPicture.objects.count()) == (2, 1)
    assert teacher.open("submissions:review", shared).status_code == 200
    assert Tab(Allocation.objects.get(pk=mate.pk)) and session.open("submissions:home").status_code == 302


def test_an_erased_teacher_is_in_no_table_or_pdf_and_the_grades_stay(work, group, teacher, admin, colleague):
    name = "Соколов|Сергеевн|Белкин"
    work.assignment.self_calculation = True
    work.assignment.save()
    accept(attempt := send_report(work, own_words="Спасибо Анне Сергеевне."), comment="Принято. Соколова")
    attempt.refresh_from_db()
    pdfs.pdf_of(attempt), worked_pdf_of(attempt)
    own = hand_to(work, teacher.user, write(teacher.user, ROD + "\nСоставитель: А. С. Соколова.\n"))
    Lab.objects.filter(pk=own.assignment.lab_id).update(sources="Соколова А. С. Практикум")
    teacher.user.last_name = "Белкина"
    teacher.user.save()
    assert {"submissions_workedpdf", "submissions_storedpdf", "courses_revision"} <= tables_with(name)

    call_command("erase_person", teacher.user.username, "--yes", stdout=io.StringIO())
    assert tables_with(name) == set()
    assert all("Ёлкин Пётр" in readable(model.objects.get().content) for model in (StoredPdf, WorkedPdf))
    assert Attempt.objects.get().grade == 4 and "Erased account" in admin.open("submissions:review", attempt).text
    assert "Diameter" in Tab(own).text
    admin.send("office:hand_over", teacher.user, successor=colleague.user.pk)
    assert colleague.open("courses:lab_edit", own.assignment.lab).status_code == 200
    assert "Erased account" not in admin.open("courses:department").text


def test_namesakes_and_other_departments_keep_their_names(work):
    brother, stranger = classmate(work, "Ёлкин", "Олег", "Иванович"), AllocationFactory()
    attempts = [send_report(each, own_words="Ёлкин О. И. и Ёлкин П. И.") for each in (brother, stranger)]
    erase(work.student)
    near, far = (Attempt.objects.get(pk=each.pk) for each in attempts)
    assert (near.report.own_words, near.report.title_page.student) == ("Ёлкин О. И. и […]", "Ёлкин Олег Иванович")
    assert far.report_data == attempts[1].report_data and near.file_name == attempts[0].file_name
    assert not User.objects.filter(pk=work.student_id).exists()


def test_a_pdf_that_was_being_rendered_during_an_erasure_is_not_stored(work, monkeypatch):
    attempt = send_report(work)
    monkeypatch.setattr(pdfs, "render", lambda report: erase(work.assignment.teacher) and b"old")
    with pytest.raises(pdfs.RenderFailed):
        pdfs.pdf_of(attempt)
    assert not StoredPdf.objects.exists()


@pytest.mark.parametrize(
    ("full_name", "text", "left"),
    [
        ("Болтов Илья", "Болтову не хватило болтов", "[…] не хватило болтов"),
        ("Гук Анна", "Гук применила закон Гука", "[…] применила закон Гука"),
        ("Белый Павел Ильич", "у Павла Белого, с БЕЛЫМ П.И.", "у […], с […]"),
        ("Ильинская Мария", "для Ильинской Марии и Ильина", "для […] и Ильина"),
        ("O'Brien Sam", "Sam O&#x27;Brien and O’Brien", "[…] and […]"),
        ("Ли Ян", "Ли Ян спросил, верно ли", "[…] спросил, верно ли"),
    ],
)
def test_a_name_is_found_in_its_forms_and_plain_words_stay(full_name, text, left):
    name = Name.written(full_name)
    assert Redactor([*name.certain, *name.surname])(text) == left


def test_the_command_refuses_without_yes_and_for_a_stranger_or_the_only_admin(work, admin):
    refusals = {"add --yes": ["elkin.pi"], "Nobody has": ["x", "--yes"], "only admin": [admin.user.username, "--yes"]}
    for message, arguments in refusals.items():
        with pytest.raises(CommandError, match=message):
            call_command("erase_person", *arguments)
    assert User.objects.filter(is_erased=False).count() == 3


def test_an_export_holds_the_persons_work_and_neither_secrets_nor_others(work, admin):
    Variant.objects.update(tasks=[STANDARD_SPECIMEN | {"gusset_width": "413,79"}])
    work.refresh_from_db()
    accept(send_report(work, own_words="Мой вывод", photos=photo()), comment="Молодец")
    send_report(classmate(work), own_words="Чужой вывод")
    archive = zipfile.ZipFile(io.BytesIO(admin.open("personal:export", work.student).content))
    text = archive.read("data.json").decode()
    assert sorted(name.split("/")[0] for name in archive.namelist()) == ["data.json", "pictures", "reports"]
    assert json.loads(text)["accounts.user"][0]["email"] == "petya@example.org"
    assert all(each in text for each in ("Мой вывод", "Молодец", work.assignment.group.name))
    assert not any(each in text for each in ("413,79", "413.79", work.student.password, "Чужой", "Жукова"))
