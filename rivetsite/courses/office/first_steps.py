"""What a new department has yet to do. Each step is read from the data, so there is nothing to tick."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from rivetsite.accounts.models import User
from rivetsite.courses.models import Assignment, Department


@dataclass(frozen=True)
class FirstStep:
    text: str
    address: str
    done: bool


def first_steps(department: Department) -> list[FirstStep]:
    """Empty once the title page is complete and a lab is assigned: an admin may be the only teacher."""
    has_title = bool(department.university.strip() and department.city.strip())
    has_assigned = Assignment.objects.filter(group__department=department).exists()
    if has_title and has_assigned:
        return []
    roles = set(department.memberships.values_list("user__role", flat=True).distinct())
    return [
        FirstStep(
            _("Name the university and the city for the title page; check the time zone and the grading scale"),
            reverse("courses:department") + "#department",
            has_title,
        ),
        FirstStep(
            _("Add the teachers, unless you teach alone"), reverse("courses:teacher_new"), User.Role.TEACHER in roles
        ),
        FirstStep(_("Make a group and paste its list"), reverse("courses:group_new"), User.Role.STUDENT in roles),
        FirstStep(_("Assign a lab to the group"), reverse("courses:groups"), has_assigned),
    ]
