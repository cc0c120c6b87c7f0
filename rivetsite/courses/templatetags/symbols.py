from django import template

from reports.typesetting import symbol_html

register = template.Library()
register.filter("symbol", symbol_html)
