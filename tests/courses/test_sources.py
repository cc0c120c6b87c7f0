import pytest
from django.urls import reverse

from reports.document import Report
from reports.pdf import render_pdf
from rivetsite.benchmarks.render import measurements
from rivetsite.courses.labs import copy_lab
from rivetsite.submissions.work import Work
from tests.factories import AllocationFactory
from tests.pages import form_with, pdf_text

TYPED = "1. Иванов М. Н. Детали машин. — М., 2008.\r\n\r\n[2]  <b>ГОСТ</b> 8240-97 $x$\r\n3D-модели швов"
SOURCES = ("Иванов М. Н. Детали машин. — М., 2008.", "<b>ГОСТ</b> 8240-97 $x$", "3D-модели швов")


@pytest.fixture
def allocation(db, client):
    allocation = AllocationFactory()
    lab = allocation.assignment.lab
    lab.owner = allocation.assignment.teacher
    lab.save()
    client.force_login(lab.owner)
    return allocation


def save(client, lab, sources):
    address = reverse("courses:lab_edit", args=[lab.pk])
    answer = client.post(address, form_with(client.get(address), "sources") | {"sources": sources})
    lab.refresh_from_db()
    return answer


def test_the_sources_are_copied_with_the_lab_and_close_its_report(client, allocation):
    lab = allocation.assignment.lab
    assert "Список использованных" not in pdf_text(render_pdf(Work(allocation, [measurements(0)]).report(draft=False)))
    save(client, lab, TYPED)
    assert copy_lab(lab.owner, lab).source_list == SOURCES
    report = Work(allocation, [measurements(0)]).report(draft=False)
    assert Report.from_json(report.to_json()) == report
    text = pdf_text(render_pdf(report))
    listed = " ".join(f"{number}. {source}" for number, source in enumerate(SOURCES, 1))
    assert text.index("[1]–[3]") < text.index("3 Вывод") < text.index(f"Список использованных источников {listed}")


@pytest.mark.parametrize(("typed", "cause"), [("Книга\n" * 21, "в списке их 21"), ("А\n" + "я" * 501, "Источник 2")])
def test_a_list_over_its_limits_is_refused_and_kept_in_the_form(client, allocation, typed, cause):
    answer = save(client, allocation.assignment.lab, typed)
    assert cause in answer.text and typed.strip() in answer.text
    assert allocation.assignment.lab.sources == ""
