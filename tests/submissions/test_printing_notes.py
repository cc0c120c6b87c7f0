import re

import pytest
from django.urls import reverse
from django.utils import timezone

from reports import pdf
from rivetsite import patience
from rivetsite.accounts.models import User
from rivetsite.courses import printouts
from rivetsite.courses.editor.previewing import preview_of
from rivetsite.submissions.models import Attempt, Draft, ScratchPdf

IN_NO_FONT = "\u0378"


@pytest.fixture
def another_render(monkeypatch, renders):
    monkeypatch.setattr("rivetsite.submissions.pdfs.render_pdf", pdf.render_pdf)
    monkeypatch.setattr(patience, "SECONDS", 0)
    with pdf._lock:
        yield


def test_a_draft_pdf_does_not_wait_for_another_render(tab, another_render):
    answer = tab.press("pdf", own_words="Мой вывод")
    assert answer.status_code == 429 and "много черновых PDF" in answer.text
    assert Draft.objects.get().own_words == "Мой вывод" and not ScratchPdf.objects.exists()


def test_a_download_is_told_to_come_again_and_leaves_the_report_to_the_worker(tab, another_render):
    tab.press("submit")
    answer = tab.client.get(reverse("submissions:pdf", args=[Attempt.objects.get().pk]))
    assert answer.status_code == 503 and "Сервер занят" in answer.text and "Refresh" in answer
    assert Attempt.objects.get().pdf_due <= timezone.now()


def test_a_student_is_told_while_typing_what_will_not_print_as_typed(tab):
    html = tab.autosave(own_words=f"{IN_NO_FONT}\n" * 51).json()["html"]
    assert "U+0378" in html and "не более 50 абзацев" in html
    assert "печата" not in tab.autosave(own_words="\uf074\n" * 50).json()["html"]


def test_a_student_is_told_of_a_name_that_will_not_print(allocation, open_tab):
    assert "На титульном листе не" not in open_tab().text
    User.objects.filter(pk=allocation.student_id).update(last_name=f"Ли{IN_NO_FONT}")
    assert "На титульном листе не напечатаются символы: (U+0378)" in open_tab().text


def test_the_editor_names_the_line_that_will_not_print():
    warnings = preview_of(f"# Опыт\n\nЗнак {IN_NO_FONT}", None).warnings
    assert [fault.line for fault in warnings if "U+0378" in fault.message] == [3]


def test_a_large_groups_slips_come_in_files_that_leave_nobody_out(allocation, teacher, monkeypatch):
    monkeypatch.setattr(printouts, "html_to_pdf", str.encode)
    monkeypatch.setattr(printouts, "qr_svg", lambda *args: "")
    group = allocation.assignment.group
    people = [User(username=f"pupil{n}", password="!") for n in range(100)]
    group.students.add(*User.objects.bulk_create(people))
    address = reverse("courses:slips", args=[group.pk])
    first, second = re.findall(r'href="(\?part=\d+)"', teacher.get(address).text)
    printed = re.findall(r": <b>(pupil\d+)", teacher.get(address + first).text)
    assert len(printed) <= 84
    User.objects.filter(username__in=printed[:30]).update(password="set")
    printed += re.findall(r": <b>(pupil\d+)", teacher.get(address + second).text)
    assert sorted(printed) == sorted(person.username for person in people)
