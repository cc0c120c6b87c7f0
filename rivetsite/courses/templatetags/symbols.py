from django import template

from reports.typesetting import sentence_html, symbol_html

register = template.Library()
register.filter("symbol", symbol_html)
register.filter("sentence", sentence_html)
