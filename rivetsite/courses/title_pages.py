"""The facts of a report's title page."""

from dataclasses import replace

from django.utils import timezone
from django.utils.translation import gettext as _

from reports.document import NAME_BREAK, TitlePage
from rivetsite.accounts.models import User
from rivetsite.courses.models import Allocation, Department


def _of_department(department: Department) -> TitlePage:
    return TitlePage(
        ministry=department.ministry,
        university=department.university,
        department=department.name,
        discipline=department.discipline,
        city=department.city,
        year=str(timezone.localdate().year),
    )


def title_page_of(allocation: Allocation) -> TitlePage:
    assignment = allocation.assignment
    return replace(
        _of_department(assignment.group.department),
        kind=str(assignment.lab.kind),
        number=str(assignment.lab.number),
        topic=assignment.lab.text("title", assignment.language),
        variant=str(allocation.variant.number),
        specimen=str(allocation.piece.number) if allocation.piece else "",
        student=NAME_BREAK.join(student.full_name for student in allocation.members),
        group=assignment.group.name,
        teacher="" if assignment.teacher.is_erased else assignment.teacher.full_name,
    )


def sample_title_page(department: Department, teacher: User) -> TitlePage:
    placeholders = {"topic": _("Title of the work"), "student": _("Full name"), "group": "…"}
    return replace(_of_department(department), number="1", variant="1", teacher=teacher.full_name, **placeholders)
