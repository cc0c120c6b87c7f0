"""Tells namesakes apart in lists. Title pages and stored records keep the plain name."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Func

Facts = tuple[int, str, str, str]
"""A student's key, and their surname, first name and patronymic, folded."""
Finder = Callable[[Collection[str]], Iterable[Facts]]
"""Gives the students whose `name_key` starts with one of these words."""
Clashes = tuple[set[int], set[int]]
"""Who shares a whole name with somebody, and who shares a surname and initials."""


class FirstWord(Func):
    """Has no parameters: SQLite would not match them with those of an index."""

    template = "split_part(%(expressions)s, ' ', 1)"

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        template = "substr(%(expressions)s, 1, instr(%(expressions)s || ' ', ' ') - 1)"
        return self.as_sql(compiler, connection, template=template, **context)


@dataclass
class _Page:
    find: Finder
    expected: set[str] = field(default_factory=set)
    looked_up: set[str] = field(default_factory=set)
    clashes: Clashes = field(default_factory=lambda: (set(), set()))

    def look_up(self) -> None:
        whole, short = defaultdict(list), defaultdict(list)
        for pk, last, first, middle in self.find(self.expected - self.looked_up):
            whole[last, first, middle].append(pk)
            short[last, first[:1], middle[:1]].append(pk)
        self.looked_up |= self.expected
        for found, alike in zip(self.clashes, (whole, short), strict=True):
            found.update(pk for keys in alike.values() if len(keys) > 1 for pk in keys)


_page: ContextVar[_Page | None] = ContextVar("namesakes", default=None)


@contextmanager
def told_apart(find: Finder) -> Iterator[None]:
    token = _page.set(_Page(find))
    try:
        yield
    finally:
        _page.reset(token)


def _first_word(name_key: str) -> str:
    return name_key.partition(" ")[0]


def expect(name_key: str) -> None:
    """The name may be listed soon. All that are expected are looked up together, in one query."""
    if page := _page.get():
        page.expected.add(_first_word(name_key))


def clashes(name_key: str) -> Clashes:
    """Complete for those who have this name."""
    if (page := _page.get()) is None:
        return set(), set()
    if _first_word(name_key) not in page.looked_up:
        expect(name_key)
        page.look_up()
    return page.clashes
