from django import template

from rivetsite.submissions.rechecking.showing import corrections_for_student, corrections_of

register = template.Library()
register.simple_tag(corrections_of)
register.simple_tag(corrections_for_student)
