"""Checks and comparisons, with the sentences that report them."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from calculations.blocks import Check
from calculations.expressions import NoValue, Quantity, magnitude
from calculations.handouts import plan
from calculations.handouts.formulas import tree
from calculations.handouts.formulas.checking import tidy
from calculations.handouts.running.evaluating import Evaluator
from calculations.handouts.running.state import Empty, Row, Target
from calculations.markup import lower_first, subscripted
from calculations.tolerance import at_most
from calculations.unit_system.algebra import HUNDREDTHS
from calculations.units import Unit


@dataclass
class Verdict:
    by_row: dict[Row, Check]
    describe: Callable[[Check], str]
    label: str
    condition: tree.Node | None = None
    """That of a check; a comparison has none."""

    @property
    def check(self) -> Check:
        """That of the row nearest to failing, with all the others."""
        worst = self.by_row[self._worst_row]
        others = (part for check in self.by_row.values() for part in check.parts if part is not worst)
        return replace(worst, others=tuple(others))

    @property
    def _worst_row(self) -> Row:
        return min(self.by_row, key=lambda row: min(map(_margin, self.by_row[row].parts)))

    def sentence(self) -> str:
        worst = self._worst_row
        names = {"facts": self.describe(self.by_row[worst]), "row": (worst or 0) + 1}
        failed = [str((row or 0) + 1) for row, check in self.by_row.items() if not check.holds]
        if worst is None:
            text = _("%(facts)s: the condition fails.") if failed else _("%(facts)s: the condition holds.")
        elif not failed:
            text = _("The condition holds in every row; the least margin is in row %(row)s, where %(facts)s.")
        elif len(failed) == 1:
            text = _("The condition fails in row %(row)s, where %(facts)s.")
        else:
            names["rows"] = ", ".join(failed)
            text = _("The condition fails in rows %(rows)s; the worst is row %(row)s, where %(facts)s.")
        sentence = text % names
        if not self.label:
            return sentence if sentence[0] == "$" else sentence[:1].upper() + sentence[1:]
        # A label such as "The joint is safe" must not read as a claim.
        return _("Check “%(label)s”: %(sentence)s") % {
            "label": self.label.rstrip(".:"),
            "sentence": lower_first(sentence),
        }

    def cells(self, rows: range) -> list[str | None]:
        words = {row: _("holds") if check.holds else _("fails") for row, check in self.by_row.items()}
        return [words.get(row) for row in rows]

    def block(self) -> Check:
        return replace(self.check, text=self.sentence())


def _margin(check: Check) -> float:
    size = max(abs(check.value.value), abs(check.limit.value)) or 1
    gap = abs(check.value.value / size - check.limit.value / size)
    return gap if replace(check, others=()).holds else -1 - gap


def _comparisons(node: tree.Node) -> list[tree.Comparison]:
    return (
        [node] if isinstance(node, tree.Comparison) else [each for part in node.operands for each in _comparisons(part)]
    )


def verify(evaluator: Evaluator, item: plan.Verify, rows: range | None) -> Verdict:
    by_row: dict[Row, Check] = {}
    for row in rows or (None,):
        evaluator.state.row = row
        with suppress(Empty), evaluator.state.diverted([] if rows else evaluator.state.blocks):
            first, *others = (
                Check(item.key, item.label or item.key, *evaluator.sides(each, row, label=""), each.sign)
                for each in _comparisons(item.condition)
            )
            by_row[row] = replace(first, others=tuple(others))
    if not by_row:
        evaluator.state.row = None
        raise NoValue(_("every cell of the column is empty"))

    def describe(check: Check) -> str:
        texts = [evaluator.stated(part.value, part.sign, part.limit) for part in check.parts]
        if len(texts) == 2 and check.holds and check.limit is check.others[0].value:
            return texts[0] + texts[1].removeprefix(evaluator.state.sheet.state(check.limit))
        return "; ".join(texts)

    return Verdict(by_row, describe, item.label, item.condition)


@dataclass
class Deviation:
    value: Quantity
    standard: Quantity
    size: Quantity

    def described(self, evaluator: Evaluator) -> str:
        state, show = evaluator.state.sheet.state, evaluator.state.sheet.show
        names = {"value": state(self.value), "standard": state(self.standard), "size": show(self.size)}
        return _("%(value)s differs from %(standard)s by %(size)s") % names


def deviation(evaluator: Evaluator, item: plan.Compare, row: Row) -> Deviation:
    sides = (item.value, item.standard)
    unit = next((each.unit for each in sides if isinstance(each, tree.Name)), tidy(item.value.unit))
    value, standard = (_side(evaluator, each, row, unit) for each in sides)
    # A number written out stands in the deviation as it is.
    one, other = (
        each if each.symbol else replace(each, symbol=evaluator.state.sheet.show(each), unnamed=True)
        for each in (value, standard)
    )
    symbol = deviation_symbol(evaluator, item)
    names = {"value": one.symbol, "standard": other.symbol}
    label = _("Deviation of $%(value)s$ from $%(standard)s$") % names
    formula = magnitude(one - other) / (other if other.value >= 0 else magnitude(other))
    target = Target(symbol if row is None else subscripted(symbol, str(row + 1)), HUNDREDTHS, label)
    size = evaluator.step(formula, [], target)
    precision, tolerance = evaluator.state.precision, item.tolerance
    precision.digits[size] = 2 if size.value < 10 else 3
    if tolerance is not None:
        evaluator.state.refine((size,), lambda shown: at_most(shown, tolerance) == at_most(size.value, tolerance))

    def give_the_size(shown: float, against: float) -> bool:
        redone = 100 * abs(shown - against) / abs(against or 1)
        return abs(redone - precision.printed(size)) <= precision.slack * 10.0 ** -precision.decimals(size)

    if row is None:
        evaluator.state.refine((value, standard), give_the_size)
    return Deviation(value, standard, size)


def _side(evaluator: Evaluator, node: tree.Node, row: Row, unit: Unit) -> Quantity:
    """A formula gets a symbol and a step of its own."""
    is_named = isinstance(node, tree.Name) or (isinstance(node, tree.Call) and node.is_statistic)
    if is_named or all(isinstance(each, tree.Number | tree.Terms) for each in node.walk()):
        return evaluator.quantity(node, row, unit)
    symbol = evaluator.state.fresh_symbol(node, "X", "Y", "Z")
    target = Target(symbol if row is None else subscripted(symbol, str(row + 1)), unit, _("Value for the comparison"))
    return evaluator.step(*evaluator.explained(node, row), target)


def deviation_symbol(evaluator: Evaluator, item: plan.Compare) -> str:
    return evaluator.state.fresh_symbol(item, "δ", "Δ")


def judge_deviations(evaluator: Evaluator, item: plan.Compare, by_row: dict[Row, Deviation]) -> Verdict:
    assert item.tolerance is not None
    limit = Quantity("", item.tolerance, HUNDREDTHS, exact=True)
    found = {each.size: each for each in by_row.values()}

    def describe(check: Check) -> str:
        names = {"facts": found[check.value].described(evaluator), "limit": evaluator.state.sheet.show(limit)}
        return (
            _("%(facts)s, within the %(limit)s allowed")
            if check.holds
            else _("%(facts)s, more than the %(limit)s allowed")
        ) % names

    evaluator.state.sheet.geometry.setdefault("comparisons", set()).add(item.key)
    checks = {row: Check(item.key, item.label or item.key, each.size, limit) for row, each in by_row.items()}
    return Verdict(checks, describe, item.label)
