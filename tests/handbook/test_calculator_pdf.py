import pytest
from django.urls import reverse

from rivetsite.submissions import scratch
from tests.factories import AllocationFactory
from tests.pages import form_with, pdf_text

ADDRESS = reverse("handbook:calculator", args=["glue-lap"])


@pytest.fixture
def allocation(db, client):
    allocation = AllocationFactory()
    department = allocation.assignment.group.department
    department.student_calculator = True
    department.save()
    client.force_login(allocation.student)
    return allocation


@pytest.fixture
def form(client, allocation):
    return form_with(client.get(ADDRESS), "task0-force") | {"task0-overlap": "2 см", "action": "pdf"}


def test_the_pdf_holds_the_working_and_cannot_pass_for_a_report(client, allocation, form):
    text = pdf_text(client.post(ADDRESS, form).content)
    # 12 kN over 30 × 20 mm.
    assert "= 20 МПа" in text and "Рисунок 1.1" in text and "2 Вывод" in text
    assert "не является отчётом" in text and "ОТЧЁТ" not in text and allocation.student.last_name not in text


def test_a_bad_value_gives_the_form_back(client, form):
    assert 'value="много"' in client.post(ADDRESS, form | {"task0-force": "много"}).text


def test_pdfs_are_rationed_and_the_refusal_keeps_what_was_typed(client, form, monkeypatch):
    monkeypatch.setattr("reports.pdf.html_to_pdf", str.encode)
    answers = [client.post(ADDRESS, form | {"task0-force": 31 + count}) for count in range(scratch.PER_MINUTE + 1)]
    assert [answer.status_code for answer in answers] == [200] * scratch.PER_MINUTE + [429]
    assert f'value="{31 + scratch.PER_MINUTE}"' in answers[-1].text


def test_a_student_with_an_unaccepted_calculation_gets_no_pdf(client, allocation, form):
    allocation.assignment.self_calculation = True
    allocation.assignment.save()
    answer = client.post(ADDRESS, form)
    assert answer.status_code == 403 and not answer.content.startswith(b"%PDF")
