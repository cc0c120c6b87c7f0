import re
import threading
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from rivetsite import background
from rivetsite.accounts import pulse
from rivetsite.accounts.models import WorkerPulse
from rivetsite.background import do_one_job
from rivetsite.submissions import pdfs, scratch, turns, waiting
from rivetsite.submissions.models import Attempt, Draft, ScratchPdf, StoredPdf
from tests.factories import AdminFactory
from tests.submissions.factories import make_attempt
from tests.submissions.test_background import classmates

BROWSER = {"HTTP_ACCEPT": "text/html,application/xhtml+xml,*/*;q=0.8"}


@pytest.fixture(autouse=True)
def living_worker(db, monkeypatch):
    monkeypatch.setattr(waiting, "HOLD", 0)
    pulse.beat()


@pytest.fixture
def tab(open_tab):
    opened = open_tab()
    opened.client.defaults.update(BROWSER)
    return opened


def ask(attempt, query="", headers=BROWSER):
    client = Client(**headers)
    client.force_login(attempt.allocation.student)
    return client.get(reverse("submissions:pdf", args=[attempt.pk]) + query)


def lose_worker(minutes=11):
    WorkerPulse.objects.update(seen_at=timezone.now() - timedelta(minutes=minutes))


@pytest.fixture
def crowd(monkeypatch):
    monkeypatch.setattr(turns, "_crowded_at", turns._crowded_at)
    turns.note_queue(1)


def test_a_browser_is_shown_the_wait_and_then_gets_the_workers_file(allocation, renders):
    attempt = make_attempt(allocation)
    address = f"/attempts/{attempt.pk}/pdf/"
    page = ask(attempt)
    assert (page.status_code, page["Refresh"], renders) == (202, f"1; url={address}?waiting", [])
    assert "Ваш файл следующий в очереди" in page.text and "опозданием не считается" in page.text
    do_one_job()
    ready = ask(attempt, "?waiting")
    assert "Файл готов" in ready.text and ready["Refresh"] == f"0; url={address}"
    assert ask(attempt).content == bytes(StoredPdf.objects.get().content) and len(renders) == 1


def test_a_program_still_gets_the_file_itself(allocation):
    assert ask(make_attempt(allocation), headers={"HTTP_ACCEPT": "*/*"}).content.startswith(b"%PDF")


def test_those_who_wait_go_first_in_the_order_of_their_asking(allocation):
    unasked, second, first = (make_attempt(each) for each in classmates(allocation, 3))
    assert "Ваш файл следующий" in ask(first).text
    assert "перед ним: 1." in ask(second).text
    assert "Ваш файл следующий" in ask(first, "?waiting").text
    order = []
    while do_one_job():
        order += StoredPdf.objects.exclude(pk__in=order).values_list("pk", flat=True)
    assert order == [first.pk, second.pk, unasked.pk]


def test_the_far_end_of_the_queue_asks_seldom():
    assert [waiting.Place(ahead).pause for ahead in (0, 2, 30, 500)] == [1, 1, 11, 60]


def test_the_longer_a_file_has_been_awaited_the_less_often_it_is_asked_for(allocation):
    attempt = make_attempt(allocation)
    Attempt.objects.update(pdf_due=timezone.now() - waiting.HEAD_START - timedelta(seconds=200))
    assert ask(attempt, "?waiting")["Retry-After"] == "11"


def test_a_waiting_page_that_asks_again_is_not_held(allocation, monkeypatch):
    monkeypatch.setattr(waiting, "HOLD", 60)
    monkeypatch.setattr(waiting.time, "sleep", lambda seconds: do_one_job())
    assert ask(make_attempt(allocation), "?waiting").status_code == 202


@pytest.mark.parametrize(("silent_minutes", "status"), [(1, 202), (11, 200)])
def test_a_crowded_site_renders_only_for_a_worker_that_is_long_gone(allocation, crowd, silent_minutes, status):
    lose_worker(silent_minutes)
    assert ask(make_attempt(allocation)).status_code == status


def test_a_crowded_site_leaves_a_slow_claim_and_a_draft_to_the_worker(tab, allocation, crowd, renders):
    (attempt,) = (make_attempt(each) for each in classmates(allocation, 1))
    Attempt.objects.update(submitted_at=timezone.now() - timedelta(seconds=25))
    Attempt.objects.update(pdf_due=timezone.now() + timedelta(seconds=5))
    lose_worker(minutes=1)
    assert (ask(attempt).status_code, tab.press("pdf").status_code, renders) == (202, 202, [])


def test_a_failed_draft_says_so_on_a_crowded_site_too(tab, crowd, broken_renderer):
    address = tab.press("pdf").request["PATH_INFO"]
    do_one_job()
    assert tab.client.get(address).status_code == 503


def test_on_a_quiet_site_the_file_comes_with_no_page_between(allocation, monkeypatch):
    monkeypatch.setattr(waiting, "HOLD", 60)
    monkeypatch.setattr(waiting.time, "sleep", lambda seconds: do_one_job())
    assert ask(make_attempt(allocation)).content.startswith(b"%PDF")


def test_no_request_is_held_once_a_few_are(allocation, monkeypatch):
    monkeypatch.setattr(waiting, "HOLD", 60)
    monkeypatch.setattr(waiting.time, "sleep", lambda seconds: do_one_job())
    monkeypatch.setattr(waiting, "_holding", threading.Semaphore(0))
    assert ask(make_attempt(allocation)).status_code == 202


def test_with_no_worker_the_request_renders(allocation):
    lose_worker()
    assert ask(make_attempt(allocation)).content.startswith(b"%PDF")


@pytest.mark.parametrize("age", [0, 25, 3600])
@pytest.mark.parametrize(("claimed_ago", "status"), [(10, 202), (25, 200)])
def test_a_claim_that_is_kept_too_long_is_overridden(allocation, monkeypatch, age, claimed_ago, status):
    monkeypatch.setattr(pdfs, "PATIENCE", 0)
    attempt, claimed_at = make_attempt(allocation), timezone.now() - timedelta(seconds=claimed_ago)
    Attempt.objects.update(
        submitted_at=claimed_at - timedelta(seconds=age), pdf_due=claimed_at + timedelta(seconds=max(30, age))
    )
    assert ask(attempt).status_code == status


def test_a_report_that_the_worker_cannot_render_ends_the_wait_with_a_message(allocation, broken_renderer, monkeypatch):
    monkeypatch.setattr(pdfs, "PATIENCE", 0)
    monkeypatch.setattr(waiting, "LONGEST_RENDER", timedelta(0))
    attempt = make_attempt(allocation)
    do_one_job()
    answer = ask(attempt, "?waiting")
    assert answer.status_code == 503 and "Не удалось" in answer.text


def test_a_draft_is_saved_and_rendered_once_by_the_worker(tab, renders):
    pages = [tab.press("pdf", n="9") for _ in range(2)]
    (address,) = {page.request["PATH_INFO"] for page in pages}
    assert (pages[0].status_code, renders, Draft.objects.get().typed[0]["n"]) == (202, [], "9")
    assert "Черновик сохранён" in pages[0].text and f'href="{tab.address}"' in pages[0].text
    assert do_one_job() and not do_one_job()
    (report,) = renders
    assert report.draft and str(report.tasks[0].inputs["n"]) == "9"
    file = tab.client.get(address)
    assert file.content == tab.press("pdf", n="9").content == bytes(ScratchPdf.objects.get().content)
    assert re.search(r"attachment; .*\.pdf", file["Content-Disposition"])


def test_ordered_drafts_are_rationed_too(tab):
    assert [tab.press("pdf", n=str(n)).status_code for n in range(6, 12)] == [202] * 5 + [429]


def test_a_failed_draft_says_so_and_can_be_ordered_again(tab, broken_renderer):
    address = tab.press("pdf").request["PATH_INFO"]
    assert do_one_job() and not do_one_job()
    failed = tab.client.get(address)
    assert failed.status_code == 503 and "запросите файл ещё раз" in failed.text
    broken_renderer()
    again = tab.press("pdf").request["PATH_INFO"]
    assert do_one_job() and tab.client.get(again).content.startswith(b"%PDF")


def test_an_ordered_draft_outlives_the_worker(tab):
    address = tab.press("pdf").request["PATH_INFO"]
    lose_worker()
    assert tab.client.get(address).content.startswith(b"%PDF")


def test_a_newer_draft_replaces_one_that_still_waits(tab, renders):
    for n in ("8", "9"):
        tab.press("pdf", n=n)
    assert do_one_job() and not do_one_job()
    assert [str(report.tasks[0].inputs["n"]) for report in renders] == ["9"]


def test_costly_jobs_of_one_kind_get_half_the_time_and_idleness_earns_none(monkeypatch):
    clock, done, due = [0], [], {"report"}
    monkeypatch.setattr(background, "time", SimpleNamespace(monotonic=lambda: clock[0]))

    def kind(name, seconds):
        def job():
            if name in due:
                clock[0] += seconds
                done.append(name)
            return name in due

        return job

    rota = background.Rota(kind("draft", 10), kind("report", 1))
    assert all(rota.do_one() for _ in range(100))
    done.clear()
    due.add("draft")
    assert all(rota.do_one() for _ in range(60))
    assert abs(10 * done.count("draft") - done.count("report")) <= 10  # Equal, to within one draft.
    due.clear()
    assert not rota.do_one()


def test_a_page_of_html_can_be_ordered(allocation, monkeypatch):
    monkeypatch.setattr(scratch, "html_to_pdf", str.encode)
    ticket = scratch.order(allocation.student, "<p>Чертёж</p>", "drawing.pdf", "/")
    do_one_job()
    assert waiting.fetch(scratch.awaited(ticket)) == "<p>Чертёж</p>".encode()


def test_an_admin_is_told_of_a_worker_that_has_gone_silent(allocation, client):
    client.force_login(AdminFactory(department=allocation.assignment.group.department))
    assert "Фоновый процесс" not in client.get("/").text
    lose_worker()
    assert "Фоновый процесс" in client.get("/").text
