import pytest
from django.utils import translation

from calculations.blocks import Remark
from calculations.markup import plain_sentence
from calculations.problems import get_problem
from tests.calculations.support import random_sheets, read, solve

KEY = "truss-gusset"


def conclusion(**changes):
    with translation.override("en"):
        return plain_sentence(" ".join(solve(KEY, **changes).conclusion)).replace("\u00a0", " ")


def test_the_conclusion_of_a_sound_joint_names_the_count_the_worst_part_and_the_factor():
    text = conclusion()
    assert "is 8, by the bearing condition. The joint has 12, which is enough." in text
    assert "the joint is strong enough" in text
    assert "the gusset in tension: σt2 = 147.1 MPa against [σt] = 160 MPa, or 91.9 %" in text
    assert "φ = 0.667" in text


def test_shear_governs_thin_rivets():
    # 2·π·10²/4·140 = 21.99 kN against 10·10·320 = 32 kN; 500/21.99 = 22.7.
    assert "is 23, by the shear condition" in conclusion(d=10, pitch=40)


def test_each_failed_check_gets_its_overload_and_least_remedy():
    text = conclusion(n=6, gusset_width=300)
    # 500000/(2·20·5.1·320) = 7.66; 500000/(160·10) + 60 = 372.5; 500000/(160·240) = 13.02; 500000/(6·20·320) = 13.02.
    assert "bar in bearing fails: the overload is 27.7 %. It is enough to raise the number of rivets to 8." in text
    assert "30.2 %. It is enough to widen the gusset to 373 mm or to thicken it to 14 mm." in text
    assert "raise the number of rivets to 8 or to thicken the gusset to 14 mm." in text


def test_an_overloaded_bar_gets_the_lightest_channel_that_holds():
    # 640 kN needs 4000 mm²: 18а leaves 3828, 20 leaves 4056.
    assert "take channel 20П." in conclusion(force=640, channel="18П")
    assert "No channel of GOST 8240-97 is enough" in conclusion(force=5000)


def test_a_stress_just_over_its_limit_is_printed_with_enough_digits():
    assert "160.04 MPa against [σt] = 160 MPa, or 100.03 %" in conclusion(force=544.136)


def test_a_light_load_still_needs_two_rivets():
    assert solve(KEY, force=10).results["rivets_required"] == 2


def test_float_noise_adds_no_rivet_and_fails_no_check():
    # 2·5.1·20·320 = 65280 N a rivet, and 5.1 is not exact in binary.
    sheet = solve(KEY, force=456.96, n=7, gusset_thickness=12)
    assert sheet.results["rivets_required"] == 7
    assert sheet.checks["bar_bearing"]


@pytest.mark.parametrize(
    ("changes", "field"),
    [({"pitch": 20}, "pitch"), ({"gusset_width": 60}, "gusset_width"), ({"channel": "5У"}, "d")],
)
def test_impossible_geometry_is_an_error_on_the_field_at_fault(changes, field):
    assert list(read(KEY, **changes).errors) == [field]


def test_geometry_is_checked_while_other_fields_are_still_blank():
    assert set(read(KEY, pitch=15, gusset_width="").errors) == {"pitch", "gusset_width"}


@pytest.mark.parametrize(("changes", "count"), [({}, 0), ({"pitch": 59}, 1), ({"n": 2}, 1), ({"gusset_width": 170}, 1)])
def test_unusual_geometry_gets_a_remark(changes, count):
    assert sum(isinstance(block, Remark) for block in solve(KEY, **changes).blocks) == count


def test_a_larger_force_never_mends_a_check():
    problem = get_problem(KEY)
    for sheet in random_sheets(problem, 150):
        heavier = problem.solve({**sheet.values, "force": sheet.values["force"] * 1.07})
        assert all(sheet.checks[key] or not holds for key, holds in heavier.checks.items())
        assert heavier.results["rivets_required"] >= sheet.results["rivets_required"]
