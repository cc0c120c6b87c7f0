"""A quicker `gettext` for solving: Django's finds the active language anew for each of a sheet's hundred texts."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.utils import translation

_by_language: dict[str | None, dict[str, str]] = defaultdict(dict)
_known: ContextVar[dict[str, str] | None] = ContextVar("translations", default=None)


@contextmanager
def in_one_language() -> Iterator[None]:
    """The active language must not change inside."""
    token = _known.set(_by_language[translation.get_language()])
    try:
        yield
    finally:
        _known.reset(token)


def gettext(message: str) -> str:
    """For the project's own texts, which are few enough to remember."""
    known = _known.get()
    if known is None:
        return translation.gettext(message)
    if message not in known:
        known[message] = translation.gettext(message)
    return known[message]
