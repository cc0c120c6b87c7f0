import io
import threading
import zipfile
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from rivetsite.background import do_one_job
from rivetsite.courses.models import PrintJob
from rivetsite.submissions import pdfs, scratch
from rivetsite.submissions.models import Attempt, Draft, ScratchPdf, StoredPdf
from tests.factories import AllocationFactory, StudentFactory
from tests.pages import pdf_pages
from tests.submissions.conftest import Tab
from tests.submissions.factories import make_attempt


def classmates(allocation, count):
    department = allocation.assignment.group.department
    students = [StudentFactory(department=department, last_name=f"Юдин-{number:02}") for number in range(count)]
    return [
        AllocationFactory(assignment=allocation.assignment, variant=allocation.variant, student=s) for s in students
    ]


def test_submitting_renders_nothing_and_the_worker_renders_once(tab, renders):
    tab.press("submit")
    assert renders == []
    call_command("worker", "--once")
    assert (len(renders), StoredPdf.objects.count(), do_one_job()) == (1, 1, False)


def test_the_worker_skips_what_a_download_has_rendered(allocation, renders):
    pdfs.pdf_of(make_attempt(allocation))
    assert (do_one_job(), len(renders)) == (False, 1)


def test_a_dead_workers_claim_delays_a_download_only_briefly(allocation, monkeypatch):
    attempt = make_attempt(allocation)
    Attempt.objects.update(pdf_due=timezone.now() + timedelta(hours=1))
    monkeypatch.setattr(pdfs, "PATIENCE", 0.01)
    assert not do_one_job()
    assert pdfs.pdf_of(attempt).startswith(b"%PDF")


def test_a_download_takes_the_file_that_another_process_is_finishing(allocation, renders, monkeypatch):
    attempt = make_attempt(allocation)
    Attempt.objects.update(pdf_due=timezone.now() + timedelta(seconds=30))
    monkeypatch.setattr(pdfs.time, "sleep", lambda _: StoredPdf.objects.create(attempt=attempt, content=b"theirs"))
    assert (pdfs.pdf_of(attempt), renders) == (b"theirs", [])


def test_a_download_that_found_the_renderer_busy_takes_the_file_if_it_came_meanwhile(allocation, monkeypatch):
    attempt = make_attempt(allocation)

    def overtaken(report):
        StoredPdf.objects.create(attempt=attempt, content=b"theirs")
        raise pdfs.Busy

    monkeypatch.setattr(pdfs, "render_pdf", overtaken)
    assert pdfs.pdf_of(attempt) == b"theirs"


def test_a_failing_report_does_not_hold_the_queue_and_is_tried_later(allocation, broken_renderer):
    first, second = (make_attempt(each) for each in classmates(allocation, 2))
    assert do_one_job()
    broken_renderer()
    call_command("worker", "--once")
    assert [stored.attempt for stored in StoredPdf.objects.all()] == [second]
    Attempt.objects.filter(pk=first.pk).update(pdf_due=timezone.now())
    assert do_one_job() and StoredPdf.objects.count() == 2


def test_the_same_draft_is_rendered_once(tab, renders):
    files = [tab.press("pdf", n=n).content for n in ("12", "9", "12 шт.", *["9"] * 10)]
    assert len(renders) == len(set(files)) == 2


def test_drafts_are_rationed_for_each_student_and_nothing_typed_is_lost(allocation, tab):
    answers = [tab.press("pdf", gusset_width=str(400 + step)) for step in range(6)]
    assert [answer.status_code for answer in answers] == [200] * 5 + [429]
    assert "не чаще 5 раз в минуту" in answers[-1].text
    assert Draft.objects.get().typed[0]["gusset_width"] == "405"
    assert Tab(*classmates(allocation, 1)).press("pdf").status_code == 200
    ScratchPdf.objects.update(made_at=timezone.now() - timedelta(seconds=61))
    assert tab.press("pdf", gusset_width="405").status_code == 200
    assert ScratchPdf.objects.filter(user=allocation.student).count() == 5
    assert "Отчёт отправлен" in tab.press("submit", gusset_width="405").text


def test_drafts_cannot_take_every_thread(tab, monkeypatch):
    monkeypatch.setattr(scratch, "_places", threading.Semaphore(0))
    answer = tab.press("pdf")
    assert answer.status_code == 429 and "много черновых PDF" in answer.text


def test_old_drafts_are_forgotten(tab):
    tab.press("pdf")
    ScratchPdf.objects.update(made_at=timezone.now() - timedelta(hours=2))
    tab.press("pdf", n="9")
    scratch.forget_old()
    assert ScratchPdf.objects.count() == 1


def test_a_zip_shows_progress_and_gets_there_without_a_worker(allocation, teacher):
    for each in classmates(allocation, 6):
        make_attempt(each)
    address = reverse("submissions:assignment_zip", args=[allocation.assignment_id])
    page = teacher.get(address)
    assert 'value="1" max="6"' in page.text and page["Refresh"] == f"1; url={address}?waiting"
    assert [teacher.get(f"{address}?waiting")["Refresh"][0] for _ in range(3)] == ["1", "1", "0"]
    unsized = teacher.get(address)
    assert "Content-Length" not in unsized
    content = b"".join(unsized.streaming_content)
    assert len(zipfile.ZipFile(io.BytesIO(content)).namelist()) == 6
    assert int(teacher.get(address)["Content-Length"]) == len(content)


@pytest.mark.parametrize("worker_is_alive", [True, False])
def test_long_task_sheets_show_progress_and_come_as_one_file(allocation, teacher, worker_is_alive, monkeypatch):
    monkeypatch.setattr("rivetsite.courses.print_jobs.WAIT_FOR_WORKER", timedelta(hours=1))
    classmates(allocation, 11)
    address = reverse("courses:task_sheets", args=[allocation.assignment_id])
    waiting = teacher.get(address).url
    assert teacher.get(address).url == waiting
    assert 'value="0" max="3"' in teacher.get(waiting).text
    if worker_is_alive:
        assert do_one_job() and PrintJob.objects.get().done == 2
    else:
        PrintJob.objects.update(due=timezone.now() - timedelta(hours=2))
    assert teacher.get(waiting)["Refresh"] == f"0; url={waiting}?file"
    sheets = [page for page in pdf_pages(teacher.get(f"{waiting}?file").content) if "Вариант 1" in page]
    assert len(sheets) == 12 and "Ёлкин" in sheets[0] and "Юдин-10" in sheets[-1]
