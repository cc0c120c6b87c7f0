from urllib.parse import unquote

from django.urls import reverse

from rivetsite.submissions import pdfs
from rivetsite.submissions.models import Attempt, Draft, StoredPdf
from tests.submissions.factories import make_attempt


def download(client):
    return client.get(reverse("submissions:pdf", args=[Attempt.objects.get().pk]))


def test_a_submitted_pdf_is_rendered_once(tab, teacher, renders):
    tab.press("submit")
    assert download(tab.client).content == download(teacher).content == bytes(StoredPdf.objects.get().content)
    assert [report.draft for report in renders] == [False]


def test_a_failed_render_loses_nothing(tab, broken_renderer):
    assert "Отчёт отправлен на проверку" in tab.press("submit").text
    assert download(tab.client).status_code == 503
    broken_renderer()
    assert download(tab.client).content.startswith(b"%PDF")


def test_of_racing_renders_the_first_stored_is_served(allocation, monkeypatch):
    attempt = make_attempt(allocation)

    def overtaken_render(report):
        StoredPdf.objects.create(attempt=attempt, content=b"first")
        return b"second"

    monkeypatch.setattr(pdfs, "render_pdf", overtaken_render)
    assert pdfs.pdf_of(attempt) == b"first"


def test_a_draft_pdf_is_made_of_what_is_typed_now(tab, renders):
    tab.press("save", n="12")
    response = tab.press("pdf", n="9")
    assert (renders[0].draft, renders[0].tasks[0].inputs["n"]) == (True, 9)
    assert unquote(response["Content-Disposition"]).endswith("_ЛР2_черновик.pdf")
    assert not Attempt.objects.exists()


def test_a_failed_draft_pdf_keeps_the_draft(tab, broken_renderer):
    assert tab.press("pdf", n="9").status_code == 503
    assert Draft.objects.get().typed[0]["n"] == "9"


def test_the_file_name_carries_the_surname_and_nothing_unsafe(allocation, teacher):
    allocation.student.last_name = 'Ёлкин"\r\n/../Палкин'
    allocation.assignment.group.name = "ПГС 21/б"
    make_attempt(allocation)
    header = download(teacher)["Content-Disposition"]
    assert header.isascii()
    assert unquote(header) == "attachment; filename*=utf-8''Ёлкин-Палкин_ПГС-21-б_ЛР2_попытка1.pdf"
