"""Checks the dimensions of a formula, and that each function gets what it takes."""

import math
import re
from collections.abc import Callable, Container
from fractions import Fraction

from django.utils.translation import gettext as _

from calculations import dimensions
from calculations.dimensions import simplest
from calculations.expressions import TRIGONOMETRY
from calculations.formatting import superscript
from calculations.handouts.faults import Mistake, quoted
from calculations.handouts.formulas import habits, tree
from calculations.handouts.formulas.spelling import spelled
from calculations.handouts.formulas.tree import Node
from calculations.markup import plain_symbol
from calculations.unit_system.algebra import HUNDREDTHS, PLAIN, base_unit, product
from calculations.unit_system.reading import read_unit
from calculations.units import COUNT, Kind, Unit

MOST_POWER = 100
_FORMS = {
    **dict.fromkeys(tree.ROUNDINGS, ((1, 2), "x; s")),
    **dict.fromkeys(("slope", "intercept"), ((2,), "y; x")),
    **dict.fromkeys(("min", "max"), (range(1, 1000), "a; b")),
    "if": ((3,), "a ≤ b; x; y"),
    "next": ((2,), "x; R.x"),
    "interpolate": ((3,), "x; R.x; R.y"),
    "student": ((2,), "n; P"),
}


class UnitsDiffer(Mistake):
    pass


def written(node: Node) -> str:
    """For a message, where nothing is raised: d² must not come out as d2."""
    text = re.sub(r"\^\{(\d+)\}", lambda match: superscript(int(match[1])), spelled(node))
    return quoted(plain_symbol(re.sub(r"\^\{([^{}]*)\}", r"^(\1)", text)))


def unit_name(unit: Unit) -> str:
    return str(unit.label) or _("a plain number")


def is_zero(node: Node) -> bool:
    return isinstance(node, tree.Number) and not node.value


def bare_number(node: Node) -> float | None:
    """The value of a formula made of plain numbers alone."""
    values = [bare_number(each) for each in node.operands]
    known = [value for value in values if value is not None]
    if len(known) < len(values):
        return None
    try:
        match node:
            case tree.Number():
                return None if node.unit.parts else node.value
            case tree.Terms():
                return sum(each if sign == "+" else -each for sign, each in zip(node.signs, known, strict=True))
            case tree.Factors():
                return math.prod(
                    each if sign == "·" else 1 / each for sign, each in zip(node.signs, known, strict=True)
                )
            case tree.Exponent():
                return math.pow(*known)
    except (ArithmeticError, ValueError):
        raise Mistake(_("%(formula)s has no value, or is too large.") % {"formula": written(node)}) from None
    return None


def tidy(unit: Unit) -> Unit:
    """mm/m is printed as a plain number."""
    return unit if unit.dimension or len(unit.parts) < 2 else PLAIN


class Checker:
    def __init__(self, warn: Callable[[str], None], result: Unit | None = None) -> None:
        self.warn, self.result = warn, result
        self._root: Node | None = None

    def formula(self, node: Node) -> None:
        """That of a result, which must come out in the result's unit."""
        assert self.result is not None
        habits.drop_closing_conversion(node, self.result)
        self._root = node
        self.value(node)
        if node.unit.dimension != self.result.dimension and not is_zero(node):
            raise UnitsDiffer(_mismatch(self.result, node))
        if isinstance(node, tree.Factors):
            self._warn_of_factors(node, habits.restated_factors(node, self.result))
        if habits.lacks_full_turn(node, self.result):
            self.warn(_("A turn counts as 1 here, not as 2π radians: the angular speed is 2πn."))

    def condition(self, node: Node) -> None:
        if not isinstance(node, tree.Condition):
            raise Mistake(
                _("A condition is needed here, such as a ≤ b, but %(formula)s compares nothing.")
                % {"formula": written(node)}
            )
        for operand in node.operands:
            if isinstance(node, tree.Logic):
                self.condition(operand)
            elif isinstance(operand, tree.Name) and isinstance(node, tree.Chosen):
                operand.tables = _tables_of(operand)
            else:
                self.value(operand)
        if isinstance(node, tree.Comparison):
            habits.adopt_unit(node.operands, compared=True)
            node.unit = self.common_unit(node.operands)
            if node.unit.parts == HUNDREDTHS.parts and any(bare_number(each) for each in node.operands):
                self.warn(
                    _(
                        "A plain number up to 1 is taken as a ratio here: 0.5 is 50 per cent. For per cent, write the "
                        "sign %."
                    )
                )
        node.tables = frozenset().union(*(each.tables for each in node.operands))

    def value(self, node: Node) -> None:
        if isinstance(node, tree.Condition):
            raise Mistake(
                _("%(formula)s is a condition, but a value is needed here. A step has one equals sign.")
                % {"formula": written(node)}
            )
        if isinstance(node, tree.Listed):
            message = _(
                "%(name)s is a whole column of a reference. Look a value up in it with next or interpolate, or let a "
                "given choose the row."
            )
            raise Mistake(message % {"name": f"{node.reference.name}.{node.column.name}"})
        if isinstance(node, tree.Name):
            self._name(node)
        elif isinstance(node, tree.Call):
            self._call(node)
        elif node.operands:
            for operand in node.operands:
                self.value(operand)
            node.tables = frozenset().union(*(each.tables for each in node.operands))
            node.unit = self._arithmetic(node)

    @staticmethod
    def _name(node: tree.Name) -> None:
        declared = node.declared
        if declared.is_choice and not node.column:
            names = {"name": declared.name}
            if declared.reference and declared.reference.columns:
                names["example"] = f"{declared.name}.{declared.reference.columns[0].name}"
                raise Mistake(
                    _("%(name)s is a row of a reference. Name the figure that you need, such as %(example)s.") % names
                )
            raise Mistake(
                _("%(name)s is a choice, not a number. Numbers to choose from go in the range field.") % names
            )
        node.unit, node.tables = (node.column or declared).unit, _tables_of(node)

    def _arithmetic(self, node: Node) -> Unit:
        if isinstance(node, tree.Terms):
            habits.adopt_unit(node.operands, compared=False)
            return self.common_unit(node.operands)
        if isinstance(node, tree.Factors):
            habits.drop_opening_conversion(node)
            self._warn_of_conversion(node)
            pairs = zip(node.operands, node.signs, strict=True)
            return product((factor.unit, 1 if sign == "·" else -1) for factor, sign in pairs)
        base, power = node.operands
        self._plain(power, _("A power"))
        if not base.unit.dimension:
            return PLAIN
        exponent = bare_number(power)
        if exponent is None or not abs(exponent) <= MOST_POWER:
            message = _("%(formula)s has a unit, so its power must be a number written out, up to %(limit)s.")
            raise Mistake(message % {"formula": written(base), "limit": MOST_POWER})
        return product([(base.unit, simplest(Fraction(exponent).limit_denominator(10_000)))])

    def _warn_of_conversion(self, node: tree.Factors) -> None:
        if any(each.unit.dimension for each in node.operands):
            self._warn_of_factors(node, habits.converting_factors(node))

    def _warn_of_factors(self, node: tree.Factors, suspects: Container[float | None]) -> None:
        for factor in (each for each in map(bare_number, node.operands) if each in suspects):
            message = _("If the factor %(factor)s is there to convert units, remove it: they are converted for you.")
            self.warn(message % {"factor": f"{factor:g}"})

    @staticmethod
    def common_unit(nodes: list[Node]) -> Unit:
        """Of values that are added or compared. Zero goes with any."""
        first, *rest = [each for each in nodes if not is_zero(each)] or nodes
        for other in rest:
            if other.unit.dimension != first.unit.dimension:
                names = {"one": written(first), "unit": unit_name(first.unit)}
                names |= {"other": written(other), "other_unit": unit_name(other.unit)}
                message = _("%(one)s (%(unit)s) and %(other)s (%(other_unit)s) cannot be added or compared.") % names
                if any(bare_number(each) is not None for each in (first, other)):
                    raise UnitsDiffer(
                        f"{message} " + _("Formulas hold no units: declare the value as a given, with its unit.")
                    )
                raise UnitsDiffer(f"{message} " + _("Check the formula, and the units of its quantities."))
        return next((each.unit for each in (first, *rest) if bare_number(each) is None), first.unit)

    @staticmethod
    def _plain(node: Node, role: str) -> None:
        if node.unit.dimension:
            names = {"role": role, "formula": written(node), "unit": node.unit.label}
            raise UnitsDiffer(
                _(
                    "%(role)s must have no unit, but %(formula)s is in %(unit)s. Divide it by a quantity in the same "
                    "unit."
                )
                % names
            )

    def _call(self, node: tree.Call) -> None:
        counts, form = _FORMS.get(node.name, ((1,), "x"))
        if len(node.operands) not in counts:
            message = _("%(name)s has the wrong number of arguments. It is written as %(name)s(%(form)s).")
            raise Mistake(message % {"name": node.typed, "form": form})
        first, *rest = node.operands
        if node.name in ("next", "interpolate"):
            self.value(first)
            node.unit, node.tables = self._looked_up(node), first.tables
            return
        (self.condition if node.name == "if" else self.value)(first)
        for operand in rest:
            self.value(operand)
        node.tables = frozenset().union(*(each.tables for each in node.operands))
        if node.is_statistic or node.name == "previous":
            if single := next((each for each in node.operands if not each.tables), None):
                message = _("%(name)s takes a column of a table, but %(formula)s is one value.")
                raise Mistake(message % {"name": node.typed, "formula": written(single)})
            node.tables = frozenset() if node.is_statistic else node.tables
        node.unit = self._unit_of_call(node)

    def _unit_of_call(self, node: tree.Call) -> Unit:
        first, *rest = node.operands
        match node.name:
            case "sqrt":
                return product([(first.unit, Fraction(1, 2))]) if first.unit.dimension else PLAIN
            case "if" | "min" | "max":
                return self.common_unit(rest if node.name == "if" else node.operands)
            case "count":
                return COUNT
            case "slope":
                return product([(tidy(first.unit), 1), (tidy(rest[0].unit), -1)])
            case "up" | "down" | "round":
                return self._rounded(node)
            case name if name == "student" or (name in tree.ELEMENTARY and name != "abs"):
                for operand in node.operands:
                    self._plain(operand, _("The argument of %(name)s") % {"name": node.typed})
                if name == "student" and 0 < (bare_number(rest[0]) or 0) < 0.5:
                    self.warn(
                        _("The second argument is the confidence level, such as 0.95, not the significance level.")
                    )
                if name in TRIGONOMETRY and (angle := bare_number(first)) and angle.is_integer() and abs(angle) > 7:
                    self.warn(
                        _("%(formula)s is taken in radians. For degrees, write the sign °.")
                        % {"formula": written(node)}
                    )
                return read_unit("rad") if name in ("asin", "acos", "atan") else PLAIN
        return tidy(first.unit) if node.is_statistic else first.unit

    def _rounded(self, node: tree.Call) -> Unit:
        """A whole number, or a step with no unit, is counted in the result's unit where that fits."""
        value, *step = node.operands
        if step and bare_number(step[0]) is None:
            self.common_unit(node.operands)
        elif step and not (bare_number(step[0]) or 0) > 0:
            raise Mistake(_("The step of a rounding must be above zero."))
        fits = self.result is not None and self.result.dimension == value.unit.dimension
        if self.result and fits and (node is self._root or value.unit.dimension):
            return self.result
        return value.unit if value.unit.dimension or value.unit.kind in (Kind.PERCENT, Kind.ANGLE) else PLAIN

    def _looked_up(self, node: tree.Call) -> Unit:
        value, *rest = node.operands
        columns = [each for each in rest if isinstance(each, tree.Listed)]
        if len(columns) < len(rest) or columns[0].reference is not columns[-1].reference:
            message = _(
                "%(name)s is written as %(name)s(%(form)s), where R is the name of one reference, and x and y are its "
                "columns."
            )
            raise Mistake(message % {"name": node.typed, "form": _FORMS[node.name][1]})
        for each in columns:
            each.unit = each.column.unit
        self.common_unit([value, columns[0]])
        across = list(columns[0].column.values.values())
        if node.name == "interpolate" and len(set(across)) < len(across):
            raise Mistake(
                _("A value repeats in the column %(name)s, so it cannot be interpolated along.")
                % {"name": columns[0].column.name}
            )
        return columns[-1].unit


def _tables_of(node: tree.Name) -> frozenset[int]:
    return frozenset(() if node.declared.table is None else (node.declared.table,))


def _mismatch(declared: Unit, formula: Node) -> str:
    names = {"declared": unit_name(declared), "found": unit_name(base_unit(formula.unit.dimension))}
    if not declared.dimension and declared.kind is Kind.NUMBER and not declared.parts:
        return (
            _(
                "The result has no unit, but the formula gives %(found)s. Write the unit in the second field, or mend "
                "the formula."
            )
            % names
        )
    missing = declared.dimension / formula.unit.dimension
    gravity = dimensions.FORCE / dimensions.MASS
    advice = {
        dimensions.LENGTH**-1: _("Is a length missing in the denominator?"),
        dimensions.LENGTH: _("Is a length missing in the numerator, or a power too low?"),
        dimensions.AREA**-1: _("Is an area missing in the denominator?"),
        dimensions.AREA: _("Is an area missing in the numerator?"),
        dimensions.FORCE**-1: _("Is a force missing in the denominator?"),
        dimensions.FORCE: _("Is a force missing in the numerator?"),
        dimensions.STRESS**-1: _("Is a stress or a modulus missing in the denominator?"),
        dimensions.STRESS: _("Is a stress or a modulus missing in the numerator?"),
        **dict.fromkeys((gravity, gravity**-1), _("A mass stands for a force: write kgf for kg, or multiply by g.")),
    }.get(missing, _("Check the formula, and the units of its quantities."))
    if not formula.unit.dimension and not any(each.unit.dimension for each in formula.walk()):
        advice = _("Formulas hold no units: declare the value as a given, with its unit.")
    return _("The left side is %(declared)s, but the formula gives %(found)s.") % names + f" {advice}"
