from django import template
from django.db.models import Count, QuerySet

from rivetsite.courses.models import Group
from rivetsite.lti.models import Course, Platform

register = template.Library()


@register.simple_tag
def has_platforms() -> bool:
    return Platform.objects.filter(enabled=True).exists()


@register.simple_tag
def courses_of(group: Group) -> QuerySet[Course]:
    return group.lti_courses.select_related("platform").annotate(waiting=Count("lookalikes__subject", distinct=True))
