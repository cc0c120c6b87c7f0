"""The units that handouts brought, held against the built-in problems."""

from fractions import Fraction

import pytest

from calculations import dimensions, typed_units, units
from calculations.blocks import Check, Decision, Series, Step
from calculations.dependencies import sources_first
from calculations.expressions import Adopted, Constant, Found, Function, Operation, Power, Quantity
from calculations.problems import all_problems
from calculations.typed_numbers import read_number
from calculations.unit_system.reading import read_unit
from calculations.units import Kind
from tests.calculations.support import random_sheets

FIELDS = {
    **{Kind.COUNT: units.COUNT, Kind.PERCENT: units.PERCENT, Kind.LENGTH: units.MILLIMETRE},
    **{Kind.AREA: units.SQUARE_CENTIMETRE, Kind.FORCE: units.KILONEWTON, Kind.STRESS: units.MEGAPASCAL},
    Kind.MOMENT: units.KILONEWTON_METRE,
}


def dimension_of(node):
    parts = [dimension_of(each) for each in node.operands]
    match node:
        case Quantity() | Found():
            return node.unit.dimension
        case Constant():
            return dimensions.NONE
        case Operation(sign="·"):
            return parts[0] * parts[1]
        case Operation(sign="/"):
            return parts[0] / parts[1]
        case Power():
            return parts[0] ** node.exponent
        case Function(name="sqrt"):
            return parts[0] ** Fraction(1, 2)
    assert isinstance(node, Operation | Adopted) or node.name in ("min", "max", "abs")
    # The methods write allowances such as the 1 mm of d + 1 as bare numbers.
    (common,) = {part for part, each in zip(parts, node.operands, strict=True) if not isinstance(each, Constant)}
    return common


def stated(block):
    if isinstance(block, Check):
        assert block.value.unit.dimension == block.limit.unit.dimension
        return [block.value, block.limit]
    return block.values if isinstance(block, Series) else [block.result] if isinstance(block, Step | Decision) else []


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.key)
def test_every_built_in_formula_gives_the_dimension_of_its_result(problem):
    results = {
        quantity
        for sheet in random_sheets(problem, 8)
        for block in sheet.blocks
        for result in stated(block)
        for quantity in sources_first(result, lambda each: each.sources)
        if quantity.formula
    }
    assert results
    assert {str(each.symbol) for each in results if dimension_of(each.formula) != each.unit.dimension} == set()


@pytest.mark.parametrize("kind", FIELDS)
def test_built_in_fields_read_their_spellings_in_any_case_with_a_kilogram_force_of_ten(kind):
    for power, spellings in typed_units._SPELLINGS[kind].items():
        for spelling in f"{spellings} {spellings.lower()} {spellings.upper()}".split():
            assert read_number(f"3 {spelling}", FIELDS[kind]) == pytest.approx(3 * 10 ** (power - FIELDS[kind].power))


def test_the_case_of_a_prefix_matters_in_a_handouts_field():
    assert [read_number(f"1 {name}", read_unit("N")) for name in ("mN", "MN", "мН", "МН")] == [1e-3, 1e6, 1e-3, 1e6]
    assert read_number("1 mN", units.KILONEWTON) == 1000
