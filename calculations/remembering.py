"""Remembers what a function makes of a short text. Labels, symbols and units recur in every report."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

LONGEST, MOST_TEXTS = 300, 2048

Rest = ParamSpec("Rest")
Result = TypeVar("Result")


def for_short_texts(function: Callable[Concatenate[str, Rest], Result]) -> Callable[Concatenate[str, Rest], Result]:
    """The function must not depend on the language, and nobody may change its result."""
    remembering: Any = lru_cache(MOST_TEXTS)(function)

    @wraps(function)
    def either(text: str, /, *args: Rest.args, **kwargs: Rest.kwargs) -> Result:
        result: Result = (remembering if len(text) <= LONGEST else function)(text, *args, **kwargs)
        return result

    return either
