"""A worksheet on a page, with each step linked to the handbook."""

from functools import lru_cache

from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import get_language, pgettext

from calculations.worksheet import Worksheet
from reports.document import FIRST_TASK_SECTION
from reports.html import ByKey, worksheet_html


def topic_link(topic: str) -> str:
    return _topic_link(topic, get_language())


@lru_cache(maxsize=256)
def _topic_link(topic: str, _language: str | None) -> str:
    address = reverse("handbook:page", args=[topic])
    return format_html('<a class="topic-link" href="{}">{}</a>', address, pgettext("link by a step", "theory"))


def steps_html(sheet: Worksheet, section: int = FIRST_TASK_SECTION, *, pictures: ByKey = None) -> SafeString:
    return worksheet_html(sheet, section, topic_link, pictures=pictures)
