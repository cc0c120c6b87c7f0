from django import template
from django.utils.html import conditional_escape
from django.utils.safestring import SafeString
from django.utils.text import capfirst

from calculations.inputs import Input
from reports.typesetting import sentence_html, symbol_html
from rivetsite.courses.models.problems import input_name

register = template.Library()
register.filter("symbol", symbol_html)
register.filter("sentence", sentence_html)
register.filter("plain_name", input_name)


@register.filter
def usual_choice(item: Input) -> str:
    return item.show(item.default)


@register.filter
def label(item: Input) -> str:
    """A handout may leave the label out, and a choice has no symbol."""
    return sentence_html(capfirst(str(item.label))) if item.label else short_name(item)


@register.filter
def short_name(item: Input) -> str:
    if item.symbol:
        return symbol_html(item.symbol)
    return sentence_html(item.label) if item.label else conditional_escape(item.key)


@register.filter
def full_name(item: Input) -> str:
    return SafeString(f"{label(item)}\u00a0{short_name(item)}") if item.label and item.symbol else label(item)
