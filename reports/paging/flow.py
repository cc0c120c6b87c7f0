"""A document as the row of blocks that stand directly in its body."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from html import unescape
from typing import Self

from reports.tables import PAGE_WIDTH, POINT, plain_ems

LINE = 21 * POINT
"""Of the text, in millimetres."""
LINE_EMS = PAGE_WIDTH / (14 * POINT)
LEAST_LINES = 4
"""On the last page of the text."""
LOCATOR = "about:blocks"

_OPENING = re.compile(r"<(\w+)([^>]*)>")
_CLASSES = re.compile(r' class="([^"]*)"')
_MARKUP = re.compile(r"<svg.*?</svg>|<[^>]*>", re.DOTALL)
_TABLE_END = '<div class="table-end"></div>'
_HEADINGS = {"h2", "h3", "h4"}


@dataclass(frozen=True)
class Block:
    tag: str
    classes: frozenset[str]
    attributes: str
    rest: str
    """All that follows the opening tag."""
    moves: int = 0

    @cached_property
    def text(self) -> str:
        return unescape(_MARKUP.sub("", self.rest)).strip()

    @property
    def floats(self) -> bool:
        """It is referred to by its number, so it may stand after text that followed it."""
        return self.tag == "figure" or (self.tag == "table" and "<caption" in self.rest)

    @property
    def least_lines(self) -> int:
        if self.floats:
            return LEAST_LINES if self.tag == "figure" else self.rest.count("<tr")
        if "marked-place" in self.classes:
            return 3
        return math.ceil(0.93 * plain_ems(self.text[:600]) / LINE_EMS) if self.tag in ("p", "ul") else 1

    def leads_into(self, after: "Block") -> bool:
        """Nothing may come between the two."""
        return (
            self.tag in _HEADINGS
            or bool(self.classes & {"lead-in", "question"})
            or bool(after.classes & {"where", "continuation", "formula", "source"})
            or ("check" in after.classes and not self.floats)
        )

    def marked(self, *classes: str) -> Self:
        return replace(self, classes=self.classes.union(classes))

    def html(self, label: str) -> str:
        classes = f' class="{" ".join(sorted(self.classes))}"' if self.classes else ""
        return f"<{self.tag} {label}{classes}{self.attributes}>{self.rest}"


@dataclass(frozen=True)
class Flow:
    head: str
    blocks: tuple[Block, ...]

    @classmethod
    def of(cls, html: str) -> Self:
        body = re.search(r"<body[^>]*>", html)
        start = body.end() if body else len(html)
        return cls(html[:start], tuple(_blocks(html, start)))

    @property
    def is_report(self) -> bool:
        return any(block.classes & {"title-page", "calculator-note"} for block in self.blocks[:2])

    @property
    def start_of_text(self) -> int:
        return next((at + 1 for at, block in enumerate(self.blocks) if "title-page" in block.classes), 0)

    @property
    def language(self) -> str:
        found = re.search(r'<html lang="([\w-]+)"', self.head)
        return found[1] if found else "ru"

    @property
    def end_of_text(self) -> int:
        """An appendix starts a page of its own."""
        return next((at for at, block in enumerate(self.blocks) if "appendix" in block.classes), len(self.blocks))

    def spliced(self, start: int, stop: int, blocks: Sequence[Block]) -> Self:
        return replace(self, blocks=(*self.blocks[:start], *blocks, *self.blocks[stop:]))

    def html(self) -> str:
        """Each block is labelled, so that `reports.paging.layout` finds it on the pages.

        WeasyPrint shares no styles with an element that has an id, or with anything in it. It also lists every box in
        a link, so a report's text stands in one link instead. Links cannot nest: a text that has its own gets ids.
        """
        blocks = self._with_tail() if self.is_report else self.blocks
        start = self.start_of_text
        is_linked = self.is_report and not any("<a " in block.rest for block in blocks[start:])
        pieces = [block.html(f'{"name" if is_linked else "id"}="{anchor(at)}"') for at, block in enumerate(blocks)]
        if is_linked:
            pieces[start:] = [f'<a class="located" href="{LOCATOR}">', *pieces[start:], "</a>"]
        return self.head + "".join(pieces) + "</body></html>"

    def _with_tail(self) -> list[Block]:
        """Ties the closing lines together, so that they go to a new page all at once."""
        blocks, wanted = list(self.blocks), LEAST_LINES
        for at in reversed(range(self.start_of_text, self.end_of_text)):
            blocks[at] = blocks[at].marked(f"last-{wanted}")
            wanted -= blocks[at].least_lines
            if wanted <= 0:
                break
            blocks[at] = blocks[at].marked("tail")
        return blocks


def anchor(place: int) -> str:
    return f"block-{place}"


def _blocks(html: str, at: int) -> Iterator[Block]:
    """What people type is escaped, so every tag here is ours, and is closed."""
    while opening := _OPENING.search(html, at):
        tag, attributes = opening.groups()
        depth, at = 1, opening.end()
        for found in re.compile(f"<{tag}[ >]|</{tag}>").finditer(html, at):
            depth += -1 if found[0][1] == "/" else 1
            if not depth:
                at = found.end()
                break
        at += len(_TABLE_END) * html.startswith(_TABLE_END, at)
        classes = _CLASSES.search(attributes)
        names = frozenset(classes[1].split() if classes else ())
        yield Block(tag, names, _CLASSES.sub("", attributes), html[opening.end() : at])
