"""The one place that finds the problem behind a lab's key: a built-in one, or a revision of a handout."""

from dataclasses import replace
from functools import lru_cache

from calculations.handouts import compile_handout
from calculations.inputs import Input
from calculations.markup import plain_sentence, plain_symbol
from calculations.problem import Problem
from calculations.problems import get_problem
from rivetsite.courses.models.handouts import KEY_PREFIX, Revision


def find_problem(key: str, *, measured: bool = True) -> Problem:
    """Raises KeyError."""
    problem = _published(key) if key.startswith(KEY_PREFIX) else get_problem(key)
    return problem if measured else problem.all_given


def input_name(item: Input) -> str:
    """In plain text. A handout may leave the label out."""
    return plain_sentence(item.label) or plain_symbol(item.symbol) or item.key


def input_heading(item: Input) -> str:
    """In plain text, with the symbol and the unit."""
    name = f"{plain_sentence(item.label)} {plain_symbol(item.symbol)}".strip() or item.key
    return f"{name}, {item.unit.label}" if item.unit.label else name


def forget_published() -> None:
    """A revision changes in one case: when an erased person's name is taken out of it."""
    _published.cache_clear()


@lru_cache(maxsize=256)
def _published(key: str) -> Problem:
    revision = Revision.objects.filter(key=key).first()
    if revision is None:
        raise KeyError(key)
    return replace(compile_handout(revision.source), key=key, version=revision.number, pictures=revision.pictures)
