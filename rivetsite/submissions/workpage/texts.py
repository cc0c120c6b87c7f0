"""The sections that a handout has the student write, and the places where it asks for photos."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from calculations.handouts.plan import Essay

MAX_TEXT_LENGTH = 4000


def length_error(text: str, limit: int = MAX_TEXT_LENGTH) -> str:
    if len(text) <= limit:
        return ""
    message = _("The text is too long. Characters: %(length)d, allowed: %(limit)d.")
    return message % {"length": len(text), "limit": limit}


@dataclass(frozen=True)
class WrittenSection:
    essay: Essay
    name: str
    text: str

    @property
    def error(self) -> str:
        return length_error(self.text) if self.text.strip() else _("Write this section.")
