import math
from itertools import product

import pytest

from calculations.blocks import Remark
from calculations.generator.fitness import Unfit
from calculations.generator.ranges import read_pool
from calculations.generator.search import TooNarrow, can_fail, generate, usual_pools
from calculations.problems import all_problems, get_problem
from calculations.typed_numbers import InputError

TRUSS = get_problem("truss-gusset")


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.key)
def test_the_usual_ranges_give_a_group_distinct_sound_variants(problem):
    variants = generate([(problem, usual_pools(problem))], 30, failing=9)
    sheets = [problem.solve(problem.read(typed).values) for (typed,) in variants]
    assert len({repr(sheet.values) for sheet in sheets}) == 30
    assert sum(not sheet.holds for sheet in sheets) == (9 if can_fail(problem) else 0)
    assert not any(isinstance(block, Remark) for sheet in sheets for block in sheet.blocks)
    assert not any(problem.read(typed).questions for (typed,) in variants)


def truss_outcome(force, area, web, n, d, thickness, width):
    """Worked apart from the product, with allowables of 160, 140 and 320 MPa."""
    shear, bearing = 2 * math.pi * d * d / 4 * 140, d * min(thickness, 2 * web) * 320
    capacities = (n * shear, n * d * 2 * web * 320, n * d * thickness * 320)
    sections = ((200 * area - 6 * d * web) * 160, (width - 3 * d) * thickness * 160)
    return math.ceil(force / min(shear, bearing)), [force <= capacity for capacity in capacities + sections]


def test_no_verdict_or_count_flips_within_the_tolerance_and_sizes_are_standard():
    for (typed,) in generate([(TRUSS, usual_pools(TRUSS))], 20, failing=10, tolerance=2):
        values = TRUSS.read(typed).values
        fixed = (1000 * values["force"], values["channel"].area, values["channel"].s, values["n"])
        sizes = [values[key] for key in ("d", "gusset_thickness", "gusset_width")]
        for factors in product((0.98, 1, 1.02), repeat=3):
            assert truss_outcome(*fixed, *map(math.prod, zip(sizes, factors, strict=True))) == truss_outcome(
                *fixed, *sizes
            )
        assert values["d"] in (14, 16, 18, 20, 22) and values["gusset_thickness"] != 13


def test_a_seed_repeats_its_variants_but_never_one_that_exists():
    tasks = [(TRUSS, usual_pools(TRUSS))]
    first = generate(tasks, 3, seed=5)
    assert first == generate(tasks, 3, seed=5) != generate(tasks, 3, seed=6)
    assert not any(variant in first for variant in generate(tasks, 3, seed=5, existing=first))


def test_ranges_that_allow_no_set_say_which_to_widen():
    with pytest.raises(TooNarrow) as narrow:
        generate([(TRUSS, usual_pools(TRUSS) | {"pitch": ["10"]})], 5)
    assert (narrow.value.reason, [item.key for item in narrow.value.widen]) == (Unfit.IMPOSSIBLE, ["pitch"])


@pytest.mark.parametrize(
    ("key", "typed", "values"),
    [
        ("d", "15…21", ["16", "18", "20"]),
        ("d", "от 20 до 16 мм", ["16", "18", "20"]),
        ("d", "17; 19,5, 21", ["17", "19,5", "21"]),
        ("force", "40–43 т", ["400", "410", "420", "430"]),
        ("n", "6-8;12", ["6", "7", "8", "12"]),
        ("channel", "16..18П", ["16У", "16аУ", "18У"]),
        ("channel", "18-У", ["18У"]),
        ("holes", "", [""]),
    ],
)
def test_ranges_are_read_as_people_write_them(key, typed, values):
    assert read_pool(TRUSS.input(key), typed) == values


@pytest.mark.parametrize(("key", "typed"), [("d", "25…29"), ("d", "16,18,20"), ("force", ""), ("force", "0…5")])
def test_a_range_with_nothing_to_draw_from_is_refused(key, typed):
    with pytest.raises(InputError):
        read_pool(TRUSS.input(key), typed)


@pytest.mark.parametrize("typed", ["-3…-2", "от −3 до −2", "-3 - -2"])
def test_a_range_may_be_negative(typed):
    pool = read_pool(get_problem("rivet-group").input("force_y"), typed)
    assert (pool[0], pool[-1]) == ("−3", "−2")
