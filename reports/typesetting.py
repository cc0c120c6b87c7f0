"""Symbols and the project's own sentences as HTML."""

from collections.abc import Iterable
from html import escape

from django.utils.safestring import SafeString

from calculations.markup import Run, lower_first, runs, sentence_runs
from calculations.text import Text

__all__ = ["joined", "lines_of", "lower_first", "sentence_html", "symbol_html"]

LONGEST_UNBROKEN = 32


def joined(pieces: Iterable[tuple[str, str]]) -> str:
    """Joins pieces, each a text with its HTML. WeasyPrint cannot break a long word that runs across tags by itself."""
    html, unbroken = "", 0
    for text, piece in pieces:
        words = text.split(" ")
        if unbroken and words[0] and unbroken + len(words[0]) > LONGEST_UNBROKEN:
            html, unbroken = html + "<wbr>", 0
        html += piece
        unbroken = len(words[-1]) + (unbroken if len(words) == 1 else 0)
    return html


def _runs_html(pieces: Iterable[Run]) -> SafeString:
    def tagged(run: Run) -> str:
        text = escape(run.text, quote=False)
        if run.superscript:
            return f"<sup>{text}</sup>"
        return f"<sub>{text}</sub>" if run.subscript else f"<i>{text}</i>" if run.italic else text

    return SafeString(joined((run.text, tagged(run)) for run in pieces))


def symbol_html(symbol: Text) -> SafeString:
    return _runs_html(runs(symbol))


def sentence_html(sentence: Text) -> SafeString:
    # A dash never starts a line.
    return _runs_html(sentence_runs(str(sentence).replace(" —", "\u00a0—")))


def lines_of(text: str) -> list[str]:
    """The paragraphs of a text that somebody typed."""
    return [line.strip() for line in text.splitlines() if line.strip()]
