"""Symbols and the project's own sentences as HTML."""

import re
from collections.abc import Iterable
from html import escape

from django.utils.safestring import SafeString

from calculations.markup import Run, lower_first, runs, sentence_runs
from calculations.remembering import for_short_texts
from calculations.text import Text

__all__ = ["has_too_many_lines", "joined", "lines_of", "lower_first", "sentence_html", "symbol_html", "with_few_lines"]

LONGEST_UNBROKEN = 32
MOST_PARAGRAPHS = 50
"""Of one typed text. A paragraph takes as long to lay out when it is one letter as when it is a full line."""
MOST_POWERS = 60
"""In adjoining paragraphs. The cost of laying out a line grows with the square of the tags in it."""
MOST_PARAGRAPHS_IN_ALL, MOST_POWERS_IN_ALL = 600, 300
"""Of one document. Past these, the texts that have the most share what the others leave."""
LEAST_PARAGRAPHS = 5

_POWER = re.compile('<sup class="power">([^<]*)</sup>')
# No possessive quantifiers: Python 3.11.2, which Debian 12 has, matches them wrongly.
_PARAGRAPHS = re.compile(r"(?:<p>[^<]*(?:<(?!/p>)[^<]*)*</p>\s*)+")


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
    return _symbol_html(str(symbol))


@for_short_texts
def _symbol_html(symbol: str) -> SafeString:
    return _runs_html(runs(symbol))


def sentence_html(sentence: Text) -> SafeString:
    return _sentence_html(str(sentence))


@for_short_texts
def _sentence_html(sentence: str) -> SafeString:
    # A dash never starts a line.
    return _runs_html(sentence_runs(sentence.replace(" —", "\u00a0—")))


def lines_of(text: str) -> list[str]:
    """The paragraphs of a text that somebody typed. Lines past the limit run on in the last one."""
    return _run_on(_typed_lines(text))


def has_too_many_lines(text: str) -> bool:
    return len(_typed_lines(text)) > MOST_PARAGRAPHS


def with_few_lines(html: str) -> str:
    """The limits for finished HTML, such as a kept report. Its texts have no borders, so twice as many may adjoin."""
    rows = _PARAGRAPHS.findall(html)
    most_powers = _fair_share([len(_POWER.findall(row)) for row in rows], MOST_POWERS, MOST_POWERS_IN_ALL)
    share = _fair_share([row.count("</p>") for row in rows], 2 * MOST_PARAGRAPHS, MOST_PARAGRAPHS_IN_ALL)
    most_paragraphs = max(share, LEAST_PARAGRAPHS)

    def shortened(row: re.Match[str]) -> str:
        text = row[0]
        if len(powers := list(_POWER.finditer(text))) > most_powers:
            cut = powers[most_powers].start()
            text = text[:cut] + _POWER.sub(r"^(\1)", text[cut:])
        if text.count("</p>") <= most_paragraphs:
            return text
        lines = [each.lstrip().removeprefix("<p>") for each in text.split("</p>")[:-1]]
        return "".join(f"<p>{line}</p>" for line in _run_on(lines, min(most_paragraphs, MOST_PARAGRAPHS)))

    return _PARAGRAPHS.sub(shortened, html)


def _fair_share(counts: list[int], most: int, most_in_all: int) -> int:
    """The highest limit for each that keeps their sum within bounds."""
    return next(limit for limit in range(most, -1, -1) if sum(min(count, limit) for count in counts) <= most_in_all)


def _typed_lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def _run_on(lines: list[str], most: int = MOST_PARAGRAPHS) -> list[str]:
    last = most - 1
    return [*lines[:last], " ".join(lines[last:])] if len(lines) > most else lines
