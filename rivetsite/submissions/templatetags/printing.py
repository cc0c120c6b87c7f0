"""Tells a student, before submitting, what will not print as it was typed."""

from dataclasses import astuple

from django import template
from django.utils.translation import gettext as _

from reports.coverage import named_unprintable, unprintable
from reports.typesetting import MOST_PARAGRAPHS, has_too_many_lines
from rivetsite.courses.title_pages import title_page_of
from rivetsite.submissions.work import Work

register = template.Library()


@register.filter
def printing_notes(text: str) -> list[str]:
    notes = []
    if characters := named_unprintable(text):
        message = _(
            "These characters will not print in the PDF: %(characters)s. Replace them with others or with words."
        )
        notes.append(message % {"characters": characters})
    if has_too_many_lines(text):
        message = _("A text prints as at most %(most)d paragraphs. The further lines will run on in the last one.")
        notes.append(message % {"most": MOST_PARAGRAPHS})
    return notes


@register.filter
def has_unprintable(text: str) -> bool:
    return bool(unprintable(text))


@register.filter
def caption_notes(work: Work) -> list[str]:
    return printing_notes(" ".join(" ".join(work.typed_captions.values()).split()))


@register.filter
def unprintable_on_title_page(work: Work) -> str:
    return named_unprintable(" ".join(astuple(title_page_of(work.allocation))))
