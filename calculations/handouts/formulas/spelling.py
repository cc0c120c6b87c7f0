"""A formula on one line, in the notation of `markup`: for an axis, a message, or a side of a condition."""

from django.utils.translation import gettext as _

from calculations.formatting import decimals_of
from calculations.free_precision import as_printed
from calculations.handouts.formulas import tree
from calculations.handouts.formulas.names import symbol_of
from calculations.markup import function_name, plain_symbol, subscripted


def number_text(number: tree.Number) -> str:
    return number.name or number.unit.after(as_printed(number.value, decimals_of(number.value)))


def spelled(node: tree.Node) -> str:
    match node:
        case tree.Number():
            return number_text(node)
        case tree.Name(column=None):
            return node.declared.symbol
        case tree.Name() | tree.Listed() if node.column:
            owner = node.declared.name if isinstance(node, tree.Name) else node.reference.name
            return subscripted(symbol_of(node.column.name), plain_symbol(symbol_of(owner)))
        case tree.Terms():
            terms = zip(node.signs, node.operands, strict=True)
            text = " ".join(f"{sign} {_bound(term, tree.Terms)}" for sign, term in terms)
            return text[0].strip("+") + text[2:]
        case tree.Factors():
            factors = zip(node.signs, node.operands, strict=True)
            return "".join(sign + _bound(factor, tree.Terms, tree.Factors) for sign, factor in factors)[1:]
        case tree.Exponent():
            base, power = node.operands
            raised = spelled(power)
            base_text = _bound(base, tree.Terms, tree.Factors, tree.Exponent)
            return f"{base_text}^({raised})" if "{" in raised else f"{base_text}^{{{raised}}}"
        case tree.Call(name="abs"):
            return f"|{spelled(node.operands[0])}|"
        case tree.Call():
            name = function_name(node.name) if node.name in tree.ELEMENTARY else node.typed
            return f"{name}({'; '.join(map(spelled, node.operands))})"
        case tree.Comparison():
            return f" {node.sign} ".join(map(spelled, node.operands))
        case tree.Chosen():
            option = [node.option.replace("$", "")] if node.option else []
            return (" = " if node.is_equal else " ≠ ").join([*map(spelled, node.operands), *option])
        case tree.Logic():
            word = _("and") if node.needs_all else _("or")
            return f" {word} ".join(_bound(each, tree.Logic) for each in node.operands)
    raise TypeError(type(node).__name__)


def _bound(node: tree.Node, *looser: type[tree.Node]) -> str:
    return f"({spelled(node)})" if isinstance(node, looser) else spelled(node)
