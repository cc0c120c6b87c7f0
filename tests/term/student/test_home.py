import re
from datetime import UTC, datetime, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from rivetsite.courses.models import Department
from rivetsite.submissions import reviewing
from tests.factories import AllocationFactory
from tests.submissions.factories import make_attempt


@pytest.fixture
def give(allocation):
    """Another lab for the same student."""

    def give(days=None, **options):
        assignment = {"group": allocation.assignment.group, "teacher": allocation.assignment.teacher} | options
        if days is not None:
            assignment["deadline"] = timezone.now() + timedelta(days=days)
        return AllocationFactory(student=allocation.student, **{f"assignment__{k}": v for k, v in assignment.items()})

    return give


def test_returned_work_comes_first_then_what_is_due_soonest(allocation, tab, give):
    returned, soon, later, waiting, accepted, archived = (give(days) for days in (30, 1, 9, 2, 3, 4))
    ahead = give(5, opens_at=timezone.now() + timedelta(days=2))
    teacher = allocation.assignment.teacher
    reviewing.send_back(make_attempt(returned), teacher, "Исправьте")
    reviewing.accept(make_attempt(accepted), teacher, "5")
    make_attempt(waiting)
    archived.assignment.archived = True
    archived.assignment.save()
    page = tab.client.get("/").text
    expected = [returned, soon, later, allocation, ahead, waiting, accepted, archived]
    assert re.findall(r'<h2 id="lab-(\d+)"', page) == [str(each.pk) for each in expected]
    assert page.count(f"· {allocation.assignment.group.name} ·") == 8
    calendar = tab.client.get("/deadlines.ics").text
    assert re.findall(r"UID:work-(\d+)@", calendar) == [str(each.pk) for each in (soon, later, ahead)]


def test_more_labs_take_no_more_queries(tab, give):
    counts = []
    for _round in range(2):
        make_attempt(give(1))
        give(2)
        with CaptureQueriesContext(connection) as queries:
            tab.client.get("/")
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_an_archived_group_offers_no_start(allocation, tab):
    assert "Начать работу" in tab.client.get("/").text
    allocation.assignment.group.archived = True
    allocation.assignment.group.save()
    page = tab.client.get("/").text
    assert "В архиве" in page
    assert tab.address not in page


def test_the_calendar_has_the_students_own_deadline_and_keeps_a_title_as_text(tab, give):
    work = give(deadline=datetime(2099, 3, 1, 16, 59, tzinfo=UTC))
    work.extended_until = datetime(2099, 3, 8, 16, 59, tzinfo=UTC)
    work.save()
    work.assignment.lab.title = "Срез; смятие, a\\b\r\nEND:VEVENT " + "щ" * 90
    work.assignment.lab.save()
    response = tab.client.get("/deadlines.ics")
    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    assert all(len(line) <= 75 and "\n" not in line.decode() for line in response.content.split(b"\r\n"))
    lines = response.text.replace("\r\n ", "").split("\r\n")
    assert (lines[0], lines[-2], lines.count("END:VEVENT")) == ("BEGIN:VCALENDAR", "END:VCALENDAR", 1)
    assert {"VERSION:2.0", "DTSTART:20990308T165900Z"} <= set(lines)
    assert {"PRODID", "UID", "DTSTAMP"} <= {line.partition(":")[0] for line in lines}
    summary = next(line for line in lines if line.startswith("SUMMARY:"))
    assert summary.endswith(r"Срез\; смятие\, a\\b END:VEVENT " + "щ" * 90)


def test_a_submissions_time_shows_its_zone(allocation, tab, teacher):
    Department.objects.update(time_zone="Asia/Tomsk")
    attempt = make_attempt(allocation)
    time = f"{attempt.submitted_at.astimezone(UTC) + timedelta(hours=7):%H:%M} (UTC+7)"
    assert time in tab.client.get(tab.address).text
    assert time in teacher.get(f"/attempts/{attempt.pk}/").text
    reviewing.send_back(attempt, allocation.assignment.teacher, "Исправьте")
    assert time in tab.client.get(tab.address).text
