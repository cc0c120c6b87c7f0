"""A lab's list of sources, which the teacher types one to a line."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

MOST_SOURCES, LONGEST_SOURCE = 20, 500
LONGEST_LIST = 6000

# A pasted list brings its own numbers or bullets, and the report numbers it anew.
_MARKER = re.compile(r"(\d{1,2}[.)]|\[\d{1,2}\]|[-–—•*])(\s+|$)")


def sources_in(text: str) -> tuple[str, ...]:
    lines = (" ".join(line.split()) for line in text.splitlines())
    return tuple(filter(None, (line[marker.end() :] if (marker := _MARKER.match(line)) else line for line in lines)))


def validate_sources(text: str) -> None:
    sources = sources_in(text)
    if len(sources) > MOST_SOURCES:
        message = _("The most sources allowed is %(most)d, and the list has %(count)d. Each line is one source.")
        raise ValidationError(message % {"most": MOST_SOURCES, "count": len(sources)})
    for number, source in enumerate(sources, 1):
        if len(source) > LONGEST_SOURCE:
            message = _("Source %(number)d is longer than %(most)d characters. Start each source on a new line.")
            raise ValidationError(message % {"number": number, "most": LONGEST_SOURCE})
