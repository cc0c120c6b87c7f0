"""Tells namesakes apart in lists. Title pages and stored records keep the plain name."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

Facts = tuple[int, str, str, str]
"""A student's key, and their surname, first name and patronymic, folded."""
Clashes = tuple[set[int], set[int]]
"""Who shares a whole name with somebody, and who shares a surname and initials."""

_clashes: ContextVar[Callable[[], Clashes]] = ContextVar("namesakes", default=lambda: (set(), set()))


@contextmanager
def told_apart(students: Callable[[], Iterable[Facts]]) -> Iterator[None]:
    """`students` is called once at most, when the first name is listed."""

    @cache
    def find() -> Clashes:
        whole, short = defaultdict(list), defaultdict(list)
        for pk, last, first, middle in students():
            whole[last, first, middle].append(pk)
            short[last, first[:1], middle[:1]].append(pk)
        return _shared(whole.values()), _shared(short.values())

    token = _clashes.set(find)
    try:
        yield
    finally:
        _clashes.reset(token)


def _shared(alike: Iterable[list[int]]) -> set[int]:
    return {pk for keys in alike if len(keys) > 1 for pk in keys}


def clashes() -> Clashes:
    return _clashes.get()()
