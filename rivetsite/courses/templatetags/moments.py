from django import template

from rivetsite.courses.schedule import show_moment

register = template.Library()
register.filter("moment", show_moment)
