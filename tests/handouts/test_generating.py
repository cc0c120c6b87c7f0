import math
from itertools import pairwise

import pytest
from django.utils import translation

from calculations.generator.fitness import Unfit
from calculations.generator.ranges import read_pool
from calculations.generator.search import TooNarrow, can_fail, generate, usual_pools
from calculations.handouts import compile_handout
from calculations.measuring import allowed_error, measured_well

BAR = """given: F | kN | Force | 30 | 10…90
given: [σ] | MPa | Allowable stress | 160
measure: d | mm | Diameter | 20 | 1…500
find: σ = 4F/(πd²) | MPa | Stress
check: σ ≤ [σ] | Strength
"""


def handout(text):
    return compile_handout(f"# Lab\n{text}")


def drawn(text, count=30, **options):
    problem = handout(text)
    readings = [problem.read(typed) for (typed,) in generate([(problem, usual_pools(problem))], count, **options)]
    assert all(reading.ok for reading in readings) and len({repr(each.values) for each in readings}) == count
    return [reading.values for reading in readings]


def refusal(text, count=5):
    with pytest.raises(TooNarrow) as narrow:
        drawn(text, count)
    return narrow.value


def test_givens_vary_round_the_sample_readings_and_the_chosen_share_fails():
    variants = drawn(BAR, 12, failing=4)
    loads = [each["F"] * 1000 / (math.pi * 100) / 160 for each in variants]
    assert {(each["d"], each["[σ]"]) for each in variants} == {(20, 160)}
    assert sum(load > 1 for load in loads) == 4
    # One per cent of the diameter is two of the stress.
    assert all(0.55 <= load <= 1.5 and abs(load - 1) > 0.02 for load in loads)


@pytest.mark.parametrize(
    ("unit", "typed", "low", "high"),
    [
        ("Pa", "1e9…210e9", 1e9, 210e9),
        ("1/K", "1e-6…2e-6", 1e-6, 2e-6),
        ("", "0,28…0,32", 0.28, 0.32),
        ("GPa", "200…210", 200, 210),
        ("kN", "-5…-1", -5, -1),
        ("pcs", "1…1000000000", 1, 1e9),
    ],
)
def test_a_range_of_any_size_is_enough_for_a_group_and_is_covered(unit, typed, low, high):
    values = [each["x"] for each in drawn(f"given: x | {unit} | X | | {typed}\nfind: y = 2x | {unit} | Y")]
    assert low <= min(values) < (low + high) / 2 < max(values) <= high
    assert all(float(f"{value:.4g}") == value for value in values)


def test_lists_and_choices_are_drawn_from():
    text = "given: t | mm | Sheet | 10 | 10; 12; 16\ngiven: kind | lap, plain; butt | Kind\nfind: y = 2t | mm | Y"
    assert {(each["t"], each["kind"]) for each in drawn(text, 6)} == {
        (size, kind) for size in (10, 12, 16) for kind in ("lap, plain", "butt")
    }


def test_a_choice_with_a_range_is_drawn_from_that():
    text = "reference: steels | Steels\nsteel | E, GPa\nA | 200\nB | 205\nC | 210\nend\n"
    assert {each["s"] for each in drawn(text + "given: s | steels | Steel | B | B; C", 2)} == {"B", "C"}


def test_requirements_hold_and_every_formula_has_a_value():
    text = "given: a | mm | A | 5 | 1…9\ngiven: b | mm | B | 7 | 1…9\nrequire: a < b | Too long.\n"
    assert all(
        3 <= each["a"] < each["b"] for each in drawn(text + "given: c | mm | C | 3\nfind: y = √(a² − c²) | mm | Y")
    )


def test_a_given_column_keeps_its_shape():
    table = "table: Loads\ngiven: P | N | Load | 0; 10; 20; 30 | 0…300\ngiven: a | mm | Arm | 9; 2; 5; 2 | 1…20\n"
    for each in drawn(table + "given: k | | Factor | 1; 2; 4; 8\nfind: M = k·P·a | N·mm | Moment\nend"):
        loads, arms = each["P"], each["a"]
        assert loads[0] == 0 < loads[-1] <= 300 and len({high - low for low, high in pairwise(loads)}) == 1
        assert 20 >= arms[0] > arms[2] > arms[1] == arms[3] >= 1 and each["k"] == (1, 2, 4, 8)


def test_a_column_is_drawn_from_its_list_or_typed_whole():
    column = handout("table: Sheets\ngiven: t | mm | Sheet | 4; 8 | 4; 6; 8\nend").input("t")
    assert sorted(read_pool(column, "4; 6; 8")) == ["4; 6", "4; 8", "6; 8"]
    assert read_pool(column, "8; 6") == ["8; 6"]


@pytest.mark.parametrize(
    "verdict",
    [
        "compare: y; b | Agreement | 1",
        "check: b − y ≤ 0 | Sign",
        "check: y ≥ b/1000 | Far",
        "check: b ≤ b/2 | Fixed",
        "check: y ≤ 25.6b | Rare",
    ],
)
def test_checks_that_no_variant_can_load_or_fail_do_not_stop_it(verdict):
    text = f"given: a | mm | A | 50 | 40…90\nmeasure: b | mm | B | 7\nfind: y = 2a | mm | Y\n{verdict}"
    assert len(drawn(text, failing=9)) == 30 and not can_fail(handout(text))


def test_a_reading_with_no_sample_comes_from_the_middle_of_its_range_or_is_left_to_the_student():
    assert all(30 <= each["d"] <= 70 for each in drawn(BAR.replace("20 | 1…500", " | 5…95"), 5))
    problem = handout(BAR.replace(" | 20 | 1…500", ""))
    variants = generate([(problem, usual_pools(problem))], 5)
    assert {typed["d"] for (typed,) in variants} == {""} and len({typed["F"] for (typed,) in variants}) == 5


def test_many_readings_do_not_multiply_the_work():
    readings = "".join(f"measure: x_{n} | mm | Size | 20\n" for n in range(60))
    total = " + ".join(f"x_{n}" for n in range(60))
    text = f"given: L | mm | Room | 1300 | 1000…1400\n{readings}find: s = {total} | mm | Sum\ncheck: s ≤ L | Fits"
    assert all(abs(each["L"] - 1200) > 12 for each in drawn(text, 4, failing=2))


def test_a_count_does_not_turn_on_the_last_digit():
    text = "given: l | mm | Length | 100 | 100…140\nmeasure: p | mm | Pitch | 20\nfind: n = up(l/p) | pcs | Count"
    assert all(math.ceil(each["l"] / 20.2) == math.ceil(each["l"] / 19.8) for each in drawn(text, 25))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("given: a | mm | A | 5\nmeasure: d | mm | D | 8 | 1…20", Unfit.FIXED),
        ("given: a | mm | A", Unfit.UNFILLED),
        ("given: a | mm | A | 5 | 5; 6", Unfit.REPEATED),
        ("given: a | mm | A | | 1…9\nrequire: a < 0 | Impossible.", Unfit.REFUSED),
    ],
)
def test_too_few_variants_are_explained_with_no_word_of_a_joint(text, reason):
    narrow = refusal(text)
    assert (narrow.reason, [item.key for item in narrow.widen]) == (reason, ["a"])
    with translation.override("en"):
        assert "joint" not in str(reason.value)


def test_only_millimetres_have_a_finest_step():
    problem = handout("measure: d | mm | D | 2\nmeasure: l | m | L | 2\ntable: T | 2\nmeasure: u | mm | U | 1; 2\nend")
    assert [allowed_error(problem.input(key), 2) for key in "dl"] == [0.1, 0.02]
    assert [measured_well(problem.input("u"), (1, last), (1, 2), 1, 0.1) for last in (2.1, 2.2)] == [True, False]
