"""Gathers lines of prose into headings, paragraphs, lists and tables. Text from Word has no blank lines to go by."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from calculations.handouts.text.lines import Line, is_ruling, split_row
from calculations.handouts.text.notation import MATH

_HEADING = re.compile(r"(#{1,6})(?:\s+|(?=[^\W\d]))(.*)")
_ITEM = re.compile(r"(?:[-*+•·–—]|(?P<number>\d{1,3}[.)]|[a-zа-я]\)))\s+(?P<text>.+)")
_IMAGE = re.compile(r"!\[(?P<caption>[^]]*)\]\((?P<name>[^)]+)\)")
MOST_DEPTH = 3
SHORTEST_WRAPPED = 60


@dataclass
class Piece:
    kind: str
    """"heading", "paragraph", "formula", "image" or "table"."""
    line: int
    text: str
    depth: int = 0
    marker: str = ""
    """Of a list's item, or an image's file."""
    rows: list[list[str]] = field(default_factory=list)


def _is_row(line: Line) -> bool:
    text = line.text.strip()
    return is_ruling(text) or (len(split_row(MATH.sub("x", text))) > 1 and not (_ITEM.match(text) and "|" not in text))


def _cells(text: str) -> list[str]:
    """The bars of $|x|$ part no cells."""
    return split_row(MATH.sub(lambda match: re.sub(r"(?<!\\)\|", r"\\|", match[0]), text))


def gather(lines: Sequence[Line]) -> Iterator[Piece]:
    for is_table, group in groupby(lines, _is_row):
        run = list(group)
        rows = [line for line in run if not is_ruling(line.text)]
        if is_table and len(rows) > 1:
            cells = [_cells(line.text) for line in rows]
            width = max(map(len, cells))
            yield Piece("table", rows[0].number, "", rows=[row + [""] * (width - len(row)) for row in cells])
        else:
            yield from _paragraphs(rows)


def _paragraphs(lines: Sequence[Line]) -> list[Piece]:
    pieces: list[Piece] = []
    indents: list[int] = []
    is_open = False
    for line in _joined_formulas(lines):
        text = " ".join(re.split(r"[ \t]+", re.sub(r"^\s*> ", "", line.text).strip()))
        if not text or text.startswith("```"):
            is_open = False
            continue
        piece = _piece(line.number, text)
        if piece.kind == "paragraph" and piece.marker:
            indent = len(line.text.expandtabs(4)) - len(line.text.expandtabs(4).lstrip())
            indents = [*(each for each in indents if each < indent - 1), indent]
            piece.depth = min(len(indents) - 1, MOST_DEPTH)
            _count_on(piece, pieces)
        elif piece.kind == "paragraph" and is_open and _continues(pieces[-1].text, text):
            pieces[-1].text += f" {text}"
            continue
        else:
            indents = []
        pieces.append(piece)
        is_open = piece.kind == "paragraph"
    return pieces


def _joined_formulas(lines: Sequence[Line]) -> Iterator[Line]:
    """$$ may stand on the lines above and below its formula."""
    place = 0
    while place < len(lines):
        three = [line.text.strip() for line in lines[place : place + 3]]
        is_fenced = three[::2] == ["$$", "$$"]
        yield Line(lines[place].number, "".join(three)) if is_fenced else lines[place]
        place += 3 if is_fenced else 1


def _count_on(item: Piece, before: list[Piece]) -> None:
    """Markdown lets every item be numbered 1."""
    if item.marker in ("1.", "1)") and before and before[-1].depth == item.depth and before[-1].marker[:-1].isdigit():
        item.marker = f"{int(before[-1].marker[:-1]) + 1}{item.marker[-1]}"


def _continues(before: str, text: str) -> bool:
    """A line goes on if it breaks off, as wrapped text does. A short one before a capital is a heading or a title."""
    if text[0].islower():
        return before[-1] not in ":;"
    ends = before.rstrip('*_»”")')[-1:] in ".!?:;" or (before.endswith("**") and before.startswith("**"))
    return not ends and (len(before) >= SHORTEST_WRAPPED or not text.lstrip("*")[:1].isupper() or before[-1] in ",—–")


def _piece(number: int, text: str) -> Piece:
    if heading := _HEADING.fullmatch(text):
        return Piece("heading", number, heading[2].rstrip("# "), len(heading[1]))
    if formula := MATH.fullmatch(text.rstrip(" .,;")):
        return Piece("formula", number, formula[1] or formula[2] or formula[3])
    if image := _IMAGE.fullmatch(text):
        return Piece("image", number, image["caption"], marker=image["name"])
    if item := _ITEM.fullmatch(text):
        return Piece("paragraph", number, item["text"], marker=item["number"] or "–")
    return Piece("paragraph", number, text.removeprefix("\\") if re.match(r"\\\w", text) else text)
