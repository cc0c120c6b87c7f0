"""The inside of a sentence: emphasis, formulas, quoted values, and mentions of figures and tables."""

import re
from collections.abc import Callable, Iterator

from markdown_it import MarkdownIt

from calculations.handouts.formulas.names import is_name
from calculations.handouts.formulas.tree import Node
from calculations.handouts.plan import Mention, Phrase, Wording
from calculations.handouts.text.notation import MATH, sentence
from calculations.markup import literal

_MARKDOWN = MarkdownIt("js-default", {"maxNesting": 10}).disable(["image", "strikethrough"])
_HOLE = "\ue002"
_SPECIAL = re.compile(
    rf"""(?P<math>{MATH.pattern})"""
    r"|(?<![\\{])\{ ?(?P<value>[^{}\s]{1,90}) ?\}"
    r"|(?i:\b(?P<word>(?P<figure>рис\.|рисун[а-я]+|fig\.|figures?)|табл\.|таблиц[а-я]*|tables?))\s*(?:№\s*)?"
    r"(?P<number>\d+(?:\.\d+)?)(?:(?P<and> и | and )(?P<second>\d+(?:\.\d+)?))?(?!\d|\.\d)"
    # A table of another book keeps its number.
    r"(?!\s*(?:ГОСТ|GOST|ISO|EN |СП |СНиП|of |из |справочник|приложени|учебник|\[))"
    # The stars of a*b*c multiply.
    r"|(?P<stars>(?<=[\w)\]])\*+(?=[\w(\[]))"
)
_CAPTION = re.compile(
    r"(?i:рис\.|рисунок|fig\.|figure|табл\.|таблица|table)\s*(?:№\s*)?(\d+(?:\.\d+)?)\s*(?:[-–—.:]\s*|$)"
)

Quoter = Callable[[str], Node | None]
"""What `{name}` stands for; None once its error is reported."""


def own_number(caption: str) -> tuple[str, str]:
    """The number of "Figure 2 — Scheme", if it has one, and the rest."""
    match = _CAPTION.match(caption)
    return (match[1], caption[match.end() :]) if match else ("", caption)


def _special(match: re.Match[str], quote: Quoter) -> Wording:
    if match["math"]:
        return (sentence(match[0]),)
    if match["value"] and all(map(is_name, re.split(r"\.(?!\d)", match["value"], maxsplit=1))):
        return (quote(match["value"]) or "",)
    if match["word"]:
        first, second = (Mention("figure" if match["figure"] else "table", match[key]) for key in ("number", "second"))
        return (f"{match['word']}\u00a0", first, *((match["and"], second) if match["second"] else ()))
    return (literal(match[0]),)


def phrases(text: str, quote: Quoter) -> tuple[Phrase, ...]:
    held = iter([_special(match, quote) for match in _SPECIAL.finditer(text)])
    found = []
    for piece, bold, italic in _emphasised(_SPECIAL.sub(_HOLE, text)):
        first, *rest = map(literal, piece.split(_HOLE))
        parts = [first, *(part for after in rest for part in (*next(held, ()), after))]
        found.append(Phrase(tuple(part for part in parts if part), bold, italic))
    return tuple(phrase for phrase in found if phrase.wording)


def wording(text: str, quote: Quoter) -> Wording:
    return tuple(part for phrase in phrases(text, quote) for part in phrase.wording)


def _emphasised(text: str) -> Iterator[tuple[str, bool, bool]]:
    # Very long paragraphs of marks take Markdown too long, and no teacher's emphasis is in them.
    if not re.search(r"[*_`\\]|\]\(|&\w+;", text) or text.count("[") > 200 or sum(map(text.count, "*_`\\")) > 1000:
        yield text, False, False
        return
    bold = italic = 0
    address = ""
    for token in _MARKDOWN.parseInline(text.replace("&#", "&amp;#"))[0].children or ():
        bold += token.nesting * (token.tag == "strong")
        italic += token.nesting * (token.tag == "em")
        if token.type == "link_open":
            address = (
                "" if token.markup == "autolink" else f" ({_MARKDOWN.normalizeLinkText(str(token.attrs['href']))})"
            )
        if piece := address if token.type == "link_close" else token.content:
            yield piece, bold > 0, italic > 0
