"""Paragraphs, list items and the punctuation round stated values."""

import re
from collections.abc import Sequence

from django.utils.translation import gettext as _

from calculations.blocks import Prose, Styled
from calculations.expressions import Quantity
from calculations.formatting import NBSP
from calculations.markup import literal, plain_sentence
from reports.typesetting import joined, lower_first, sentence_html, symbol_html

DEEPEST_LIST = 3
_CONTINUATION = re.compile(r"[a-zа-яё]{2,}[ ,:]")
_WHERE = re.compile(r"(где|where)\b")


def paragraph(text: str, css_class: str = "") -> str:
    attribute = f' class="{css_class}"' if css_class else ""
    return f"<p{attribute}>{sentence_html(text)}</p>" if text.strip() else ""


def prose_html(prose: Prose) -> str:
    classes = [f"depth-{min(prose.depth, DEEPEST_LIST)}"] if prose.depth else []
    if continues_sentence(prose):
        classes.append("where" if _WHERE.match(_text(prose)) else "continuation")
    if _text(prose).endswith(":"):
        classes.append("lead-in")
    attribute = f' class="{" ".join(classes)}"' if classes else ""
    marker = f'<span class="marker">{sentence_html(literal(prose.marker))}{NBSP}</span>' if prose.marker else ""
    text = joined((plain_sentence(part.text), _styled(part)) for part in prose.parts)
    return f"<p{attribute}>{marker}{text}</p>"


def continues_sentence(prose: Prose) -> bool:
    """It opens with a word in lower case, as "where" does after a formula."""
    return not prose.marker and bool(_CONTINUATION.match(_text(prose) + " "))


def _text(prose: Prose) -> str:
    return "".join(part.text for part in prose.parts).strip()


def _styled(part: Styled) -> str:
    html: str = sentence_html(part.text)
    html = f"<em>{html}</em>" if part.italic else html
    return f"<strong>{html}</strong>" if part.bold else html


def ended(text: str, mark: str) -> str:
    """With the mark at its end, unless it is blank or has one."""
    text = text.rstrip()
    return text if not text or text[-1] in ".,:;!?…" else text + mark


def punctuated(lines: Sequence[str]) -> list[str]:
    """Semicolons between the lines, and a full stop after the last."""
    bare = [line.rstrip(" ,;") for line in lines]
    return [line + ";" for line in bare[:-1]] + [ended(line, ".") for line in bare[-1:]]


def where_html(quantities: Sequence[Quantity]) -> str:
    """Explains a formula's new symbols. Blank if there is nothing to say of them."""
    by_symbol: dict[str, Quantity] = {}
    for item in quantities:
        if item.symbol and _meaning(item):
            by_symbol.setdefault(symbol_html(item.symbol), item)
    meanings = {item: _meaning(item) for item in by_symbol.values()}
    lines = [
        f"{symbol_html(item.symbol)}{NBSP}— {sentence_html(meaning)}"
        for item, meaning in zip(meanings, punctuated(list(meanings.values())), strict=True)
    ]
    where = _("where")
    return f'<p class="where">{where} {"<br>".join(lines)}</p>' if lines else ""


def _meaning(quantity: Quantity) -> str:
    label, unit = lower_first(quantity.label), str(quantity.unit.label)
    if not label:
        return _("a value in %(unit)s") % {"unit": unit} if unit else ""
    return f"{label}, {unit}" if unit else label
