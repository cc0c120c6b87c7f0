"""Sets an expression tree as HTML. Fractions are inline blocks, as WeasyPrint flattens MathML."""

import math
from enum import IntEnum
from html import escape
from typing import NamedTuple

from django.utils.translation import pgettext

from calculations.conversions import Numeral
from calculations.expressions import Constant, Expression, Function, Operation, Power, Quantity, Raised, Sum
from calculations.formatting import NBSP, format_number, superscript
from calculations.markup import function_name, plain_symbol
from calculations.precision import Precision
from reports.typesetting import symbol_html

LINE_WIDTH = 56
"""Characters that fit on a line of the report beside the formula's number."""
ARGUMENTS_WIDTH = LINE_WIDTH - 10
"""The rest is for the function's name, a factor before it and the equals signs."""


class Binding(IntEnum):
    SUM = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


class Typeset(NamedTuple):
    html: str
    width: float
    binding: Binding = Binding.ATOM

    def bound(self, least: Binding) -> "Typeset":
        return self if self.binding >= least else Typeset(f"({self.html})", self.width + 1.5)


def equation_html(result: Quantity, precision: Precision) -> str:
    """Symbol = formula = substitution = result, broken at an equals sign, which then repeats, if it is long."""
    assert result.formula is not None
    substitution = precision.substitution(result.formula, result)
    assert substitution.arithmetic is not None
    number = precision.in_formula(result)
    parts = [] if result.unnamed else [_symbol(result)]
    sides = [_Setter(in_symbols=True).set(result.formula.in_symbols)]
    if substitution.scaled or not isinstance(result.formula.worked, Quantity):
        sides.append(_Setter(in_symbols=False).set(substitution.arithmetic))
    for part in sides:
        if part.html not in (number, f"({number})", *(each.html for each in parts)):
            parts.append(part)
    parts += [_text(text) for text in (substitution.raw_result, result.unit.after(number)) if text]

    html, width = parts[0].html, parts[0].width
    for index, part in enumerate(parts[1:]):
        if (index or result.unnamed) and width + part.width > LINE_WIDTH:
            html, width = f"{html}{NBSP}=<br>={NBSP}{part.html}", part.width + 2
        else:
            html, width = f"{html} ={NBSP}{part.html}", width + part.width + 2
    return html


def formula_html(formula: Expression) -> str:
    """In symbols alone."""
    return _Setter(in_symbols=True).set(formula).html


def _text(text: str, binding: Binding = Binding.ATOM) -> Typeset:
    return Typeset(escape(text, quote=False), len(text), binding)


def _symbol(quantity: Quantity) -> Typeset:
    return Typeset(symbol_html(quantity.symbol), len(plain_symbol(quantity.symbol)))


def _numeral(text: str) -> Typeset:
    if text.startswith("−"):
        return _text(f"({text})")
    has_factor = "·" in text or "/" in text
    return _text(text, Binding.PRODUCT if has_factor else Binding.POWER if text[-1] in "°%" else Binding.ATOM)


class _Setter:
    def __init__(self, *, in_symbols: bool) -> None:
        self.in_symbols = in_symbols

    def set(self, node: Expression, *, flat: bool = False) -> Typeset:
        """`flat` writes a division with a slash: fractions are never stacked inside fractions."""
        match node:
            case Quantity():
                return _symbol(node)
            case Numeral():
                return _numeral(node.text)
            case Constant(name=""):
                return _text(format_number(node.value), Binding.SUM if node.value < 0 else Binding.ATOM)
            case Constant():
                return _numeral(node.name)
            case Power():
                base = self.set(node.base, flat=True).bound(Binding.ATOM)
                return Typeset(base.html + superscript(node.exponent), base.width + 1, Binding.POWER)
            case Raised():
                base, power = self.set(node.base, flat=True).bound(Binding.ATOM), self.set(node.exponent, flat=True)
                return Typeset(f"{base.html}<sup>{power.html}</sup>", base.width + 0.7 * power.width, Binding.POWER)
            case Function():
                return self._function(node, flat)
            case Sum():
                return self._sum(node, flat)
            case Operation(sign="/") if not flat:
                return self._fraction(node)
            case Operation():
                return self._operation(node, flat)
        raise TypeError(f"{type(node).__name__} has no printed form")

    def _fraction(self, node: Operation) -> Typeset:
        above, below = self.set(node.left, flat=True), self.set(node.right, flat=True)
        if max(above.width, below.width) > LINE_WIDTH:
            return self._operation(node, flat=True)
        html = f'<span class="fraction"><span class="above">{above.html}</span>{below.html}</span>'
        return Typeset(html, max(above.width, below.width) + 1, Binding.POWER)

    def _sum(self, node: Sum, flat: bool) -> Typeset:
        if node.signs == "+":
            return self.set(node.terms[0], flat=flat)
        terms = [self.set(term, flat=flat).bound(Binding.PRODUCT) for term in node.terms]
        signs = [node.signs[0].strip("+"), *(f" {sign}{NBSP}" for sign in node.signs[1:])]
        html = "".join(sign + term.html for sign, term in zip(signs, terms, strict=True))
        return Typeset(html, sum(term.width for term in terms) + 0.7 * sum(map(len, signs)), Binding.SUM)

    def _operation(self, node: Operation, flat: bool) -> Typeset:
        binding = Binding.SUM if node.sign in "+−" else Binding.PRODUCT
        # Brackets do not grow, so no fraction is stacked inside them.
        left = self.set(node.left, flat=flat or (binding is Binding.PRODUCT and _is_sum(node.left)))
        # a/b·c could be read as a/(b·c).
        after_slash = node.sign == "·" and _ends_in_division(node.left, flat)
        left = left.bound(Binding.ATOM if after_slash else binding)
        right = self.set(node.right, flat=flat or _is_sum(node.right)).bound(Binding(binding + (node.sign in "−/")))
        sign = f" {node.sign}{NBSP}" if binding is Binding.SUM else node.sign
        if sign == "·" and self.in_symbols and _is_coefficient(node.left) and _starts_with_symbol(node.right):
            sign = ""
        width = left.width + right.width + 0.7 * len(sign)
        may_break = "<wbr>" if binding is Binding.PRODUCT and width > LINE_WIDTH else ""
        return Typeset(left.html + sign + may_break + right.html, width, binding)

    def _function(self, node: Function, flat: bool) -> Typeset:
        arguments = [self.set(argument, flat=flat or node.name != "sqrt") for argument in node.arguments]
        comma = pgettext("between arguments", ", ")
        inner = f"{comma.rstrip()}<br>".join(comma.join(each.html for each in line) for line in _even_lines(arguments))
        width = sum(argument.width + 2 for argument in arguments)
        if node.name == "Σ":
            return Typeset("Σ" + arguments[0].bound(Binding.PRODUCT).html, width, Binding.PRODUCT)
        if node.name == "sqrt" and width <= LINE_WIDTH:
            return Typeset(f'<span class="root"><span class="radicand">{inner}</span></span>', width, Binding.POWER)
        if node.name == "abs":
            return Typeset(f"|{inner}|", width)
        name = function_name(node.name)
        return Typeset(f"{name}({inner})", width + len(name))


def _even_lines(arguments: list[Typeset]) -> list[list[Typeset]]:
    """A long list of arguments, on as few lines as it needs, with about as many on each."""
    for count in range(1, len(arguments)):
        size = math.ceil(len(arguments) / count)
        lines = [arguments[start : start + size] for start in range(0, len(arguments), size)]
        if all(sum(each.width + 1 for each in line) <= ARGUMENTS_WIDTH for line in lines):
            return lines
    return [[each] for each in arguments]


def _is_sum(node: Expression) -> bool:
    return isinstance(node, Sum) and node.signs != "+"


def _is_coefficient(node: Expression) -> bool:
    return isinstance(node, Constant) and (
        node.name in ("", "π") or node.name.replace(",", "").replace(".", "").isdigit()
    )


def _starts_with_symbol(node: Expression) -> bool:
    if isinstance(node, Power):
        return isinstance(node.base, Quantity)
    return isinstance(node, Quantity)


def _ends_in_division(node: Expression, flat: bool) -> bool:
    if isinstance(node, Operation):
        return (flat and node.sign == "/") or (node.sign == "·" and _ends_in_division(node.right, flat))
    return isinstance(node, Numeral) and "/" in node.text
