"""CPython keeps frames in chunks of 16 KB, and maps and unmaps one whenever a call crosses a chunk's end.

Layout and templates recurse deeply, and would do that thousands of times. One oversized frame makes the interpreter
take a chunk of 1 MB, whose other half then holds all the frames above it.
"""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_HALF_MEGABYTE = 2**16
"""In slots of a frame. They are never touched, so they take no memory."""


def with_roomy_stack(call: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
    return call(*args, **kwargs)


with_roomy_stack.__code__ = with_roomy_stack.__code__.replace(co_stacksize=_HALF_MEGABYTE)
