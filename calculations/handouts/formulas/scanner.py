"""Cuts a formula into numbers, names and signs. Letters that run together are split into known names."""

import re
from collections import deque
from contextlib import suppress
from difflib import get_close_matches
from typing import NamedTuple

from django.utils.translation import gettext as _

from calculations.handouts.faults import MAX_NAME_LENGTH, Mistake, quoted
from calculations.handouts.formulas.names import BRACKETED, WORD, canonical, nearest, with_plain_subscripts
from calculations.handouts.formulas.tree import ELEMENTARY, FUNCTIONS
from calculations.handouts.scope import Scope
from calculations.unit_system.reading import UnknownUnit, read_unit

_SIGNS = str.maketrans(
    dict.fromkeys("-–—‒‐‑", "−") | dict.fromkeys("*×⋅∙•", "·") | dict.fromkeys("÷∕⁄", "/") | {"º": "°"}
)
_PAIRS = {"··": "^", "<=": "≤", "=<": "≤", ">=": "≥", "=>": "≥", "==": "=", "!=": "≠", "<>": "≠"}
_SUPERSCRIPTS = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_JOINERS = {"and": "and", "и": "and", "or": "or", "или": "or"}
_TOKEN = re.compile(
    rf"""\s*(?:
      (?P<number>(?:[0-9]+(?:[.,][0-9]+)?|\.[0-9]+)(?:[eEеЕ][−+]?[0-9]+)?)
    | (?P<word>(?:{WORD}|{BRACKETED.replace(" ", "[ ]")})(?:\.(?:{WORD}|{BRACKETED.replace(" ", "[ ]")}))?)
    | (?P<power>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)
    | (?P<sign>{"|".join(map(re.escape, _PAIRS))}|\S)
    )""",
    re.VERBOSE,
)


class Token(NamedTuple):
    kind: str
    """"number", "name", "function", "power", "sign", "unknown", or blank at the end."""
    text: str
    start: int
    end: int


def function_named(word: str) -> str:
    return FUNCTIONS.get(word) or FUNCTIONS.get(word.casefold(), "")


class Scanner:
    def __init__(self, text: str, scope: Scope | None) -> None:
        """With no scope, every word is one name."""
        self.text = with_plain_subscripts(text).translate(_SIGNS)
        self.scope = scope
        self.complaints: list[str] = []
        self.end = 0
        """Of the last token taken."""
        self._ahead: deque[Token] = deque()

    def peek(self) -> Token:
        if not self._ahead:
            self._ahead.extend(self._scan())
        return self._ahead[0]

    def take(self) -> Token:
        self.end = self.peek().end
        return self._ahead.popleft()

    def takes(self, *signs: str) -> str:
        token = self.peek()
        return self.take().text if token.kind == "sign" and token.text in signs else ""

    def skip_to(self, place: int) -> None:
        self._ahead.clear()
        self.end = place

    def _scan(self) -> list[Token]:
        match = _TOKEN.match(self.text, self.end)
        if not (match and match.lastgroup):
            return [Token("", "", len(self.text), len(self.text))]
        kind, text, start = match.lastgroup, match[match.lastgroup], match.start(match.lastgroup)
        if kind == "word":
            return self._word(text, start)
        text = text.translate(_SUPERSCRIPTS) if kind == "power" else _PAIRS.get(text, text)
        return [Token(kind, text, start, match.end())]

    def _knows(self, name: str) -> bool:
        return self.scope is not None and (canonical(name) == "π" or self.scope.get(name) is not None)

    def _word(self, word: str, start: int) -> list[Token]:
        end = start + len(word)
        # The point of σ_0.2 belongs to the name.
        head = re.split(r"\.(?![0-9])(?![^{]*\})", word)[0]
        is_called = self.text[end:].lstrip().startswith("(")
        if function_named(word) and word != "Σ" and (is_called or self.scope is None):
            return [Token("function", word, start, end)]
        if self.scope is None or self._knows(head):
            return [Token("name", word, start, end)]
        if word.casefold() in _JOINERS:
            return [Token("sign", _JOINERS[word.casefold()], start, end)]
        splits = self._splits(head, functions=False) or self._splits(head, functions=True)
        if len(splits) == 1:
            tokens, pieces = [], [*splits[0][:-1], splits[0][-1] + word[len(head) :]]
            for piece in pieces:
                is_function = function_named(piece) and not self._knows(piece)
                tokens.append(Token("function" if is_function else "name", piece, start, start := start + len(piece)))
            return tokens
        if function_named(word):
            return [Token("function", word, start, end)]
        if splits:
            names = {"word": quoted(head), "one": "·".join(splits[0]), "other": "·".join(splits[1])}
            self.complaints.append(
                _("%(word)s can be read as %(one)s or as %(other)s. Write the one you mean.") % names
            )
        else:
            self.complaints.append(unknown_name(head, self.scope, is_called=is_called))
        return [Token("unknown", word, start, end)]

    def _splits(self, word: str, *, functions: bool) -> list[list[str]]:
        """At most two, which is enough to know that there are several."""
        if len(word) > MAX_NAME_LENGTH:
            return []
        tails: dict[int, list[list[str]]] = {len(word): [[]]}
        for start in reversed(range(len(word))):
            pieces = ((word[start:end], rests) for end, rests in tails.items() if rests)
            tails[start] = [
                [piece, *rest]
                for piece, rests in pieces
                if self._knows(piece) or (functions and FUNCTIONS.get(piece) in ELEMENTARY)
                for rest in rests
            ][:2]
        return tails[0]


def unknown_name(name: str, scope: Scope, *, is_called: bool = False) -> str:
    names = {"name": quoted(name)}
    if line := scope.coming.get(canonical(name)):
        message = _("%(name)s has no value yet: it is declared on line %(line)s. Declare a quantity before it is used.")
        return message % (names | {"line": line})
    if is_called and len(name) > 2:
        close = ["ln, lg"] if name == "log" else get_close_matches(name.casefold(), FUNCTIONS, 1, 0.6)
        missing = _("There is no function %(name)s.") % names
        return f"{missing} {did_you_mean(close[0])}" if close else missing
    missing = _("There is no quantity %(name)s.") % names
    scope.guesses_left -= 1
    if scope.guesses_left < 0:
        return missing
    if (power := re.fullmatch(r"(.*\D)([234])", name)) and scope.get(power[1]):
        same = nearest(name, scope.names)
        return f"{missing} {did_you_mean(same if same.replace('_', '') == name else f'{power[1]}^{power[2]}')}"
    if name in ("x", "х", "e"):
        advice = _("For a power of e, write exp(x).") if name == "e" else _("To multiply, write · or *.")
        return f"{missing} {advice}"
    with suppress(UnknownUnit):
        if len(name) > 1 and read_unit(name):
            return f"{missing} " + _("Formulas hold no units: declare the value as a given, with its unit.")
    close_name = nearest(name, scope.names) if len(name) <= MAX_NAME_LENGTH else ""
    return f"{missing} " + (did_you_mean(close_name) if close_name else _("Declare it above this line."))


def did_you_mean(name: str) -> str:
    return _("Did you mean %(name)s?") % {"name": name}


def refuse(token: Token) -> Mistake:
    """For a token that cannot stand where it does."""
    advice = {
        "": _("The formula breaks off: something is missing at its end. For an absolute value, write abs(x)."),
        ")": _("A closing bracket has no opening one, or nothing stands before it."),
        ",": _("A comma stands only inside a number. Between arguments, write a semicolon."),
        ":": _("For a division, write /."),
        **dict.fromkeys("[]{}", _("Only round brackets group. Square ones go round a name, as in [σ].")),
    }.get(token.text)
    return Mistake(advice or _("“%(text)s” cannot stand here in a formula.") % {"text": quoted(token.text)})
