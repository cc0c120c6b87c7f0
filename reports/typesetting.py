"""Symbols and the project's own sentences as HTML."""

from collections.abc import Iterable
from html import escape

from django.utils.safestring import SafeString

from calculations.markup import Run, runs, sentence_runs
from calculations.text import Text


def _runs_html(pieces: Iterable[Run]) -> SafeString:
    def tagged(run: Run) -> str:
        text = escape(run.text, quote=False)
        if run.superscript:
            return f"<sup>{text}</sup>"
        return f"<sub>{text}</sub>" if run.subscript else f"<i>{text}</i>" if run.italic else text

    return SafeString("".join(map(tagged, pieces)))


def symbol_html(symbol: Text) -> SafeString:
    return _runs_html(runs(symbol))


def sentence_html(sentence: Text) -> SafeString:
    # A dash never starts a line.
    return _runs_html(sentence_runs(str(sentence).replace(" —", "\u00a0—")))


def lower_first(label: Text) -> str:
    """A label as it reads inside a sentence; abbreviations keep their capitals."""
    text = str(label)
    return text if text[:2].isupper() else text[:1].lower() + text[1:]
