"""Handing out work. Attempts keep their own copy of the variant, so nothing here touches them."""

import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction
from django.db.models import QuerySet

from rivetsite.accounts.models import User
from rivetsite.courses.access import variants_for
from rivetsite.courses.demands import starts_as_own_calculation
from rivetsite.courses.models import Allocation, Assignment, Group, Lab, News, Record, Variant
from rivetsite.courses.news import announce
from rivetsite.courses.office.brought import open_to_group
from rivetsite.courses.office.enrolment import gather_work
from rivetsite.courses.records import record
from rivetsite.courses.schedule import subgroup_dates_of
from rivetsite.courses.tasks import lacks_sizes


@dataclass(frozen=True)
class Change:
    student: User
    variant: Variant
    # The id of the student's variant as the teacher's page showed it; blank for none.
    seen: str


@transaction.atomic
def assign_lab(user: User, lab: Lab, group: Group, language: str = "ru") -> tuple[Assignment, bool]:
    """The group's assignment of this lab, and whether it is new. Its teacher is named on the title page."""
    teachers = list(group.teachers.all())
    teacher = teachers[0] if teachers and user not in teachers else user
    settings = {"teacher": teacher, "language": language, "self_calculation": starts_as_own_calculation(lab)}
    assignment, is_new = Assignment.objects.get_or_create(lab=lab, group=group, defaults=settings)
    if assignment.brought:
        open_to_group(assignment, settings)
        is_new = True
    gather_work(group, group.students.all(), lab)
    return assignment, is_new


def variants_to_give(user: User, lab: Lab) -> QuerySet[Variant]:
    return (
        variants_for(user)
        .filter(lab=lab, archived=False)
        .exclude(piece__archived=True)
        .select_related("owner", "piece")
    )


def variants_on_offer(user: User, assignment: Assignment) -> list[Variant]:
    is_real, keys = assignment.specimen == Assignment.Specimen.REAL, assignment.problems
    return [each for each in variants_to_give(user, assignment.lab) if is_real or not lacks_sizes(each.tasks, keys)]


@transaction.atomic
def give_variant(user: User, assignment: Assignment, student: User, variant: Variant) -> Allocation:
    if variant.lab_id != assignment.lab_id:
        raise ValueError("The variant belongs to another lab.")
    defaults = {"variant": variant, **subgroup_dates_of(assignment, student)}
    allocation, created = assignment.allocations.get_or_create(student=student, defaults=defaults)
    if created or allocation.variant != variant:
        record(
            user,
            variant,
            Record.Event.GIVEN,
            "" if created else allocation.variant.number,
            variant.number,
            student=student,
        )
        allocation.variant = variant
        allocation.save(update_fields=["variant"])
        announce([allocation], News.Kind.ASSIGNED if created else News.Kind.VARIANT)
    if allocation.team and (mate := allocation.team.allocations.exclude(variant=variant).first()):
        # A team has one variant; each member passes it on to the next.
        give_variant(user, mate.assignment, mate.student, variant)
    return allocation


def without_variant(assignment: Assignment) -> QuerySet[User]:
    return assignment.group.students.exclude(pk__in=assignment.allocations.values("student"))


@transaction.atomic
def hand_out(user: User, assignment: Assignment, variants: Sequence[Variant], *, at_random: bool = False) -> int:
    """Gives a variant to each student who has none, repeating one only when all are taken. Returns how many."""
    Assignment.objects.select_for_update().get(pk=assignment.pk)
    uses = Counter(assignment.allocations.values_list("variant", flat=True))
    students = list(without_variant(assignment)) if variants else []
    if at_random:
        variants = random.sample(variants, len(variants))
    for student in students:
        variant = min(variants, key=lambda each: uses[each.pk])
        uses[variant.pk] += 1
        give_variant(user, assignment, student, variant)
    return len(students)


@transaction.atomic
def give_variants(user: User, assignment: Assignment, changes: Sequence[Change]) -> list[User]:
    """Applies the changes, but for students whom someone else has given a variant meanwhile: those are returned."""
    current = dict(assignment.allocations.select_for_update().values_list("student", "variant"))
    overtaken = []
    for change in changes:
        if str(current.get(change.student.pk, "")) in (change.seen, str(change.variant.pk)):
            give_variant(user, assignment, change.student, change.variant)
        else:
            overtaken.append(change.student)
    return overtaken
