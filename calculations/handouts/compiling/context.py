"""What the statements of one handout share while they are compiled."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from difflib import get_close_matches

from django.utils.translation import gettext as _

from calculations.handouts import faults
from calculations.handouts.faults import Fault, Mistake, quoted
from calculations.handouts.formulas import tree
from calculations.handouts.formulas.checking import Checker, UnitsDiffer
from calculations.handouts.formulas.names import canonical, is_name
from calculations.handouts.formulas.parser import parse
from calculations.handouts.formulas.scanner import did_you_mean, unknown_name
from calculations.handouts.plan import Item, Plan, Readings, Wording
from calculations.handouts.scope import Broken, Declared, Reference, Scope
from calculations.handouts.text.wording import Quoter, wording
from calculations.unit_system.names import catalogue
from calculations.unit_system.reading import UnknownUnit, read_unit
from calculations.units import Unit

_NO_UNIT = ("-", "–", "—", "1", "б/р", "безразм.", "none")
_OFTEN_MISTYPED = {"mPa": "MPa", "Mm": "mm"}


@dataclass
class Context:
    weights: bool = False
    """Whether кг, т and lb are taken for forces."""
    plan: Plan = field(default_factory=Plan)
    scope: Scope = field(default_factory=Scope)
    errors: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    line: int = 0
    table: Readings | None = None
    tables: list[Readings] = field(default_factory=list)
    fixed_rows: dict[int, int] = field(default_factory=dict)
    keys: set[str] = field(default_factory=set)
    column_terms: int = 0
    quotes: int = 0
    mass_lines: list[int] = field(default_factory=list)
    units_differ: bool = False

    @contextmanager
    def reporting(self, line: int | None = None) -> Iterator[None]:
        """Turns a mistake into an error of the line, and goes on."""
        self.line = line or self.line
        try:
            yield
        except Mistake as mistake:
            self.units_differ |= isinstance(mistake, UnitsDiffer)
            self.errors += [Fault(self.line, message) for message in mistake.args]

    def warn(self, message: str) -> None:
        self.warnings.append(Fault(self.line, message))

    def add(self, item: Item) -> None:
        (self.table or self.plan).items.append(item)

    def new_key(self, wanted: str) -> str:
        """Two checks or photos may share a label."""
        keys = (wanted if number == 1 else f"{wanted} ({number})" for number in range(1, 2 * faults.MAX_STATEMENTS))
        key = next(key for key in keys if key not in self.keys and canonical(key) not in self.scope.coming)
        self.keys.add(key)
        return key

    def reserve(self, name: str) -> None:
        """Until it is declared in full, the name is known but blames nothing that uses it."""
        if not name:
            raise Mistake(_("The name is missing: it goes first, right after the colon."))
        if not is_name(name) or len(name) > faults.MAX_NAME_LENGTH:
            if (first := re.split(r"[\s=,]", name)[0]) and is_name(first):
                self.scope.entries.setdefault(canonical(first), Broken(first, self.line))
            message = _(
                "“%(text)s” is not a name. A name is one word of up to %(limit)s letters and digits, such as d, l_0 "
                "or [τ]; fields are parted by |."
            )
            raise Mistake(message % {"text": quoted(name), "limit": faults.MAX_NAME_LENGTH})
        if canonical(name) == "π":
            raise Mistake(_("π is built in. Remove this line, or choose another name."))
        if earlier := self.scope.entries.get(canonical(name)):
            message = _("%(name)s is already declared on line %(line)s. Give this one another name, such as %(other)s.")
            other = re.sub(r"(\]?)$", r"_2\1" if "_" not in name else r"2\1", name, count=1)
            raise Mistake(message % {"name": name, "line": earlier.line, "other": other})

    def spoil(self, name: str) -> None:
        self.scope.entries[canonical(name)] = Broken(name, self.line)

    def declare(self, entry: Declared | Reference) -> None:
        self.scope.entries[canonical(entry.name)] = entry
        if isinstance(entry, Declared):
            self.plan.declared[entry.name] = entry

    def unit(self, text: str, label: str = "") -> Unit:
        text = re.sub(r"^\[(.*)\]$", r"\1", text)
        text = "" if text in _NO_UNIT else text
        try:
            unit = read_unit(text, self.plan.kilogram_force)
            as_force = read_unit(text, self.plan.kilogram_force, weights=True)
        except UnknownUnit as error:
            raise Mistake(self._unknown_unit(text, error.args[0], label)) from None
        for part, _power in unit.parts:
            if meant := _OFTEN_MISTYPED.get(part.english):
                message = _(
                    "“%(text)s” is a billion times off %(meant)s, as the case of a prefix matters. Is that meant?"
                )
                self.warn(message % {"text": text, "meant": read_unit(meant).label})
        if as_force is not unit and not re.search("масс|mass|плотн|densit", label.casefold()):
            self.mass_lines.append(self.line)
            return as_force if self.weights else unit
        return unit

    def _unknown_unit(self, text: str, name: str, label: str) -> str:
        unknown = _("“%(text)s” is not a known unit.") % {"text": quoted(text)}
        references = [entry.name for entry in self.scope.entries.values() if isinstance(entry, Reference)]
        if canonical(text) in self.scope.coming:
            return f"{unknown} " + _("If it is a reference, move that above this line.")
        if re.fullmatch(r"[-−\d.,]+( .*)?", text) or _is_unit(label):
            return f"{unknown} " + _("The unit goes in the second field, before the label and the value.")
        known = [*catalogue().usual_names, *references, "channels", "angles"]
        begins = [each for each in known if len(each) > 1 and name.casefold().startswith(each.casefold())]
        close = get_close_matches(name, known, 1, 0.6) or begins
        advice = _(
            "Write it as kN, mm² or N·m, or leave it blank for a plain number. Options to choose from are parted by "
            "semicolons."
        )
        return f"{unknown} {did_you_mean(close[0]) if close else advice}"

    def checker(self, result: Unit | None = None) -> Checker:
        return Checker(self.warn, result)

    def parse(self, text: str) -> tree.Node:
        if not text:
            raise Mistake(_("The formula is missing. For an absolute value, write abs(x): a bar parts the fields."))
        node, *rest = parse(text, self.scope)
        if rest:
            raise Mistake(_("One formula is needed here. Give each its own line."))
        return node

    def condition(self, text: str) -> tree.Node:
        node = self.parse(text)
        self.checker().condition(node)
        self.place(node)
        return node

    def place(self, node: tree.Node, *, takes_columns: bool = False) -> None:
        """Checks that columns stand only where there are rows, and that those rows can match."""
        if node.tables and not (self.table or takes_columns):
            name = first_column(node)
            message = _(
                "%(name)s is a column, but one value is needed here. Write mean(%(name)s), max(%(name)s) or the like, "
                "or move this line into the table."
            )
            raise Mistake(message % {"name": name})
        own = {self.table.index} if self.table else set()
        for each in node.walk():
            tables = frozenset().union(*(operand.tables for operand in each.operands), each.tables)
            self.match_rows(tables | own if each is node and each.tables else tables)
        if self.table:
            self.table.borrowed |= node.tables - own
        before = self.column_terms
        self.column_terms += sum(1 for each in node.walk() if self.table or each.tables)
        if before <= faults.MAX_COLUMN_TERMS < self.column_terms:
            message = _(
                "The formulas over columns hold more than %(limit)s terms in all. Shorten them, or split the handout."
            )
            raise Mistake(message % {"limit": faults.MAX_COLUMN_TERMS})

    def match_rows(self, tables: frozenset[int]) -> None:
        if len({self.fixed_rows[each] for each in tables if each in self.fixed_rows}) > 1:
            raise Mistake(
                _(
                    "These columns are from tables with different numbers of rows. Use a mean or another single value "
                    "of one of them."
                )
            )

    def quoter(self) -> Quoter:
        def quote(name: str) -> tree.Node | None:
            self.quotes += 1
            if self.quotes > faults.MAX_QUOTES:
                if self.quotes == faults.MAX_QUOTES + 1:
                    message = _("The text quotes more than %(limit)s values. Shorten it, or split the handout.")
                    self.errors.append(Fault(self.line, message % {"limit": faults.MAX_QUOTES}))
                return None
            with self.reporting():
                if self.scope.get(re.split(r"\.(?!\d)", name)[0]) is None:
                    raise Mistake(unknown_name(name, self.scope))
                node = self.parse(name)
                if not (isinstance(node, tree.Name) and node.declared.is_choice and not node.column):
                    self.checker().value(node)
                return node
            return None

        return quote

    def wording(self, text: str) -> Wording:
        return wording(text, self.quoter())


def first_column(node: tree.Node) -> str:
    while not isinstance(node, tree.Name):
        node = next(each for each in node.operands if each.tables)
    return node.declared.name


def sources_of(node: tree.Node) -> frozenset[str]:
    return frozenset().union(*(each.declared.sources for each in node.walk() if isinstance(each, tree.Name)))


def _is_unit(text: str) -> bool:
    try:
        return bool(read_unit(text).parts)
    except UnknownUnit:
        return False
