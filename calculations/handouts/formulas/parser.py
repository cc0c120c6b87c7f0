"""Reads a formula or a condition into a tree."""

import math
import re
from collections.abc import Callable

from django.utils.translation import gettext as _

from calculations.conditions import OPPOSITES
from calculations.handouts.faults import MAX_ALL_FORMULAS, MAX_BRACKETS, MAX_CHAIN, MAX_FORMULA_LENGTH, Mistake, quoted
from calculations.handouts.formulas import tree
from calculations.handouts.formulas.names import canonical
from calculations.handouts.formulas.scanner import Scanner, Token, function_named, refuse
from calculations.handouts.formulas.tree import Node
from calculations.handouts.scope import Broken, Declared, Reference, Scope
from calculations.typed_numbers import InputError
from calculations.unit_system.algebra import DEGREES, HUNDREDTHS, PLAIN

_OPTION = re.compile(r"""\s*(?:["“«„'‘](?P<quoted>[^"”»“'’]*)["”»“'’]|(?P<bare>(?:[^;()]|\([^;()]*\))+))""")
_ROOTS = {"∛": 3, "∜": 4}
_JOINER = re.compile(r"\s(?:and|or|и|или)\s", re.IGNORECASE)


def parse(text: str, scope: Scope | None) -> list[Node]:
    """The formulas between semicolons. With no scope, names are only symbols. Raises Mistake."""
    if len(text) > MAX_FORMULA_LENGTH:
        message = _("The formula is longer than %(limit)s characters. Split it into several steps.")
        raise Mistake(message % {"limit": MAX_FORMULA_LENGTH})
    if scope:
        _count_length(text, scope)
    parser = _Parser(text, scope)
    try:
        nodes = parser.listed()
        if parser.tokens.peek().kind:
            raise refuse(parser.tokens.peek())
    except Mistake as mistake:
        raise Mistake(*(parser.tokens.complaints or mistake.args)) from None
    if parser.tokens.complaints or parser.is_spoilt:
        raise Mistake(*parser.tokens.complaints)
    if max(map(_chain, nodes)) > MAX_CHAIN:
        raise _too_long()
    return nodes


def _count_length(text: str, scope: Scope) -> None:
    if scope.formula_length > MAX_ALL_FORMULAS:
        raise Mistake
    scope.formula_length += len(text)
    if scope.formula_length > MAX_ALL_FORMULAS:
        message = _("The formulas hold more than %(limit)s characters in all. Shorten them, or split the handout.")
        raise Mistake(message % {"limit": MAX_ALL_FORMULAS})


def _chain(node: Node) -> int:
    own = len(node.operands) - 1 if isinstance(node, tree.Factors) else 1
    return own + max(map(_chain, node.operands)) if node.operands else 0


def _too_long() -> Mistake:
    message = _("The formula has more than %(limit)s operations in one chain. Split it into several steps.")
    return Mistake(message % {"limit": MAX_CHAIN})


class _Parser:
    def __init__(self, text: str, scope: Scope | None) -> None:
        self.tokens, self.scope = Scanner(text, scope), scope
        self.is_spoilt = False
        self._brackets = self._depth = 0

    def listed(self) -> list[Node]:
        nodes = [self._either()]
        while self.tokens.takes(";"):
            nodes.append(self._either())
        return nodes

    def _either(self) -> Node:
        return self._joined("or", lambda: self._joined("and", self._comparison))

    def _joined(self, word: str, part: Callable[[], Node]) -> Node:
        parts = [part()]
        while self.tokens.takes(word):
            parts.append(part())
        return tree.Logic(word == "and", operands=parts) if parts[1:] else parts[0]

    def _comparison(self) -> Node:
        left = self._sum()
        links: list[Node] = []
        while sign := self.tokens.takes(*OPPOSITES):
            if isinstance(left, tree.Name) and left.declared.is_choice and not left.column and sign in "=≠":
                return self._chosen(left, sign)
            if self.is_spoilt and sign in "=≠":
                raise Mistake
            # The x of a < x < b is worked twice, so chains inside chains would double the work at each level.
            if links and any(isinstance(each, tree.Logic) for each in left.walk()):
                raise Mistake(_("The middle of a < x < b cannot hold a compound condition. Make it a step of its own."))
            links.append(tree.Comparison(sign, operands=[left, left := self._sum()]))
        return tree.Logic(True, operands=links) if links[1:] else links[0] if links else left

    def _chosen(self, choice: tree.Name, sign: str) -> Node:
        match = _OPTION.match(self.tokens.text, self.tokens.end)
        if not (match and self.scope and choice.declared.input):
            raise refuse(self.tokens.peek())
        # An option may itself hold the word "and", so the longest reading is tried first.
        bare = match["bare"] or ""
        cuts = [len(bare), *reversed([joiner.start() for joiner in _JOINER.finditer(bare)])]
        readings = (
            [(bare[:cut], match.start("bare") + cut) for cut in cuts] if bare else [(match["quoted"], match.end())]
        )
        refusal = ""
        for text, end in readings:
            self.tokens.skip_to(end)
            try:
                return tree.Chosen(choice.declared.input.read(text), sign == "=", operands=[choice])
            except InputError as error:
                refusal = str(error)
            if isinstance(other := self.scope.get(text.strip()), Declared) and other.is_choice:
                return tree.Chosen("", sign == "=", operands=[choice, tree.Name(other)])
        raise Mistake(refusal)

    def _sum(self) -> Node:
        signs = self.tokens.takes("+", "−") or "+"
        terms = [self._product()]
        while sign := self.tokens.takes("+", "−"):
            signs += sign
            terms.append(self._product())
        return terms[0] if signs == "+" else tree.Terms(signs, operands=terms)

    def _starts_factor(self) -> bool:
        token = self.tokens.peek()
        return token.kind in ("number", "name", "function", "unknown") or token.text in ("(", "√", *_ROOTS)

    def _product(self) -> Node:
        start = last = self.tokens.peek().start
        signs, factors = "·", [self._signed()]
        while (sign := self.tokens.takes("·", "/")) or self._starts_factor():
            if not sign:
                self._allow_juxtaposition(signs[-1], start, last)
            last = self.tokens.peek().start
            signs += sign or "·"
            factors.append(self._signed())
        return tree.Factors(signs, operands=factors) if factors[1:] else factors[0]

    def _allow_juxtaposition(self, last_sign: str, start: int, last: int) -> None:
        text, token = self.tokens.text, self.tokens.peek()
        before = text[last : token.start].strip()
        if token.kind == "number":
            names = {"before": quoted(before), "after": token.text}
            raise Mistake(
                _("A sign is missing between “%(before)s” and “%(after)s”. To multiply, write · or *.") % names
            )
        if self.scope is None and token.start > self.tokens.end and before[-1].isdigit():
            raise refuse(token)
        if last_sign == "/":
            after = self._rest_of_factors()
            above = text[start:last].strip()
            raise _ambiguous(f"{above}({before}{after})", f"({above}{before})·{after}")

    def _rest_of_factors(self) -> str:
        start = self.tokens.peek().start
        while self._starts_factor():
            self._signed()
        return self.tokens.text[start : self.tokens.end]

    def _signed(self) -> Node:
        self._depth += 1
        if self._depth > 2 * MAX_BRACKETS + 2:
            raise _too_long()
        sign = self.tokens.takes("+", "−")
        node = self._signed() if sign else self._raised(self._atom())
        self._depth -= 1
        return tree.Terms("−", operands=[node]) if sign == "−" else node

    def _raised(self, base: Node) -> Node:
        if self.tokens.peek().kind == "power":
            base = tree.Exponent(operands=[base, self._number(self.tokens.take())])
        return tree.Exponent(operands=[base, self._signed()]) if self.tokens.takes("^") else base

    def _atom(self) -> Node:
        token = self.tokens.take()
        if token.kind == "number":
            number = self._number(token)
            number.unit = {"%": HUNDREDTHS, "°": DEGREES, "": PLAIN}[self.tokens.takes("%", "°")]
            return number
        if token.kind == "name":
            return self._name(token.text)
        if token.kind == "unknown":
            return self._bracketed()[0] if self.tokens.takes("(") else tree.Number(1)
        if token.kind == "function" or token.text == "√":
            return self._call(token)
        if token.text in _ROOTS:
            power = tree.Factors("·/", operands=[tree.Number(1), tree.Number(_ROOTS[token.text])])
            return tree.Exponent(operands=[self._atom() if self.tokens.peek().text == "(" else self._signed(), power])
        if token.text != "(":
            raise refuse(token)
        inner, *rest = self._bracketed()
        if rest:
            raise refuse(token._replace(text=";"))
        return inner

    def _bracketed(self) -> list[Node]:
        self._brackets += 1
        if self._brackets > MAX_BRACKETS:
            message = _("Brackets are nested more than %(limit)s deep. Split the formula into several steps.")
            raise Mistake(message % {"limit": MAX_BRACKETS})
        nodes = self.listed()
        if not self.tokens.takes(")"):
            if self.tokens.peek().kind:
                raise refuse(self.tokens.peek())
            raise Mistake(_("A bracket is left open: add the closing one."))
        self._brackets -= 1
        return nodes

    @staticmethod
    def _number(token: Token) -> tree.Number:
        value = float(token.text.translate(str.maketrans(",−еЕ", ".-ee")))
        if not math.isfinite(value):
            raise Mistake(_("This number is too large."))
        return tree.Number(value)

    def _call(self, token: Token) -> Node:
        name = "sqrt" if token.text == "√" else function_named(token.text)
        # sin²α is the square of the sine.
        power = self._raised(tree.Node()) if name in tree.ELEMENTARY and token.text != "√" else tree.Node()
        if self.tokens.takes("("):
            arguments = self._bracketed()
        elif name in tree.ELEMENTARY and self._starts_factor():
            start = self.tokens.peek().start
            arguments = [self._signed()]
            if self._starts_factor() and self.tokens.peek().kind != "function":
                first, rest = self.tokens.text[start : self.tokens.end], self._rest_of_factors()
                raise _ambiguous(f"{token.text}({first}{rest})", f"{token.text}({first})·{rest}")
        else:
            raise Mistake(
                _("%(name)s is a function: put its argument in brackets, as in %(name)s(x).") % {"name": token.text}
            )
        call = tree.Call(name, token.text, operands=arguments)
        if not power.operands:
            return call
        if not (
            isinstance(power.operands[1], tree.Number)
            and power.operands[1].value > 0
            and not power.operands[0].operands
        ):
            raise Mistake(_("Write the power after the brackets. The inverse functions are asin, acos and atan."))
        return tree.Exponent(operands=[call, power.operands[1]])

    def _name(self, word: str) -> Node:
        if self.scope is None:
            return tree.Symbol(word)
        head, *column = re.split(r"\.(?![0-9])(?![^{]*\})", word, maxsplit=1)
        entry = self.scope.get(head)
        if isinstance(entry, Broken):
            self.is_spoilt = True
            return tree.Number(1)
        if entry is None and canonical(word) == "π":
            return tree.Number(math.pi, "π")
        if isinstance(entry, Declared) and not column:
            return tree.Name(entry)
        reference = entry.reference if isinstance(entry, Declared) else entry
        if reference is None:
            raise Mistake(_("%(name)s is not a row of a reference, so no point can follow it.") % {"name": head})
        found = reference.column(column[0]) if column else None
        if found is None:
            columns = ", ".join(f"{head}.{each.name}" for each in reference.columns)
            raise Mistake(
                _("“%(text)s” names no column of the reference. There are: %(columns)s.")
                % {"text": quoted(word), "columns": columns}
            )
        if isinstance(entry, Reference):
            return tree.Listed(entry, found)
        assert entry is not None
        return tree.Name(entry, found)


def _ambiguous(one: str, other: str) -> Mistake:
    names = {"one": quoted(one), "other": quoted(other)}
    return Mistake(_("This can be read in two ways. Write either %(one)s or %(other)s.") % names)
