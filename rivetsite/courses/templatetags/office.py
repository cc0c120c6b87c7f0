from django import template

from rivetsite.accounts.models import User
from rivetsite.accounts.upkeep import Upkeep
from rivetsite.courses import archive
from rivetsite.courses.office.first_steps import first_steps

register = template.Library()
register.filter("is_kept", archive.is_kept)


@register.inclusion_tag("courses/office/first_steps.html")
def set_up_list(user: User) -> dict[str, object]:
    """An admin's steps. A teacher, who cannot mend the title page, is told whom to ask."""
    if not hasattr(user, "membership"):
        return {}
    department = user.membership.department
    steps = first_steps(department) if user.is_department_admin else []
    return {"steps": steps, "lacks_university": not department.university.strip()}


@register.inclusion_tag("courses/office/upkeep.html")
def upkeep_notes(user: User, *, warnings_only: bool = False) -> dict[str, object]:
    if not (user.is_department_admin and hasattr(user, "membership")):
        return {}
    department = user.membership.department
    # The demo's data is not worth keeping, so only its department's page speaks of backups.
    if warnings_only and department.is_demo:
        return {}
    return {"upkeep": Upkeep.now(), "department": department, "warnings_only": warnings_only}
