from django import template

from rivetsite.accounts.models import User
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
