"""A teacher's text in the notation of `markup`: `$…$` becomes a formula, and all else stays as it was typed."""

import re
from collections.abc import Iterator
from contextlib import suppress

from calculations.expressions import Constant, Expression, Function, Operation, Power, Quantity, Raised, Sum
from calculations.handouts.faults import MAX_BRACKETS, MAX_FORMULA_LENGTH, Mistake
from calculations.handouts.formulas import tree
from calculations.handouts.formulas.names import GREEK, WORD, symbol_of, with_plain_subscripts
from calculations.handouts.formulas.parser import parse
from calculations.handouts.formulas.spelling import number_text
from calculations.markup import literal

# The dollars of "$5 and $10" hold no formula.
_INSIDE = f"[^$]{{0,{MAX_FORMULA_LENGTH}}}"
MATH = re.compile(
    rf"(?<![\\$])\$\$([^$]{_INSIDE})\$\$"
    rf"|(?<![\\$])\$(?:([^\s$](?:{_INSIDE}[^\s$\\])?)|(?<!\d\$)(?<!\d \$) ([^$]{_INSIDE}) )\$(?!\d)"
)
_COMMANDS = GREEK | {
    **{"varphi": "φ", "varepsilon": "ε", "vartheta": "θ", "cdot": "·", "times": "×", "approx": "≈", "pm": "±"},
    **{"le": "≤", "leq": "≤", "leqslant": "≤", "ge": "≥", "geq": "≥", "geqslant": "≥", "ne": "≠", "neq": "≠"},
    **{"sum": "Σ", "infty": "∞", "circ": "°", "ldots": "…", "dots": "…", "to": "→", "quad": " ", "qquad": " "},
    **dict.fromkeys(("left", "right", "displaystyle"), ""),
}
_SIGNS = {"**": "^", "*": "·", "<=": "≤", ">=": "≥", "!=": "≠", "-": "−", "–": "−"}
_BETWEEN = re.compile(r"( ?(?:<=|>=|[=≈≤≥<>≠]) ?|, |;(?![^(]*\)) ?)")


def _without_latex(text: str) -> str:
    """Handouts written in LaTeX come with its commonest commands."""
    text = text.replace("{,}", ",").replace("^\\circ", "°").replace("^{\\circ}", "°")
    for _level in range(MAX_BRACKETS):
        before = text
        text = re.sub(r"\\(?:text|mathrm|mathit|operatorname)\{([^{}]*)\}", r"\1", text)
        text = re.sub(r"_\{([^{}]*)\}", "_\x02\\1\x03", text)
        text = re.sub(r"\^\{([^{}]*)\}", r"^(\1)", text)
        text = re.sub(r"\\sqrt\{([^{}]*)\}", r"√(\1)", text)
        text = re.sub(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}(?=(\s*[\w(])?)", _fraction, text)
        if text == before:
            break
    text = re.sub(r"\\([A-Za-z]+)", lambda match: _COMMANDS.get(match[1], match[1]), text)
    return re.sub(r"\\([%{}])|\\[,;! ]", lambda match: match[1] or " ", text).translate({2: "{", 3: "}"})


def _fraction(match: re.Match[str]) -> str:
    above, below = match[1].strip(), match[2].strip()
    above = f"({above})" if re.search(r"[-+−/]", above) else above
    below = below if re.fullmatch(r"[\d.,]+|\\?[A-Za-z]+(?<=\\[A-Za-z])|[^\W\d](?:_\w+)?", below) else f"({below})"
    return f"{above}/{below}" + ("·" if match[3] else "")


def linear(formula: str) -> str:
    """On one line, as it was typed, with its subscripts and powers in their places."""
    text = with_plain_subscripts(_without_latex(formula.replace("$", "")))
    text = re.sub("|".join(map(re.escape, _SIGNS)), lambda match: _SIGNS[match[0]], text)
    text = re.sub(WORD, lambda match: "√" if match[0] == "sqrt" else symbol_of(match[0]), text)
    text = re.sub(r"(?<=[])])_([^\W_]+)", r"_{\1}", text)
    return re.sub(r"\^(?:\(([^(){}]*)\)|(−?\d+(?:[.,]\d+)?|−?[^\W\d_]))", r"^{\1\2}", text).strip()


def sentence(text: str) -> str:
    return "".join(f"${linear(piece)}$" if is_math else piece for piece, is_math in _pieces(text))


def _pieces(text: str) -> Iterator[tuple[str, bool]]:
    place = 0
    for match in MATH.finditer(text):
        yield literal(text[place : match.start()].replace("\\$", "$")), False
        yield match[1] or match[2] or match[3], True
        place = match.end()
    yield literal(text[place:].replace("\\$", "$")), False


def displayed(formula: str) -> list[tree.Node | str]:
    """The sides of a formula of the theory. One that cannot be read as a formula is set on one line."""
    parts: list[tree.Node | str] = []
    for place, piece in enumerate(_BETWEEN.split(_without_latex(formula).strip(" .,;"))):
        is_sign = place % 2
        text = f"{piece.strip()} " if piece[:1] in ",;" else f" {linear(piece)} "
        parts.append(text if is_sign else _side(piece) or f"${linear(piece)}$")
    return parts


def _side(text: str) -> tree.Node | None:
    with suppress(Mistake):
        node, *rest = parse(text, None)
        return None if rest or any(isinstance(each, tree.Condition) for each in node.walk()) else node
    return None


def symbolic(node: tree.Node) -> Expression:
    """For printing alone."""
    if isinstance(node, tree.Symbol):
        return Quantity(symbol_of(node.text), 0)
    return arithmetic(node, [symbolic(each) for each in node.operands])


def arithmetic(node: tree.Node, operands: list[Expression]) -> Expression:
    match node:
        case tree.Number():
            return Constant(node.value * node.unit.scale, number_text(node))
        case tree.Terms():
            return Sum(tuple(operands), node.signs)
        case tree.Factors():
            result = operands[0]
            for sign, factor in zip(node.signs[1:], operands[1:], strict=True):
                result = Operation(sign, result, factor)
            return result
        case tree.Exponent(operands=[_, tree.Number(value=power) as number]) if (
            power.is_integer() and abs(power) < 1000 and not number.unit.parts
        ):
            return Power(operands[0], int(power))
        case tree.Exponent():
            return Raised(*operands)
        case tree.Call():
            is_known = node.name in (*tree.ELEMENTARY, "min", "max")
            name = "Σ" if node.name == "sum" and len(operands) == 1 else node.name if is_known else node.typed
            return Function(name, tuple(operands))
    raise TypeError(type(node).__name__)
