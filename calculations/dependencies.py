"""Walks what a value depends on with no recursion, as a chain of steps can be longer than the stack."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def sources_first(root: Node, sources_of: Callable[[Node], Iterable[Node]]) -> Iterator[Node]:
    """The root and all below it, each once, and each after its own sources."""
    seen = {root}
    stack = [(root, iter(sources_of(root)))]
    while stack:
        node, sources = stack[-1]
        for source in sources:
            if source not in seen:
                seen.add(source)
                stack.append((source, iter(sources_of(source))))
                break
        else:
            stack.pop()
            yield node
