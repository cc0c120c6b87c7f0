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


def test_each_failed_check_gets_its_overload_and_all_share_one_remedy():
    text = conclusion(n=6, gusset_width=300)
    assert "bar in bearing fails: σb1 = 408.5 MPa against [σb] = 320 MPa, an overload of 27.7 %." in text
    # 500000/(20·10·320) = 7.8 rivets; 500000/(160·10) + 60 = 372.5 mm.
    assert "together: number of rivets n = 8 instead of 6; gusset width b = 380 mm instead of 300 mm." in text


def test_five_failed_checks_get_one_remedy():
    # 700 kN needs 4375 mm²: 20У leaves 4056, 22У 4692. 700000/(20·10·320) = 10.9; 4375/10 + 60 = 497.5.
    sheet = solve(KEY, force=700, n=7, gusset_width=300)
    assert not any(sheet.checks.values())
    assert sheet.problem.dump(sheet.remedy) == {"channel": "22У", "n": 11, "gusset_width": 500}


def test_an_overloaded_bar_gets_the_lightest_channel_of_its_series_that_holds():
    # 640 kN needs 4000 mm²: 18а leaves 3828, 20 leaves 4056.
    assert "one change: channel 20П instead of 18П." in conclusion(force=640, channel="18П", gusset_width=480)


def test_a_load_that_no_channel_carries_has_no_remedy():
    # Two channels 40 with no holes carry 2·6150·160 = 1968 kN.
    assert solve(KEY, force=2000).remedy is None
    assert "No change to standard sizes was found" in conclusion(force=2000)


def test_the_allowable_force_is_that_of_the_weakest_part():
    # (400 − 3·20)·10·160 = 544 kN.
    assert "[F] = 544 kN; it is set by the strength of the gusset in tension." in conclusion()


def test_a_strong_joint_whose_heads_overlap_is_said_to_be_both():
    text = conclusion(channel="30У", pitch=24)
    assert "the joint is strong enough" in text and "heads of neighbouring rivets overlap" in text


def test_a_stress_just_over_its_limit_is_printed_with_enough_digits():
    assert "160.04 MPa against [σt] = 160 MPa, an overload of 0.03 %" in conclusion(force=544.136)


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
