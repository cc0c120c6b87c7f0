"""A course's students, by Names and Role Provisioning Services."""

import time
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from rivetsite.courses.office import enrolment
from rivetsite.lti import people
from rivetsite.lti.calls import CallFailed, call_service
from rivetsite.lti.claims import Newcomer, Refusal
from rivetsite.lti.models import Course, Learner

SCOPE = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"
MEDIA_TYPE = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
MOST_MEMBERS, MOST_PAGES, MOST_SECONDS = 2000, 100, 20
FRESH_FOR = timedelta(hours=1)


def refresh(course: Course) -> bool:
    """A failure changes nobody, and is kept for the teacher to read."""
    try:
        students = _fetch(course)
    except (CallFailed, Refusal) as error:
        course.roster_error = str(error)
    else:
        _apply(course, students)
        course.roster_error, course.roster_at = "", timezone.now()
    Course.objects.filter(pk=course.pk).update(roster_error=course.roster_error, roster_at=course.roster_at)
    return not course.roster_error


def refresh_if_stale(course: Course) -> None:
    if course.roster_url and not (course.roster_at and timezone.now() - course.roster_at < FRESH_FOR):
        refresh(course)


def _fetch(course: Course) -> dict[str, Newcomer]:
    if course.group.archived:
        raise Refusal(_("The group is archived, so its list stays as it is."))
    if not course.roster_url:
        raise Refusal(_("The platform does not share the course's list. Students are added as they open a lab."))
    url, members, deadline = course.roster_url, [], time.monotonic() + MOST_SECONDS
    for _page in range(MOST_PAGES):
        if time.monotonic() > deadline:
            raise CallFailed("timeout")
        answer = call_service(course.platform, [SCOPE], url, accept=MEDIA_TYPE)
        listed = answer.body.get("members") if isinstance(answer.body, dict) else None
        if not (isinstance(listed, list) and all(isinstance(each, dict) for each in listed)):
            raise CallFailed("unreadable")
        members += listed
        if not (url := answer.next_url) or len(members) > MOST_MEMBERS:
            break
    if url or len(members) > MOST_MEMBERS:
        text = _("The course's list is longer than %(people)s people or %(pages)s pages.")
        raise Refusal(text % {"people": MOST_MEMBERS, "pages": MOST_PAGES})
    found = (
        Newcomer.read(each, each.get("user_id"), each.get("roles"), each.get("lis_person_sourcedid"))
        for each in members
        if each.get("status", "Active") == "Active"
    )
    return {person.subject: person for person in found if person.subject and person.role == "student"}


@transaction.atomic
def _apply(course: Course, students: dict[str, Newcomer]) -> None:
    platform = course.platform
    people.lock(platform)
    identities = list(people.identities_on(platform).filter(subject__in=students))
    known, unjoined, strangers = {each.subject for each in identities}, people.Unjoined(platform), []
    for person in students.values():
        if person.subject in known:
            continue
        if alike := unjoined.like(person):
            people.ask_teacher(course, person, alike)
        else:
            strangers.append(person)
    # Somebody whom a teacher has moved to another group is not pulled back.
    present = set(course.learners.filter(active=True).values_list("identity", flat=True))
    for identity in [*identities, *people.make_accounts(platform, strangers)]:
        if identity.pk not in present:
            people.enrol(course, identity)
    # An empty list is more often a fault of the platform than an emptied course.
    if students:
        course.lookalikes.exclude(subject__in=students).delete()
        for learner in course.learners.filter(active=True).exclude(identity__subject__in=students):
            _drop(learner)


def _drop(learner: Learner) -> None:
    learner.active = False
    learner.save(update_fields=["active"])
    student, group = learner.identity.user, learner.course.group
    if not Learner.objects.filter(course__group=group, identity__user=student, active=True).exists():
        enrolment.take_out(student, group)
