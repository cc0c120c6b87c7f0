from django import template
from django.db.models import Count, QuerySet

from rivetsite.accounts.prepared import PreparedValues
from rivetsite.courses.models import Group
from rivetsite.lti.models import Course, Platform

_ENABLED = PreparedValues(lambda: Platform.objects.filter(enabled=True).values_list("pk")[:1])

register = template.Library()


@register.simple_tag
def has_platforms() -> bool:
    return bool(_ENABLED.all())


@register.simple_tag
def courses_of(group: Group) -> QuerySet[Course]:
    return group.lti_courses.select_related("platform").annotate(waiting=Count("lookalikes__subject", distinct=True))
