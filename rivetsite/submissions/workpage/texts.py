"""The sections that a handout has the student write, and the places where it asks for photos."""

import hashlib
from dataclasses import dataclass

from django.utils.text import slugify
from django.utils.translation import gettext as _

from calculations.handouts.plan import Essay

MAX_TEXT_LENGTH = 4000


def length_error(text: str, limit: int = MAX_TEXT_LENGTH) -> str:
    if len(text) <= limit:
        return ""
    message = _("The text is too long. Characters: %(length)d, allowed: %(limit)d.")
    return message % {"length": len(text), "limit": limit}


def slug_of(key: str) -> str:
    """A block's key holds the teacher's own words, which a field's name cannot always carry."""
    words = slugify(key.replace(":", " "), allow_unicode=True)[:50]
    return f"{words}-{hashlib.sha256(key.encode()).hexdigest()[:6]}"


@dataclass(frozen=True)
class WrittenSection:
    essay: Essay
    name: str
    text: str

    @property
    def error(self) -> str:
        return length_error(self.text) if self.text.strip() else _("Write this section.")
