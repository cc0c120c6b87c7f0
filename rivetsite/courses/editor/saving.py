"""Saves the working text, errors and all, and never over a text that its writer has not seen."""

import re
from collections.abc import Mapping
from datetime import timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.handouts.faults import MAX_BYTES
from calculations.handouts.text.lines import normalised
from rivetsite.accounts.models import User
from rivetsite.courses.access import department_of, editable_handouts_for, owner_for
from rivetsite.courses.models import Handout

REPEAT_WINDOW = timedelta(minutes=5)


class Refusal(ValueError):
    """Its text is for the teacher."""


class Conflict(Exception):
    """Another page has saved a different text. The handout has been refreshed to hold it."""


def plain_source(typed: str) -> str:
    """A form sends line ends as CRLF, and PostgreSQL cannot store NUL."""
    return re.sub(r"\r+\n|\r", "\n", typed).replace("\0", "")


def title_of(source: str) -> str:
    """Found without compiling, so that a text with errors has its name too."""
    heading = re.search(r"^[ \t\xa0]*#(?!#)(.*)", normalised(source), re.MULTILINE)
    title = " ".join(re.sub(r"[*$]", "", heading[1]).split()).strip("# ") if heading else ""
    return title[:300] or _("Untitled handout")


def check_size(source: str) -> None:
    if len(source.encode()) > MAX_BYTES:
        message = _("Not saved: the text is longer than %(limit)s KB. Shorten it, or split it in two.")
        raise Refusal(message % {"limit": MAX_BYTES // 1024})


def create(user: User, source: str, pictures: Mapping[str, str] | None = None) -> Handout:
    check_size(source)
    department = department_of(user)
    assert department
    return Handout.objects.create(
        department=department,
        owner=owner_for(user),
        title=title_of(source),
        source=source,
        pictures=dict(pictures or {}),
        saves=1,
    )


def just_created(user: User, source: str) -> Handout | None:
    """The same post twice, as after a dropped connection or a reload, is one handout."""
    recent = editable_handouts_for(user).filter(saved_at__gte=timezone.now() - REPEAT_WINDOW, archived=False)
    return recent.filter(owner=owner_for(user), source=source, saves=1, revisions=None, pictures={}).first()


def save(handout: Handout, source: str, seen: int | None) -> None:
    """`seen` is the count of saves that the writer's page knew. Raises Refusal and Conflict."""
    check_size(source)
    changed = Handout.objects.filter(pk=handout.pk).exclude(source=source)
    with transaction.atomic():
        (changed if seen is None else changed.filter(saves=seen)).update(
            source=source, title=title_of(source), saves=F("saves") + 1, saved_at=timezone.now()
        )
        handout.refresh_from_db()
    if handout.source != source:
        raise Conflict


def save_over(user: User, handout: Handout, source: str, seen: int | None) -> Handout:
    """Returns an archived copy that holds the text which was replaced."""
    with transaction.atomic():
        replaced = handout.source
        save(handout, source, seen)
        kept = create(user, replaced, handout.pictures)
        kept.archived = True
        kept.save(update_fields=["archived"])
    return kept
