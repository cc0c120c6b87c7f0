"""Tells a teacher which characters of their texts will not print."""

from collections.abc import Iterable

from django import template

from reports.coverage import named_unprintable
from rivetsite.accounts.models import User
from rivetsite.courses.models import Department, Group, Lab

register = template.Library()

NOTE = "courses/unprintable.html"
LAB_TEXTS = ("title", "title_en", "aim", "aim_en", "equipment", "equipment_en", "sources")
DEPARTMENT_TEXTS = ("ministry", "university", "name", "discipline", "city")


def _note(texts: Iterable[tuple[object, str]]) -> dict[str, object]:
    """Takes each text with its label."""
    named = ((label, named_unprintable(text)) for label, text in texts)
    return {"places": [(label, characters) for label, characters in named if characters]}


def _fields(row: Lab | Department, names: Iterable[str]) -> list[tuple[object, str]]:
    return [(field.verbose_name, getattr(row, field.name)) for field in row._meta.fields if field.name in names]


@register.inclusion_tag(NOTE)
def unprintable_in_lab(lab: Lab) -> dict[str, object]:
    questions = [(str(each), f"{each.text} {each.text_en}") for each in lab.questions.all()]
    return _note(_fields(lab, LAB_TEXTS) + questions)


@register.inclusion_tag(NOTE)
def unprintable_in_department(department: Department) -> dict[str, object]:
    return _note(_fields(department, DEPARTMENT_TEXTS))


@register.inclusion_tag(NOTE)
def unprintable_in_group(group: Group, students: Iterable[User]) -> dict[str, object]:
    return _note((name, name) for name in [group.name, *(each.full_name for each in students)])


@register.inclusion_tag(NOTE)
def unprintable_in_name(person: User) -> dict[str, object]:
    return _note([(person.full_name, person.full_name)])
