"""What a teacher is told about an assignment's grades on the platforms."""

from dataclasses import dataclass, replace
from datetime import datetime

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from rivetsite.courses.models import Assignment
from rivetsite.lti.models import Course, Learner, ResourceLink
from rivetsite.lti.outbox.models import Delivery
from rivetsite.lti.outbox.scores import Undelivered, fingerprint
from rivetsite.submissions.grades.standings import Standing
from rivetsite.submissions.grades.totals import ledgers_of


@dataclass(frozen=True)
class Unsent:
    standing: Standing
    course: Course | None
    reason: str
    answer: str = ""
    """The platform's own words."""
    next_try: datetime | None = None
    activity: str = ""


@dataclass(frozen=True)
class Status:
    is_linked: bool
    delivered: int
    unsent: list[Unsent]


def status_of(assignment: Assignment) -> Status:
    links = list(assignment.lti_links.select_related("course__platform"))
    learners: dict[int, list[Learner]] = {}
    for learner in Learner.objects.filter(course__in=[link.course for link in links]).select_related("identity"):
        learners.setdefault(learner.identity.user_id, []).append(learner)
    deliveries = {(each.link_id, each.learner_id): each for each in Delivery.objects.filter(link__in=links)}
    delivered, unsent = 0, []
    for ledger in ledgers_of(assignment.group, [assignment]) if links else []:
        (standing,), own = ledger.standings, learners.get(ledger.student.pk, [])
        # One who has gone over to another of the group's courses is not missed in the first.
        own = [each for each in own if each.active] or own
        if standing.grade and not own:
            reason = _("The student is not known in the course yet. The grade goes once they join or are confirmed.")
            unsent.append(Unsent(standing, None, reason))
        for link, learner in ((link, each) for link in links for each in own if each.course_id == link.course_id):
            delivery = deliveries.get((link.pk, learner.pk)) or Delivery()
            if not (standing.grade or delivery.posted):
                continue
            if delivery.due is None and delivery.sent == fingerprint(link, standing.grade):
                delivered += 1
            else:
                unsent.append(replace(_unsent(standing, link, learner, delivery), activity=link.label_among(links)))
    return Status(bool(links), delivered, unsent)


def failing_among(assignments: QuerySet[Assignment]) -> QuerySet[Assignment]:
    failing = Delivery.objects.filter(learner__active=True, due__isnull=False).exclude(fault="")
    current = assignments.filter(pk__in=failing.values("link__assignment"), group__archived=False)
    return current.select_related("lab", "group")


def _unsent(standing: Standing, link: ResourceLink, learner: Learner, delivery: Delivery) -> Unsent:
    if not link.course.platform.enabled:
        return Unsent(standing, link.course, str(Undelivered("off")))
    if not learner.active:
        return Unsent(standing, link.course, _("The course’s roster no longer lists this student."))
    if not delivery.fault:
        return Unsent(standing, link.course, _("Waiting for its turn."))
    error = Undelivered(delivery.fault, status=delivery.fault_status, detail=delivery.fault_detail)
    return Unsent(standing, link.course, str(error), error.detail if error.status else "", delivery.due)
