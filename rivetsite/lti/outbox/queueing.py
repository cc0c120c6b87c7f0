"""Marks cells as due, inside the transaction that changes them. Nothing here calls a platform."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import F, QuerySet
from django.dispatch import receiver
from django.utils import timezone

from rivetsite.accounts.models import User
from rivetsite.courses.models import Assignment
from rivetsite.lti.models import Learner, ResourceLink
from rivetsite.lti.outbox.models import Delivery
from rivetsite.lti.outbox.scores import fingerprint
from rivetsite.lti.signals import learner_joined, link_changed
from rivetsite.submissions.grades.signals import grade_changed
from rivetsite.submissions.grades.standings import standings


@receiver(grade_changed)
def _on_grade(assignment: Assignment, student: User, **_more: Any) -> None:
    for link in assignment.lti_links.all():
        _queue(link, Learner.objects.filter(course=link.course_id, identity__user=student))


@receiver(link_changed)
def _on_link(link: ResourceLink, **_more: Any) -> None:
    _hurry(link.deliveries.exclude(due=None))
    _queue(link, _behind(link, link.course.learners.all()))


@receiver(learner_joined)
def _on_learner(learner: Learner, **_more: Any) -> None:
    # A platform may drop the grades of a student who leaves the course.
    learner.deliveries.update(sent="")
    _hurry(learner.deliveries.exclude(due=None))
    for link in learner.course.links.all():
        _queue(link, _behind(link, Learner.objects.filter(pk=learner.pk)))


def send_again(assignment: Assignment, *, everything: bool) -> None:
    """What is unsent goes at once; with `everything`, so do the grades that were delivered."""
    for link in assignment.lti_links.all():
        if everything:
            link.deliveries.update(sent="")
        _on_link(link)


def catch_up() -> None:
    """Finds what no signal tells of, such as a grade given in the instant when its student first joined."""
    for link in ResourceLink.objects.filter(course__platform__enabled=True, assignment__group__archived=False):
        _queue(link, _behind(link, link.course.learners.all()))


def _behind(link: ResourceLink, among: QuerySet[Learner]) -> Iterator[Learner]:
    """Those whose grade differs from the one last sent, and is not on its way."""
    learners = list(among.filter(active=True).select_related("identity__user"))
    found = standings([link.assignment], {each.identity.user for each in learners})
    deliveries = {each.learner_id: each for each in link.deliveries.filter(learner__in=learners)}
    for learner in learners:
        delivery = deliveries.get(learner.pk) or Delivery()
        grade = found[learner.identity.user_id, link.assignment_id].grade
        if delivery.due is None and (fingerprint(link, grade) != delivery.sent or (delivery.posted and not grade)):
            yield learner


def _queue(link: ResourceLink, learners: Iterable[Learner]) -> None:
    if chosen := list(learners):
        Delivery.objects.bulk_create([Delivery(link=link, learner=each) for each in chosen], ignore_conflicts=True)
        _hurry(link.deliveries.filter(learner__in=chosen))


def _hurry(deliveries: QuerySet[Delivery]) -> None:
    deliveries.update(due=timezone.now(), revision=F("revision") + 1, failures=0, fault="")
