import io
import zipfile
from datetime import datetime

import openpyxl
import pytest
from django.test import Client
from django.urls import reverse

from rivetsite.submissions import reviewing
from tests.factories import AllocationFactory
from tests.submissions.factories import make_attempt


@pytest.fixture
def graded(allocation):
    def graded(grade, **student):
        facts = {f"student__{name}": value for name, value in student.items()}
        attempt = make_attempt(AllocationFactory(assignment=allocation.assignment, **facts))
        if grade:
            reviewing.accept(attempt, allocation.assignment.teacher, grade)
        return attempt

    return graded


def test_the_gradebook_has_real_numbers_and_dates_and_no_formula(allocation, teacher, graded):
    graded("4", last_name="=1+1", first_name="", middle_name="")
    content = teacher.get(reverse("submissions:gradebook_xlsx", args=[allocation.assignment.group_id])).content
    name, _email, _id, grade, *rest = openpyxl.load_workbook(io.BytesIO(content)).active[2]
    assert (name.value, name.data_type, grade.value) == ("=1+1", "s", 4)
    assert any(isinstance(cell.value, datetime) for cell in rest)


def test_moodle_gets_only_graded_students_that_it_can_match(allocation, teacher, graded):
    graded("4", email="a@example.org", id_number="=A1")
    graded(None, email="b@example.org", id_number="002")
    graded("5", last_name="Ким", id_number="003")
    address = reverse("submissions:moodle", args=[allocation.assignment_id])
    assert (
        teacher.get(address, {"by": "email"}).text == "Email address,Лабораторная работа № 2\r\na@example.org,4.00\r\n"
    )
    assert teacher.get(address, {"by": "id_number"}).text.splitlines()[1:] == ["003,5.00"]
    by_email, by_id = teacher.get(address).context["exports"]
    assert [student.last_name for student in by_email.unmatched + by_id.unmatched] == ["Ким", "Ёлкин"]


def test_the_zip_is_streamed_with_each_students_last_report_namesakes_too(allocation, teacher, graded):
    reviewing.send_back(make_attempt(allocation, d="19"), allocation.assignment.teacher, "Диаметр")
    attempts = [make_attempt(allocation), graded(None), graded(None)]
    pdfs = {teacher.get(reverse("submissions:pdf", args=[attempt.pk])).content for attempt in attempts}
    chunks = list(
        teacher.get(reverse("submissions:group_zip", args=[allocation.assignment.group_id])).streaming_content
    )
    bundle = zipfile.ZipFile(io.BytesIO(b"".join(chunks)))
    assert len(chunks) > 3 and len(set(bundle.namelist())) == 3
    assert {bundle.read(name) for name in bundle.namelist()} == pdfs


def test_the_qr_page_shows_state_and_figures_and_no_more_of_the_person_than_initials(allocation, tab):
    tab.press("submit", own_words="Личное")
    attempt = allocation.attempts.get()
    reviewing.accept(attempt, allocation.assignment.teacher, "3", "Слабо")
    assert attempt.report.link.startswith("http://testserver/r/") and len(attempt.token) >= 22
    page = Client().get(attempt.report.link).text
    assert all(part in page for part in ("Ёлкин П. И.", allocation.assignment.group.name, "Принят", "147,1"))
    assert not any(part in page for part in ("Пётр", "Соколова", "Личное", "Слабо", "оценка"))
    assert Client().get(reverse("submissions:verify", args=[attempt.token[:-1]])).status_code == 404
