from contextlib import ExitStack
from datetime import timedelta
from queue import Queue
from threading import Event

import pytest
from django.db import connection, transaction
from django.urls import reverse
from django.utils import timezone

from rivetsite.lti import calls
from rivetsite.lti.models import Learner
from rivetsite.lti.outbox import couriers, sending
from rivetsite.lti.outbox.models import Delivery
from rivetsite.lti.outbox.queueing import catch_up
from rivetsite.lti.outbox.sending import send_due
from rivetsite.submissions import reviewing
from rivetsite.submissions.personal.merging import merge
from tests.factories import AdminFactory, AllocationFactory, StudentFactory
from tests.lti.gradebook import Gradebook
from tests.submissions.factories import make_attempt
from tests.term.grades.conftest import Book


@pytest.fixture
def work(db):
    return AllocationFactory(assignment__scale="2-5")


@pytest.fixture
def book(work):
    return Book(work.assignment)


@pytest.fixture
def connect(work):
    with ExitStack() as stack:
        yield lambda: stack.enter_context(Gradebook(work.assignment.group).running())


@pytest.fixture
def moodle(connect, work):
    moodle = connect()
    moodle.link(work.assignment)
    moodle.enrol(work.student, "nina")
    return moodle


@pytest.fixture
def later(monkeypatch):
    """`later(seconds=30)` moves the clock on."""

    def later(**span):
        now = timezone.now
        monkeypatch.setattr(timezone, "now", lambda: now() + timedelta(**span))

    return later


def classmate(work, moodle, subject):
    student = StudentFactory(department=work.assignment.group.department)
    work.assignment.group.students.add(student)
    moodle.enrol(student, subject)
    return student


def page(book):
    return book.client.get(reverse("lti:outbox", args=[book.assignment.pk])).text


def test_a_grade_goes_with_its_maximum_and_a_withdrawal_in_the_same_second_clears_it(work, book, moodle):
    attempt = make_attempt(work)
    book.review(attempt, grade="4")
    assert moodle.received == []
    send_due()
    assert moodle.cells == {"nina": 80}
    book.review(attempt, "withdraw")
    send_due()
    assert moodle.cells == {"nina": None}
    catch_up()
    send_due()
    assert len(moodle.received) == 2


def test_only_the_latest_goes_and_a_cell_that_was_never_ours_is_not_cleared(work, book, moodle):
    other = classmate(work, moodle, "oleg")
    for student, typed in [(work.student, "3"), (work.student, "5"), (other, "4"), (other, "")]:
        book.enter(student, typed)
    send_due()
    assert [(each["userId"], each["scoreGiven"]) for each in moodle.received] == [("nina", 5)]


def test_paper_work_follows_a_change_of_scale(work, book, moodle):
    book.enter(classmate(work, moodle, "oleg"), "4")
    send_due()
    book.set_rules(scale="pass-fail")
    send_due()
    assert [(each["scoreGiven"], each["scoreMaximum"]) for each in moodle.received] == [(4, 5), (1, 1)]


def test_each_member_of_a_team_gets_its_grade_or_their_own(work, book, moodle):
    mate = classmate(work, moodle, "oleg")
    work.team = work.assignment.teams.create(number=1)
    work.save()
    AllocationFactory(assignment=work.assignment, student=mate, variant=work.variant, team=work.team, holder=work)
    book.review(make_attempt(work), grade="5")
    send_due()
    assert moodle.cells == {"nina": 100, "oleg": 100}
    book.enter(mate, "3")
    send_due()
    assert moodle.cells == {"nina": 100, "oleg": 60}


@pytest.mark.parametrize("last", ["link", "student"])
def test_a_grade_given_earlier_goes_once_the_activity_and_the_student_are_known(work, book, connect, last):
    book.enter(work.student, "4")
    moodle = connect()
    steps = {"link": lambda: moodle.link(work.assignment), "student": lambda: moodle.enrol(work.student, "nina")}
    finish = steps.pop(last)
    steps.popitem()[1]()
    assert ("не ведёт ни один элемент" if last == "link" else "пока не известен") in page(book)
    finish()
    send_due()
    assert moodle.cells == {"nina": 80}


def test_a_grade_reaches_the_identity_of_a_merged_account(work, book, connect):
    book.enter(work.student, "4")
    moodle = connect()
    moodle.link(work.assignment)
    merge(AdminFactory(department=work.assignment.group.department), work.student, classmate(work, moodle, "double"))
    catch_up()
    send_due()
    assert moodle.cells == {"double": 80}


def test_a_grade_that_is_rolled_back_leaves_nothing_to_send(work, moodle):
    attempt = make_attempt(work)
    with transaction.atomic():
        reviewing.accept(attempt, work.assignment.teacher, "4")
        assert Delivery.objects.exists()
        transaction.set_rollback(True)
    assert not Delivery.objects.exists()


def test_pauses_grow_while_the_platform_fails_and_the_grade_still_arrives(work, book, moodle, later):
    moodle.interfere = lambda score: ("", 500)
    book.enter(work.student, "4")
    for tries, pause in enumerate([30, 60, 120, 240, 480, 960, 1920, 3600, 3600], 1):
        send_due()
        later(seconds=pause - 10)
        send_due()
        assert len(moodle.received) == tries
        later(seconds=10)
    moodle.interfere = lambda score: None
    send_due()
    assert moodle.cells == {"nina": 80}


def test_a_busy_platform_is_left_alone_for_as_long_as_it_asks(work, book, moodle, later):
    moodle.interfere = lambda score: ("", 429, {"Retry-After": "600"})
    for student in (work.student, classmate(work, moodle, "oleg")):
        book.enter(student, "4")
    send_due()
    later(seconds=500)
    send_due()
    assert len(moodle.received) == 1
    assert page(book).count("HTTP 429") == 2


def test_the_teacher_sees_why_one_grade_is_refused_and_sends_it_again(work, book, moodle):
    moodle.interfere = lambda score: score["userId"] == "nina" and ("<b>Not a student</b>", 422)
    for student in (work.student, classmate(work, moodle, "oleg")):
        book.enter(student, "4")
    send_due()
    address = reverse("lti:outbox", args=[work.assignment_id])
    assert moodle.cells == {"oleg": 80}
    assert "&lt;b&gt;Not a student" in page(book)
    assert address in book.client.get("/").text
    moodle.interfere = lambda score: None
    moodle.cells.clear()
    book.client.post(address)
    send_due()
    assert moodle.cells == {"nina": 80}
    assert address not in book.client.get("/").text
    book.client.post(address, {"everything": ""})
    send_due()
    assert moodle.cells == {"nina": 80, "oleg": 80}


def test_a_page_that_is_no_answer_does_not_count_as_delivery(work, book, moodle):
    moodle.interfere = lambda score: "<h1>Back soon</h1>"
    book.enter(work.student, "4")
    send_due()
    assert "Не отправлено: 1" in page(book)


def test_a_student_who_left_the_course_is_shown_and_not_sent(work, book, moodle):
    Learner.objects.update(active=False)
    book.enter(work.student, "4")
    send_due()
    assert moodle.received == []
    assert "больше нет в списке" in page(book)


def test_an_activity_that_names_no_column_has_its_own_looked_up(work, book, moodle, later):
    moodle.link(work.assignment, line_item_url="")
    moodle.line_items = [{"id": moodle.line_item.replace("/7/", "/8/"), "resourceLinkId": "other"}]
    book.enter(work.student, "4")
    send_due()
    assert "нет столбца" in page(book)
    moodle.line_items.append({"id": moodle.line_item, "resourceLinkId": "9"})
    later(minutes=1)
    send_due()
    assert moodle.cells == {"nina": 80}


def test_a_killed_senders_claim_keeps_others_off_until_it_runs_out(work, book, moodle, later, monkeypatch):
    def die(*_arguments):
        raise SystemExit

    book.enter(work.student, "4")
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(sending, "post_score", die)
        send_due()
    send_due()
    assert moodle.received == []
    later(minutes=2)
    send_due()
    assert moodle.cells == {"nina": 80}


def test_a_change_during_a_call_follows_it_and_a_second_worker_keeps_off(transactional_db, work, book, moodle):
    def regrade(score):
        if score["scoreGiven"] == 3:
            book.enter(work.student, "5")
            send_due()
            connection.close()

    book.enter(work.student, "3")
    moodle.interfere = regrade
    send_due()
    assert ([each["scoreGiven"] for each in moodle.received], moodle.cells) == ([3, 5], {"nina": 100})


def test_a_silent_platform_is_given_up_on_and_loses_no_grade(work, book, moodle, later, monkeypatch):
    wake = Event()
    moodle.interfere = lambda score: wake.wait(30) and ("", 500)
    book.enter(work.student, "4")
    with monkeypatch.context() as patch:
        patch.setattr(calls, "SILENT_SECONDS", 0.2)
        send_due()
    wake.set()
    assert Delivery.objects.get().fault == "timeout"
    moodle.interfere = lambda score: None
    later(minutes=1)
    send_due()
    assert moodle.cells == {"nina": 80}


def test_a_silent_platform_holds_up_no_review_and_no_other(transactional_db, work, book, moodle, connect, monkeypatch):
    monkeypatch.setattr(calls, "SILENT_SECONDS", 120)
    monkeypatch.setattr(couriers, "LOOK_EVERY", 0.05)
    other, arrived, called, wake = connect(), Queue(), Event(), Event()
    other.link(work.assignment)
    other.enrol(work.student, "nina")
    moodle.interfere = lambda score: called.set() or (wake.wait(120) and None)
    other.interfere = lambda score: arrived.put(score["scoreGiven"])
    dispatcher = couriers.start(lambda: not wake.is_set())
    try:
        for grade in (3, 5):
            book.enter(work.student, str(grade))
            assert called.wait(30)
            assert arrived.get(timeout=30) == grade
        assert moodle.cells == {}
    finally:
        wake.set()
        dispatcher.join()
    assert moodle.cells == other.cells == {"nina": 100}
