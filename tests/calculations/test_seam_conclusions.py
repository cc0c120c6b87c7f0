import math

import pytest

from calculations.blocks import Decision, Listing, Step
from calculations.problems import get_problem
from tests.calculations.support import random_sheets, read, solve

STRONG = "прочность соединения обеспечена"


def concluded(sheet):
    return " ".join(sheet.conclusion).replace("\u00a0", " ")


def leads(sheet):
    return {block.result.key: block.lead for block in sheet.blocks if isinstance(block, Decision)}


def test_a_flank_row_without_allowables_says_what_was_not_checked():
    sheet = solve("flank-row", force=80)
    assert sheet.checks == {"rivet_shear": True} and STRONG not in concluded(sheet)
    assert "смятие и полос на растяжение в этом расчёте не проверялась" in concluded(sheet)


def test_a_flank_row_with_allowables_fails_in_its_strip():
    sheet = solve("flank-row", force=80, allow_tension=160, allow_bearing=320)
    assert sheet.results["tension_stress"] == pytest.approx(80_000 / (44 * 8))
    assert sheet.results["bearing_stress"] == pytest.approx(0.8 * 29_350 / (16 * 8), rel=1e-4)
    assert sheet.checks == {"rivet_shear": True, "bearing": True, "tension": False}
    # The strip needs 80000/(160·8) + 16 = 78.5 mm.
    assert sheet.remedy == {"width": 80}


def test_a_skin_seam_that_fails_four_ways_gets_one_remedy():
    sheet = solve("aircraft-rivet", force=40, d=3, n=21, t1=0.6, pitch=10, edge=5)
    assert not any(sheet.checks.values()) and concluded(sheet).count("Повторный расчёт") == 1
    assert "наименьший диаметр" not in concluded(sheet)
    assert solve("aircraft-rivet", **sheet.values | sheet.remedy).holds
    assert sheet.results["allowable_force"] == pytest.approx(21 * 3 * 0.6 * 0.8 * 290 / 1000)


def test_the_allowable_force_of_a_skin_seam_keeps_the_safety_factor():
    assert solve("aircraft-rivet", d=3, t1=3).results["allowable_force"] == pytest.approx(8 * 1.7 / 1.5)


def test_a_checked_seam_has_the_least_of_four_forces_and_its_efficiency():
    for sheet in random_sheets(get_problem("seam-check"), 40):
        v = sheet.values
        planes = 2 if v["joint"] == "two-covers" else 1
        s, d, n = min(v["t1"], planes * v["t2"]), v["d"], v["n"]
        force = min(
            planes * n * math.pi * d * d / 4 * v["allow_shear"],
            n * d * s * v["allow_bearing"],
            (v["width"] - v["holes"] * d) * s * v["allow_tension"],
            n * (2 * v["edge"] - d) * s * v["allow_plate_shear"],
        )
        assert sheet.results["allowable_force"] == pytest.approx(force / 1000)
        assert sheet.results["efficiency"] == pytest.approx(force / (v["width"] * v["t1"] * v["allow_tension"]))


def test_a_row_that_does_not_fit_is_named_in_the_conclusion():
    text = concluded(solve("seam-check", pitch=110))
    assert "($k$ = 3) с шагом $t$ = 110 мм не помещается в ширину $b$ = 200 мм: для него нужно 271 мм" in text


def test_a_lap_seam_speaks_of_no_cover_and_no_butt():
    sheet = solve("seam-check", force=400, t2=3)
    listed = [item for block in sheet.blocks if isinstance(block, Listing) for item in block.items]
    text = concluded(sheet) + " ".join(str(getattr(item, "label", "")) for item in listed)
    assert "t2" in sheet.remedy and "наклад" not in text and "стык" not in text


@pytest.mark.parametrize(("given", "shear", "bearing"), [({}, 80, 320), ({"allow_shear": 140}, 140, 320)])
def test_the_allowable_in_tension_stands_in_for_missing_ones(given, shear, bearing):
    allowables = {"allow_shear": "", "allow_bearing": "", "allow_tension": 160} | given
    count, diameter = solve("seam-rivets", **allowables), solve("seam-diameter", **allowables)
    assert count.results["n_shear"] == pytest.approx(200_000 / (100 * math.pi * shear))
    assert count.results["n_bearing"] == pytest.approx(200_000 / (160 * bearing))
    assert diameter.results["d_shear"] == pytest.approx(math.sqrt(800_000 / (6 * math.pi * shear)))
    assert any(isinstance(block, Step) and block.result.value == bearing for block in count.blocks)


@pytest.mark.parametrize("problem", ["seam-rivets", "seam-diameter"])
def test_a_missing_allowable_with_nothing_in_its_place_is_refused(problem):
    assert list(read(problem, allow_bearing="").errors) == ["allow_bearing"]


def test_two_rivets_that_strength_does_not_call_for_are_not_put_down_to_it():
    text = concluded(solve("seam-rivets", force=20))
    assert "не могли повернуться" in text and "по условию" not in text


def test_a_required_diameter_is_never_printed_as_enough_when_it_is_not():
    # √(4·213 800/(6·π·140)) = 18.002 mm.
    assert "не менее 18,002 мм" in concluded(solve("seam-diameter", force=213.8))


def test_a_size_that_the_series_has_is_not_called_the_next_larger():
    assert "больший" not in leads(solve("seam-design", t1=8))["d"]
    assert "больший" in leads(solve("seam-design", t1=7.5))["d"]


def test_one_cover_is_designed_as_a_lap_and_is_no_thinner_than_the_sheet():
    lap, butt = (solve("seam-design", joint=kind, t1=13).results for kind in ("lap", "one-cover"))
    assert butt == lap | {"t2": 14} and lap["d"] == 30


def test_a_staggered_seam_has_one_rivet_fewer_in_its_second_row():
    # 160 kN over 28.1 kN a rivet is 5.7 rivets.
    assert [solve("seam-design", layout=each).results["n"] for each in ("in-line", "staggered")] == [6, 7]
    assert "нужны два ряда" in concluded(solve("seam-design", layout="staggered", rows=1))


def test_a_given_allowable_replaces_the_tables_and_is_lowered_with_the_others():
    limits = [check.limit.value for check in solve("seam-design", allow_shear=80, reduction=10).check_blocks]
    assert limits == pytest.approx([72, 288, 144, 90])
