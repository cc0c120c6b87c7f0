"""A course becomes a group, an activity an assignment, and a click a student's own variant."""

from collections import Counter
from itertools import count

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from pylti1p3.deep_link import DeepLink
from pylti1p3.deep_link_resource import DeepLinkResource
from pylti1p3.lineitem import LineItem

from rivetsite.accounts.models import User
from rivetsite.courses.access import labs_for, variants_for
from rivetsite.courses.assigning import assign_lab, give_variant, variants_on_offer
from rivetsite.courses.models import Allocation, Assignment, Group, Lab
from rivetsite.lti import people
from rivetsite.lti.claims import Launch, Refusal
from rivetsite.lti.keys import registration_of
from rivetsite.lti.models import Course, Platform
from rivetsite.lti.signals import link_changed

FULL_SCORE = 100
LONGEST_STEM = 44


def labs_on_offer(teacher: User) -> QuerySet[Lab]:
    return labs_for(teacher).filter(archived=False, pk__in=variants_for(teacher).filter(archived=False).values("lab"))


def course_of(platform: Platform, launch: Launch) -> Course | None:
    """With the title and the addresses that the launch gives."""
    courses = platform.courses.filter(deployment_id=launch.deployment_id, context_id=launch.context_id)
    told = {"title": launch.course_title, "roster_url": launch.roster_url, "line_items_url": launch.line_items_url}
    if course := courses.select_related("group").first():
        if changed := {name: value for name, value in told.items() if value and value != getattr(course, name)}:
            courses.update(**changed)
            course.refresh_from_db(fields=list(changed))
        return course
    return None


@transaction.atomic
def add_lab(
    platform: Platform, launch: Launch, teacher: User, lab: Lab, group: Group | None
) -> tuple[Course, Assignment]:
    """`group` counts only for a course that has no current one; None makes a new group."""
    people.lock(platform)
    course = course_of(platform, launch)
    if course is None or course.group.archived:
        if course:
            course.delete()
        course = platform.courses.create(
            deployment_id=launch.deployment_id,
            context_id=launch.context_id,
            title=launch.course_title,
            roster_url=launch.roster_url,
            line_items_url=launch.line_items_url,
            group=group or platform.department.groups.create(name=free_group_name(platform, launch)),
        )
    course.group.teachers.add(teacher)
    assignment, _is_new = assign_lab(teacher, lab, course.group, launch.language or teacher.language or "ru")
    if not launch.return_url:
        _note_link(course, launch, assignment)
    return course, assignment


def free_group_name(platform: Platform, launch: Launch) -> str:
    stem = (launch.course_label or launch.course_title or launch.context_id)[:LONGEST_STEM].strip()
    taken = set(platform.department.groups.filter(archived=False).values_list("name", flat=True))
    names = (f"{stem} ({number})" if number > 1 else stem for number in count(1))
    return next(name for name in names if name not in taken)


def assignment_of(course: Course, launch: Launch) -> Assignment | None:
    """Anybody who edits the activity can change its `lab`, so it only chooses among the group's assignments."""
    given = course.group.assignments.filter(brought=False)
    linked = course.links.filter(link_id=launch.link_id).values("assignment")
    if assignment := given.filter(lab=launch.lab_id or 0).first() or given.filter(pk__in=linked).first():
        _note_link(course, launch, assignment)
    return assignment


@transaction.atomic
def _note_link(course: Course, launch: Launch, assignment: Assignment) -> None:
    told = {"assignment_id": assignment.pk, "line_item_url": launch.line_item_url, "scopes": launch.scopes}
    link, is_new = course.links.get_or_create(link_id=launch.link_id, defaults=told)
    if changed := {name: value for name, value in told.items() if value and value != getattr(link, name)}:
        course.links.filter(pk=link.pk).update(**changed)
        link.refresh_from_db()
    if is_new or changed:
        link_changed.send(Course, link=link)


@transaction.atomic
def work_of(student: User, assignment: Assignment) -> Allocation:
    """A student who has no variant gets the least used one."""
    Assignment.objects.select_for_update().get(pk=assignment.pk)
    if own := assignment.allocations.filter(student=student).first():
        return own
    if assignment.is_over:
        raise Refusal(_("This lab is closed: the teacher has archived it."), 403)
    if not (variants := variants_on_offer(assignment.teacher, assignment)):
        raise Refusal(_("This lab has no variant to give you yet. Tell your teacher."), 409)
    uses = Counter(assignment.allocations.values_list("variant", flat=True))
    return give_variant(assignment.teacher, assignment, student, min(variants, key=lambda each: uses[each.pk]))


def signed_choice(platform: Platform, launch: Launch, lab: Lab, launch_url: str) -> str:
    """It names the lab, not the assignment, so that the activity still works in a copy of the course."""
    title = str(lab)[:255]
    resource = DeepLinkResource().set_title(title).set_url(launch_url).set_custom_params({"lab": str(lab.pk)})
    if launch.takes_line_item:
        item = LineItem().set_score_maximum(FULL_SCORE).set_label(title).set_resource_id(f"lab-{lab.pk}")
        resource.set_lineitem(item)
    reply = DeepLink(registration_of(platform), launch.deployment_id, {"data": launch.return_data})
    claims = {name: value for name, value in reply.get_message_jwt([resource]).items() if value is not None}
    return str(reply.encode_jwt(claims))  # type: ignore[no-untyped-call]
