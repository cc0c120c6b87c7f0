"""Sends what is due. A cell is claimed by a conditional UPDATE, and a dead sender's claim runs out."""

import logging
from datetime import datetime, timedelta

from django.db.models import Case, F, Q, QuerySet, When
from django.utils import timezone

from rivetsite.lti.calls import CallFailed
from rivetsite.lti.outbox.models import Delivery
from rivetsite.lti.outbox.scores import Undelivered, fingerprint, post_score, score_of, scores_url
from rivetsite.submissions.grades.standings import standing_of

logger = logging.getLogger(__name__)

CLAIM = timedelta(minutes=2)
FIRST_PAUSE, LONGEST_PAUSE = timedelta(seconds=30), timedelta(hours=1)
STAMP_STEP = timedelta(seconds=1)
"""Moodle compares timestamps in whole seconds, and refuses an equal one."""


def platforms_due() -> set[int]:
    return set(_ready().values_list("link__course__platform", flat=True).distinct())


def send_due() -> None:
    for platform in platforms_due():
        send_to(platform)


def send_to(platform: int) -> None:
    """Those that have failed least go first, so that one cell that always fails holds up no other."""
    related = ("link__course__platform", "link__assignment", "learner__identity__user")
    while delivery := _ready_for(platform).select_related(*related).order_by("failures", "due", "pk").first():
        if not _claim(delivery):
            continue
        try:
            sent = _send(delivery)
        except CallFailed as error:
            _put_off(delivery, error)
        except Exception:
            logger.exception("A grade could not be sent")
            _put_off(delivery, Undelivered("fault"))
        else:
            _finish(delivery, sent)


def _is_ready() -> Q:
    now = timezone.now()
    return Q(due__lte=now) & (Q(claimed_until=None) | Q(claimed_until__lte=now))


def _ready() -> QuerySet[Delivery]:
    return Delivery.objects.filter(_is_ready(), learner__active=True, link__course__platform__enabled=True)


def _ready_for(platform: int) -> QuerySet[Delivery]:
    return _ready().filter(link__course__platform=platform)


def _claim(delivery: Delivery) -> bool:
    now, last = timezone.now(), delivery.stamp
    unchanged = Delivery.objects.filter(_is_ready(), pk=delivery.pk, revision=delivery.revision, stamp=last)
    delivery.stamp = max(now, last + STAMP_STEP) if last else now
    return bool(unchanged.update(claimed_until=now + CLAIM, stamp=delivery.stamp))


def _held(delivery: Delivery) -> QuerySet[Delivery]:
    """Empty once another sender has taken over."""
    return Delivery.objects.filter(pk=delivery.pk, stamp=delivery.stamp)


def _send(delivery: Delivery) -> str:
    """Returns the fingerprint of what went."""
    link, identity = delivery.link, delivery.learner.identity
    standing = standing_of(link.assignment, identity.user)
    # Work that has moved to another group with its student leaves its grade in the old course.
    is_withdrawn = delivery.posted and (standing.progress or standing.last_entry)
    if standing.grade or is_withdrawn:
        url = scores_url(link)
        _held(delivery).update(posted=True)
        post_score(link, url, score_of(standing, identity.subject, delivery.stamp or timezone.now()))
    return fingerprint(link, standing.grade)


def _finish(delivery: Delivery, sent: str) -> None:
    """A cell that changed during the call stays due."""
    due = Case(When(revision=delivery.revision, then=None), default=F("due"))
    _held(delivery).update(
        due=due, claimed_until=None, sent=sent, posted=bool(sent), failures=0, fault="", fault_detail=""
    )


def _put_off(delivery: Delivery, error: CallFailed) -> None:
    fault = {"fault": error.kind, "fault_status": error.status, "fault_detail": error.detail}
    due = _next_try(delivery.failures, error)
    _held(delivery).filter(revision=delivery.revision).update(due=due, failures=delivery.failures + 1, **fault)
    _held(delivery).update(claimed_until=None)
    if error.kind in ("timeout", "unreachable", "token") or error.status in (429, 502, 503, 504):
        # The whole platform is ailing: the rest wait too, and show why.
        _ready_for(delivery.link.course.platform_id).update(due=_next_try(0, error), **fault)


def _next_try(failures: int, error: CallFailed) -> datetime:
    wait = error.retry_after
    asked = timedelta(seconds=int(wait) if wait.isdecimal() and len(wait) < 9 else 0)
    return timezone.now() + min(max(FIRST_PAUSE * (1 << min(failures, 10)), asked), LONGEST_PAUSE)
