from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse

from rivetsite.submissions import reviewing
from tests.courses.forms import settings_form
from tests.submissions.factories import make_attempt

# 23:59 on 1 March in Tomsk.
DEADLINE = datetime(2027, 3, 1, 16, 59, tzinfo=UTC)


@pytest.fixture
def set_up(allocation, teacher):
    department = allocation.assignment.group.department
    department.time_zone = "Asia/Tomsk"
    department.save()
    address = reverse("courses:assignment_settings", args=[allocation.assignment_id])
    form = settings_form(allocation.assignment.teacher, deadline_0="2027-03-01", deadline_1="")
    return lambda **changes: teacher.post(address, form | changes)


@pytest.fixture
def at(monkeypatch):
    """Sets the clock that deadlines go by to so many seconds after the deadline's minute began."""
    return lambda seconds: monkeypatch.setattr(
        "rivetsite.courses.schedule.now", lambda: DEADLINE + timedelta(seconds=seconds)
    )


def test_a_deadline_reads_the_same_with_its_zone_on_every_page(allocation, teacher, tab, set_up):
    set_up()
    pk = allocation.assignment_id
    pages = [
        tab.client.get("/"),
        tab.client.get(tab.address),
        teacher.get(reverse("submissions:assignment", args=[pk])),
    ]
    pages += [teacher.get(reverse("courses:assignment", args=[pk]))]
    pages += [teacher.get(reverse("courses:group", args=[allocation.assignment.group_id]))]
    assert all("до 1 марта 2027, 23:59 (UTC+7)" in page.text for page in pages)


@pytest.mark.parametrize(
    ("seconds", "late_allowed", "late"), [(30, "", [False]), (59.9, "on", [False]), (60, "on", [True]), (60, "", [])]
)
def test_the_named_minute_counts_and_later_work_is_late_or_refused(
    allocation, tab, set_up, at, seconds, late_allowed, late
):
    set_up(late_allowed=late_allowed)
    at(seconds)
    tab.press("submit", n="9")
    assert [attempt.late for attempt in allocation.attempts.all()] == late
    assert allocation.draft.typed[0]["n"] == "9"


def test_an_extension_moves_the_deadline_for_its_student(allocation, teacher, tab, set_up, at):
    set_up()
    at(24 * 3600)
    address = reverse("courses:extension", args=[allocation.assignment_id])
    assert "позже общего срока" in teacher.post(address, {"allocation": allocation.pk, "until_0": "2027-02-01"}).text
    teacher.post(address, {"allocation": allocation.pk, "until_0": "2027-03-02"})
    assert "2 марта 2027, 23:59" in tab.client.get("/").text
    tab.press("submit")
    assert not allocation.attempts.get().late


def test_a_returned_report_can_be_sent_again_after_the_deadline(allocation, open_tab, set_up, at):
    reviewing.send_back(make_attempt(allocation), allocation.assignment.teacher, "Ещё раз")
    set_up()
    at(3600)
    open_tab().press("submit", n="9")
    assert [attempt.late for attempt in allocation.attempts.all()] == [False, False]


def test_before_it_opens_a_lab_shows_no_values_and_takes_no_work(allocation, tab, set_up, at):
    set_up(opens_at_0="2027-03-01", opens_at_1="09:00")
    at(-16 * 3600)
    page = tab.press("submit")
    assert "Откроется 1 марта 2027, 09:00 (UTC+7)" in page.text and "500" not in page.text
    assert tab.autosave().status_code == 404 and not allocation.attempts.exists()


def test_a_deadline_before_the_opening_is_refused(set_up):
    assert "раньше открытия" in set_up(opens_at_0="2027-03-02").text
