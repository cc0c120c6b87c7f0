"""Deadlines as an iCalendar file (RFC 5545)."""

import re
from collections.abc import Iterable
from datetime import UTC, timedelta
from urllib.parse import urlsplit

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from icalendar import Alarm, Calendar, Event

from rivetsite.submissions.agenda.ordering import AgendaItem

REMINDER = timedelta(days=-1)


def _text(text: str) -> str:
    """The format has no way to write control characters."""
    return re.sub(r"[\x00-\x1f\x7f]+", " ", text)


def calendar_of(items: Iterable[AgendaItem], site: str) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//Rivetsite//Deadlines//EN")
    calendar.add("version", "2.0")
    for item in items:
        allocation, deadline = item.progress.allocation, item.progress.deadline
        if deadline is None:
            continue
        lab, address = allocation.assignment.lab, site + reverse("submissions:work", args=[allocation.pk])
        summary = _text(_("Due: %(lab)s") % {"lab": f"{lab.heading}. {lab.local_title}"})
        event, alarm = Event(), Alarm()
        # The same id each time, so that importing the file again moves the event and does not double it.
        event.add("uid", f"work-{allocation.pk}@{urlsplit(site).hostname}")
        event.add("dtstamp", timezone.now())
        event.add("dtstart", deadline.astimezone(UTC))
        event.add("summary", summary)
        event.add("description", _text(f"{allocation.assignment.group.name}, {allocation.variant}") + f"\n{address}")
        event.add("url", address)
        alarm.add("action", "DISPLAY")
        alarm.add("description", summary)
        alarm.add("trigger", REMINDER)
        event.add_component(alarm)
        calendar.add_component(event)
    return bytes(calendar.to_ical())
