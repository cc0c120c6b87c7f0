from typing import Any

from django import template

from rivetsite.accounts.models import User
from rivetsite.accounts.prepared import PreparedFor
from rivetsite.courses.access import assignments_for
from rivetsite.courses.models import Assignment
from rivetsite.lti.outbox.status import failing_among, status_of

register = template.Library()

_FAILING = PreparedFor(lambda teacher: failing_among(assignments_for(teacher)), ["lab", "group"])


@register.inclusion_tag("lti/outbox/button.html")
def outbox_button(assignment: Assignment) -> dict[str, Any]:
    is_connected = assignment.group.lti_courses.exists()
    return {"assignment": assignment, "status": status_of(assignment) if is_connected else None}


@register.inclusion_tag("lti/outbox/warning.html")
def outbox_warning(teacher: User) -> dict[str, Any]:
    return {"assignments": _FAILING.all(teacher)}
