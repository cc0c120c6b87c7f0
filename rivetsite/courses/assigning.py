"""Handing out work. Attempts keep their own copy of the variant, so nothing here touches them."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction
from django.db.models import QuerySet

from rivetsite.accounts.models import User
from rivetsite.courses.access import variants_for
from rivetsite.courses.models import Allocation, Assignment, Group, Lab, Variant


@dataclass(frozen=True)
class Change:
    student: User
    variant: Variant
    # The id of the student's variant as the teacher's page showed it; blank for none.
    seen: str


def assign_lab(user: User, lab: Lab, group: Group, language: str = "ru") -> tuple[Assignment, bool]:
    """The group's assignment of this lab, and whether it is new. Its teacher is named on the title page."""
    teachers = list(group.teachers.all())
    teacher = teachers[0] if teachers and user not in teachers else user
    return Assignment.objects.get_or_create(lab=lab, group=group, defaults={"teacher": teacher, "language": language})


def variants_to_give(user: User, lab: Lab) -> QuerySet[Variant]:
    return variants_for(user).filter(lab=lab, archived=False).select_related("owner")


def give_variant(assignment: Assignment, student: User, variant: Variant) -> Allocation:
    if variant.lab_id != assignment.lab_id:
        raise ValueError("The variant belongs to another lab.")
    return assignment.allocations.update_or_create(student=student, defaults={"variant": variant})[0]


@transaction.atomic
def give_variants(assignment: Assignment, changes: Sequence[Change]) -> list[User]:
    """Applies the changes, but for students whom someone else has given a variant meanwhile: those are returned."""
    current = dict(assignment.allocations.select_for_update().values_list("student", "variant"))
    overtaken = []
    for change in changes:
        if str(current.get(change.student.pk, "")) in (change.seen, str(change.variant.pk)):
            give_variant(assignment, change.student, change.variant)
        else:
            overtaken.append(change.student)
    return overtaken
