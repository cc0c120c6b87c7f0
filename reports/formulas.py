"""Sets an expression tree as HTML. Fractions are inline blocks, as WeasyPrint flattens MathML."""

from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple

from django.utils.translation import pgettext

from calculations.expressions import Constant, Expression, Function, Operation, Power, Quantity
from calculations.formatting import NBSP, format_number
from calculations.markup import plain_symbol
from calculations.precision import Precision, Substitution
from calculations.units import BASE_LABELS
from reports.typesetting import symbol_html

LINE_WIDTH = 56
"""Characters that fit on a line of the report beside the formula's number."""

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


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
    parts = [
        _symbol(result),
        _Setter(_symbol, in_symbols=True).set(result.formula),
        _Setter(lambda quantity: _substituted(quantity, substitution), in_symbols=False).set(result.formula),
    ]
    number = precision.number(result)
    if isinstance(result.formula, Quantity) and not substitution.scaled:
        parts.pop()
    if substitution.scaled and result.unit.power:
        parts.append(_text(f"{number}·{_ten_to(result.unit.power)}{NBSP}{BASE_LABELS[result.unit.kind]}"))
    parts.append(_text(result.unit.after(number)))

    html, width = parts[0].html, parts[0].width
    for index, part in enumerate(parts[1:]):
        if index and width + part.width > LINE_WIDTH:
            html, width = f"{html}{NBSP}=<br>={NBSP}{part.html}", part.width + 2
        else:
            html, width = f"{html} ={NBSP}{part.html}", width + part.width + 2
    return html


def _text(text: str, binding: Binding = Binding.ATOM) -> Typeset:
    return Typeset(text, len(text), binding)


def _ten_to(power: int) -> str:
    return "10" + str(power).translate(_SUPERSCRIPTS)


def _symbol(quantity: Quantity) -> Typeset:
    return Typeset(symbol_html(quantity.symbol), len(plain_symbol(quantity.symbol)))


def _substituted(quantity: Quantity, substitution: Substitution) -> Typeset:
    number, binding = substitution.numbers[quantity], Binding.ATOM
    if substitution.scaled and quantity.unit.power:
        number, binding = f"{number}·{_ten_to(quantity.unit.power)}", Binding.PRODUCT
    return _text(f"({number})") if number.startswith("−") else _text(number, binding)


class _Setter:
    def __init__(self, quantity: Callable[[Quantity], Typeset], *, in_symbols: bool) -> None:
        self.quantity = quantity
        self.in_symbols = in_symbols

    def set(self, node: Expression, *, flat: bool = False) -> Typeset:
        """`flat` writes a division with a slash: fractions are never stacked inside fractions."""
        match node:
            case Quantity():
                return self.quantity(node)
            case Constant():
                return _text(node.name or format_number(node.value), Binding.SUM if node.value < 0 else Binding.ATOM)
            case Power():
                base = self.set(node.base, flat=True).bound(Binding.ATOM)
                return Typeset(base.html + str(node.exponent).translate(_SUPERSCRIPTS), base.width + 1, Binding.POWER)
            case Function():
                return self._function(node, flat)
            case Operation(sign="/") if not flat:
                above, below = self.set(node.left, flat=True), self.set(node.right, flat=True)
                html = f'<span class="fraction"><span class="above">{above.html}</span>{below.html}</span>'
                return Typeset(html, max(above.width, below.width) + 1, Binding.POWER)
            case Operation():
                return self._operation(node, flat)
        raise TypeError(f"{type(node).__name__} has no printed form")

    def _operation(self, node: Operation, flat: bool) -> Typeset:
        binding = Binding.SUM if node.sign in "+−" else Binding.PRODUCT
        # a/b·c could be read as a/(b·c).
        after_slash = node.sign == "·" and flat and _ends_in_division(node.left)
        left = self.set(node.left, flat=flat).bound(Binding.ATOM if after_slash else binding)
        right = self.set(node.right, flat=flat).bound(Binding(binding + (node.sign in "−/")))
        sign = f" {node.sign}{NBSP}" if binding is Binding.SUM else node.sign
        if sign == "·" and self.in_symbols and isinstance(node.left, Constant) and _starts_with_symbol(node.right):
            sign = ""
        return Typeset(left.html + sign + right.html, left.width + right.width + 0.7 * len(sign), binding)

    def _function(self, node: Function, flat: bool) -> Typeset:
        arguments = [self.set(argument, flat=flat or node.name != "sqrt") for argument in node.arguments]
        inner = pgettext("between arguments", ", ").join(argument.html for argument in arguments)
        width = sum(argument.width + 2 for argument in arguments)
        if node.name == "sqrt":
            return Typeset(f'<span class="root"><span class="radicand">{inner}</span></span>', width, Binding.POWER)
        return Typeset(f"|{inner}|", width) if node.name == "abs" else Typeset(f"{node.name}({inner})", width + 3)


def _starts_with_symbol(node: Expression) -> bool:
    if isinstance(node, Power):
        return isinstance(node.base, Quantity)
    return isinstance(node, Quantity)


def _ends_in_division(node: Expression) -> bool:
    return isinstance(node, Operation) and (node.sign == "/" or (node.sign == "·" and _ends_in_division(node.right)))
