import os
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from functools import partial
from urllib.parse import urlsplit

import psutil
import pytest
import requests
from django.contrib.auth.hashers import make_password
from django.db import connection, transaction
from django.utils import timezone

from rivetsite.accounts.hashers import ClassroomHasher
from rivetsite.accounts.models import SiteKey
from rivetsite.benchmarks.live_site import kill
from rivetsite.submissions.drafts import lock
from rivetsite.submissions.models import Attempt, Decision, StoredPdf
from tests.factories import PASSWORD, AllocationFactory, TeacherFactory
from tests.operation.conftest import Visitor, at_once, eventually, needs_postgresql, processes_of
from tests.pages import form_with, pdf_text
from tests.submissions.factories import make_attempt


def test_twenty_submits_make_one_attempt_and_racing_downloads_one_file(serve):
    allocation = AllocationFactory()
    student = Visitor(serve(), allocation.student)
    path, form = student.filled_work(allocation)
    answers = at_once([partial(student.twin().post, path, form) for _ in range(20)])
    assert {answer.status_code for answer in answers} == {200}
    assert sum("Отчёт отправлен на проверку" in answer.text for answer in answers) == 1
    files = at_once([partial(student.twin().file, f"/attempts/{Attempt.objects.get().pk}/pdf/") for _ in range(6)])
    assert set(files) == {bytes(StoredPdf.objects.get().content)}


def test_of_two_teachers_deciding_at_once_one_decides_and_the_other_keeps_their_text(serve):
    assignment = AllocationFactory().assignment
    colleague = TeacherFactory(department=assignment.group.department)
    assignment.group.teachers.add(colleague)
    site = serve("--no-worker")
    teachers = Visitor(site, assignment.teacher), Visitor(site, colleague)
    choices = {"action": "accept", "grade": "5", "comment": "Всё верно"}, {"action": "return", "comment": "Не тот шаг"}
    for _ in range(5):
        attempt = make_attempt(AllocationFactory(assignment=assignment))
        path = f"/attempts/{attempt.pk}/"
        forms = [form_with(each.get(path), "revision") | choice for each, choice in zip(teachers, choices, strict=True)]
        answers = at_once([partial(each.post, path, form) for each, form in zip(teachers, forms, strict=True)])
        statuses = [answer.status_code for answer in answers]
        assert sorted(statuses) == [200, 409]
        winner, loser = statuses.index(200), statuses.index(409)
        assert Decision.objects.get(attempt=attempt).comment == choices[winner]["comment"]
        assert Attempt.objects.get(pk=attempt.pk).state == ("accepted", "returned")[winner]
        assert choices[loser]["comment"] in answers[loser].text


def test_a_killed_web_worker_loses_and_doubles_no_submission(serve):
    site = serve("--workers=1", "--no-worker")
    acknowledged, interrupted = AllocationFactory.create_batch(2)
    first, second = Visitor(site, acknowledged.student), Visitor(site, interrupted.student)
    assert first.post(*first.filled_work(acknowledged)).status_code == 200
    path, form = second.filled_work(interrupted)
    with ThreadPoolExecutor() as pool, transaction.atomic():
        lock(interrupted)  # Holds the submit in mid-work.
        sending = pool.submit(second.post, path, form)
        eventually(sending.running)
        time.sleep(1)
        processes_of(site).web[0].kill()
        with pytest.raises(requests.ConnectionError):
            sending.result()
    assert [attempt.allocation for attempt in Attempt.objects.all()] == [acknowledged]
    assert [second.post(path, form).status_code for _ in range(2)] == [200, 200]
    assert "Мой вывод" in pdf_text(second.get(f"/attempts/{interrupted.attempts.get().pk}/pdf/").content)


def test_a_killed_render_worker_loses_no_report_and_is_started_again(serve):
    site = serve("--workers=1")
    (worker,) = eventually(lambda: processes_of(site).background)
    being_rendered = Attempt.objects.filter(pdf=None).values_list("pk", flat=True)

    def caught_in_mid_work():
        if not being_rendered.exists():
            make_attempt()
        worker.suspend()
        if claimed := being_rendered.filter(pdf_due__gt=timezone.now()).first():
            return claimed
        return worker.resume()

    abandoned = Attempt.objects.get(pk=eventually(caught_in_mid_work))
    worker.kill()
    later = make_attempt()
    download = Visitor(site, abandoned.allocation.student).get(f"/attempts/{abandoned.pk}/pdf/")
    assert download.content == bytes(StoredPdf.objects.get(attempt=abandoned).content)
    eventually(StoredPdf.objects.filter(attempt=later).exists)
    assert "Ёлкин" in pdf_text(download.content) and "Ёлкин" in pdf_text(bytes(later.pdf.content))
    assert f"(pid:{worker.pid}) has ended" in site.log.read_text()


@pytest.mark.skipif(not hasattr(os, "SCHED_IDLE"), reason="needs Linux")
def test_each_core_gets_a_worker_that_gives_way_to_pages_and_no_web_process_loads_the_renderer(serve):
    site = serve(shared_cores="0")
    eventually(lambda: len(processes_of(site).background) == 2)
    web, workers = processes_of(site).web, processes_of(site).background
    eventually(lambda: {os.sched_getscheduler(each.pid) for each in workers} == {os.SCHED_IDLE})
    assert {os.sched_getscheduler(each.pid) for each in web} == {os.SCHED_OTHER}
    has_pango = [any("pango" in part.path for part in each.memory_maps()) for each in (*web, *workers)]
    assert has_pango == [False, False, True, True]


@pytest.mark.skipif(not hasattr(os, "SCHED_IDLE") or len(os.sched_getaffinity(0)) < 2, reason="needs 2 cores, Linux")
def test_web_processes_divide_the_cores_and_a_new_one_takes_over_those_of_the_dead(serve):
    site = serve("--no-worker", shared_cores="0")

    def divide_the_cores():
        shares = [each.cpu_affinity() for each in processes_of(site).web]
        return len(shares) == 2 and sorted(shares[0] + shares[1]) == sorted(os.sched_getaffinity(0))

    eventually(divide_the_cores)
    first = processes_of(site).web[0]
    first.kill()
    eventually(lambda: not first.is_running() and divide_the_cores())


@pytest.mark.skipif(not hasattr(socket, "TCP_DEFER_ACCEPT"), reason="needs Linux")
def test_clients_that_send_nothing_or_half_a_form_keep_nobody_waiting(serve):
    site = serve("--workers=1", "--no-worker")
    half = b"POST /accounts/sign-in/ HTTP/1.1\r\nHost: localhost\r\nContent-Len"
    with ExitStack() as still_open:
        for sent in (half, half, *[b""] * 200):  # At five seconds a thread, they would outlast the visitor's patience.
            client = still_open.enter_context(socket.create_connection(("127.0.0.1", urlsplit(site.address).port)))
            client.sendall(sent)
        assert Visitor(site).get("/health/").text == "ok\n"


def test_clients_that_are_slow_to_hang_up_keep_nobody_waiting(serve):
    site = serve("--workers=1", "--no-worker")
    with ExitStack() as still_open:
        for _ in range(100):  # At two seconds each, they would outlast the visitor's patience.
            client = still_open.enter_context(socket.create_connection(("127.0.0.1", urlsplit(site.address).port)))
            client.sendall(b"GET /health/ HTTP/1.1\r\nHost: localhost\r\n\r\n")
            time.sleep(0.01)
        assert Visitor(site).get("/health/").text == "ok\n"
    kept = [Visitor(site).get(path).headers["Connection"] for path in ("/health/", "/static/site.css")]
    assert kept == ["close", "keep-alive"]


@pytest.mark.parametrize("ending", ["terminate", "kill"])
def test_no_process_outlives_the_server(serve, ending):
    site = serve("--workers=1")
    eventually(lambda: processes_of(site).background)
    children = site.master.children()
    getattr(site.master, ending)()

    def is_gone(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() == "zombie"
        return True

    assert len(children) == 2 and eventually(lambda: all(map(is_gone, children)))


@needs_postgresql
def test_the_site_rides_out_a_database_that_goes_away(serve):
    allocation, site = AllocationFactory(), serve()
    student, name = Visitor(site, allocation.student), connection.settings_dict["NAME"]
    path, form = student.filled_work(allocation)
    connection.close()
    with connection._nodb_cursor() as cursor:
        cursor.execute(f'ALTER DATABASE "{name}" ALLOW_CONNECTIONS false')
        try:
            cursor.execute("SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = %s", [name])
            health, refused = student.get("/health/"), student.post(path, form)
        finally:
            cursor.execute(f'ALTER DATABASE "{name}" ALLOW_CONNECTIONS true')
    assert (health.status_code, refused.status_code, Attempt.objects.count()) == (503, 503, 0)
    assert "Отчёт отправлен" in student.post(path, form_with(refused, "task0-d")).text
    assert Attempt.objects.get().report.own_words == "Мой вывод"
    eventually(StoredPdf.objects.exists)
    assert student.get("/health/").text == "ok\n"


@needs_postgresql
def test_two_instances_with_only_the_database_in_common_serve_one_visit_in_turn(serve):
    allocation = AllocationFactory()
    allocation.student.password = make_password(PASSWORD, hasher=ClassroomHasher())
    allocation.student.save()
    one, other = serve("--workers=1", "--no-worker", key=""), serve("--workers=1", key="")
    student = Visitor(one)

    def at(site):
        student.site = site
        return student

    sign_in = form_with(at(one).get("/accounts/sign-in/"), "username")
    at(other).post("/accounts/sign-in/", sign_in | {"username": allocation.student.username, "password": PASSWORD})
    path, form = at(one).filled_work(allocation)
    assert at(other).post(f"{path}autosave/", form).json()["state"] == "saved"
    assert "Отчёт отправлен" in at(one).post(path, form).text
    stored = eventually(StoredPdf.objects.first)
    assert {at(site).get(f"/attempts/{stored.pk}/pdf/").content for site in (one, other)} == {bytes(stored.content)}
    assert all(SiteKey.objects.get().value not in site.log.read_text() for site in (one, other))


@needs_postgresql
def test_of_two_servers_one_is_killed_with_the_others_worker_and_every_report_is_there_once(serve):
    doomed, survivor = serve("--workers=1"), serve("--workers=1")
    assignment = AllocationFactory().assignment
    *others, held = AllocationFactory.create_batch(9, assignment=assignment)
    students = {
        each: Visitor((doomed, survivor)[number % 2], each.student) for number, each in enumerate([held, *others])
    }
    forms = {each: student.filled_work(each) for each, student in students.items()}

    def submit(allocation):
        """As a student who presses the button again, and reaches the other server."""
        student, (path, form) = students[allocation], forms[allocation]
        try:
            return student.post(path, form | {"own_words": f"Вывод {allocation.pk}"}).status_code
        except requests.RequestException:
            student.site = survivor
            return submit(allocation)

    (worker,) = eventually(lambda: processes_of(survivor).background)
    with ThreadPoolExecutor(len(students)) as pool:
        with transaction.atomic():
            lock(held)  # One submit is sure to be in mid-work.
            answers = [pool.submit(submit, each) for each in students]
            eventually(lambda: Attempt.objects.count() >= 4)
            kill(doomed.master)
            worker.kill()
        assert [answer.result() for answer in answers] == [200] * 9
    assert students[held].site is survivor
    stored = sorted((attempt.allocation_id, attempt.report.own_words) for attempt in Attempt.objects.all())
    assert stored == sorted((each.pk, f"Вывод {each.pk}") for each in students)
    # The dead workers' claims run out.
    Attempt.objects.exclude(pdf_due=None).update(pdf_due=timezone.now())
    eventually(lambda: StoredPdf.objects.count() == 9)
