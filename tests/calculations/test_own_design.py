"""A design is marked by whether it is sound, not by whether it is the report's."""

import json
import math
import random

import pytest

from calculations import slips
from calculations.marking.marks import Kind, Mark, mark_answers, score
from tests.calculations.support import solve

# Lab 3, variant 1. Less 10 %, the allowables are 144 in tension, 126 in shear, 288 in bearing and 90 at the edge.
VARIANT = {"joint": "two-covers", "rows": 2, "force": 150, "steel": "st3", "holes_made": "drilled", "t1": 7}
CHECKS = ("rivet_shear", "bearing", "tension", "edge_shear")
OWN = {"d": 14, "t2": "5,6", "holes": 3, "n": 6, "pitch": 70, "row_gap": 42, "shank_allowance": 21, "width": 196}
OWN |= {"edge": 28, **dict.fromkeys(CHECKS, "да")}


def marked(answers, **inputs):
    return mark_answers(solve("seam-design", **VARIANT, reduction=10, **inputs), OWN | answers)


def faults(marks):
    return {key: mark for key, mark in marks.items() if mark.kind not in (Kind.RIGHT, Kind.CARRIED)}


def test_a_sound_design_of_the_students_own_loses_nothing():
    # Shear 81, bearing 255, tension 139 and the edge 85 MPa.
    marks = marked({})
    assert len(marks) == 13 and set(marks.values()) == {Mark(Kind.RIGHT)} and score(marks.values()) == 100


@pytest.mark.parametrize(
    ("answers", "key", "rule"),
    [
        ({"d": 16, "shank_allowance": 24, "width": 200}, "d", slips.DIAMETER_OUT_OF_PROPORTION),
        ({"d": "13,7", "shank_allowance": "20,55"}, "d", slips.DIAMETER_NOT_MADE),
        ({"t2": 5}, "t2", slips.COVER_TOO_THIN),
        ({"holes": 2, "n": 4, "edge": 37, "bearing": "нет"}, "holes", slips.TOO_FEW_RIVETS),
        ({"n": 5, "edge": 32, "bearing": "нет"}, "n", slips.TOO_FEW_RIVETS),
        ({"n": 7}, "n", slips.ROWS_DO_NOT_MATCH),
        ({"pitch": 40}, "pitch", slips.PITCH_OUT_OF_PROPORTION),
        ({"pitch": 90, "row_gap": 54, "width": 225}, "pitch", slips.PITCH_OUT_OF_PROPORTION),
        ({"row_gap": 40}, "row_gap", slips.ROWS_TOO_CLOSE),
        ({"pitch": 84, "row_gap": 55}, "width", slips.ROW_DOES_NOT_FIT),
        ({"width": 190, "tension": "нет"}, "width", slips.SHEET_TOO_NARROW),
        ({"width": 1960}, "width", slips.WASTEFUL),
        ({"edge": 25, "edge_shear": "нет"}, "edge", slips.EDGE_TOO_SHORT),
        ({"holes": 4, "n": 8, "width": 260, "edge": 22}, "edge", slips.EDGE_OUT_OF_PROPORTION),
    ],
)
def test_an_unsound_choice_costs_one_answer_and_its_stored_mark_names_the_rule(answers, key, rule):
    wrong = faults(marked(answers))
    assert list(wrong) == [key]
    stored = Mark.from_json(json.loads(json.dumps(wrong[key].to_json())))
    assert stored.slips[0] == rule and stored.hint.startswith(str(rule.hint))


def test_a_later_step_follows_the_students_diameter_and_not_the_reports():
    assert list(faults(marked({"shank_allowance": 1.5 * 12}))) == ["shank_allowance"]


def test_calling_ones_own_weak_seam_strong_is_wrong():
    assert list(faults(marked({"width": 185}))) == ["width", "tension"]


def test_staggered_rows_of_the_same_length_need_half_a_pitch_more():
    assert faults(marked({}, layout="staggered"))["width"].slips == (slips.ROW_DOES_NOT_FIT,)
    assert not faults(marked({"width": 2.5 * 70 + 42}, layout="staggered"))


def test_a_design_is_all_right_exactly_when_it_is_sound():
    rng, seen = random.Random(3), []
    for _ in range(150):
        d, k, width, edge = rng.choice((12, 14)), rng.randint(3, 4), rng.randint(180, 300), rng.randint(20, 36)
        n, pitch = 2 * k - rng.randint(0, 1), rng.choice((30, 50, 60, 70))
        loads = (n * math.pi * d * d / 2 * 126, n * d * 7 * 288, (width - k * d) * 7 * 144, n * (2 * edge - d) * 630)
        fits = pitch >= 3 * d and width >= 0.99 * ((k - 1) * pitch + 3 * d) and edge >= 0.99 * 1.65 * d
        answers = {"d": d, "holes": k, "n": n, "pitch": pitch, "width": width, "edge": edge, "shank_allowance": 1.5 * d}
        seen.append(fits and min(loads) >= 150_000)
        assert (not faults(marked(answers))) == seen[-1], answers
    assert 15 < sum(seen) < 135


@pytest.mark.parametrize(
    ("force", "d", "rule"),
    [
        # Strength asks for 17.4 mm at 200 kN and for 8.7 mm at 50 kN; a sheet of 8 mm asks for 16.
        (200, 18, None),
        (200, 16, slips.DIAMETER_TOO_SMALL),
        (200, 17.5, slips.DIAMETER_NOT_MADE),
        (200, 20, slips.DIAMETER_NEEDLESS),
        (50, 10, None),
        (50, 16, None),
        (50, 18, slips.DIAMETER_NEEDLESS),
    ],
)
def test_a_standard_diameter_is_free_between_what_strength_and_the_sheet_ask_for(force, d, rule):
    mark = mark_answers(solve("seam-diameter", force=force), {"d_standard": d})["d_standard"]
    assert (mark.kind, mark.slips[:1]) == ((Kind.WRONG, (rule,)) if rule else (Kind.RIGHT, ()))


def test_the_shank_for_the_head_is_about_one_and_a_half_diameters():
    assert not faults(marked({"shank_allowance": 22}))
    assert faults(marked({"shank_allowance": 28}))["shank_allowance"].slips[0] == slips.SHANK_OUT_OF_PROPORTION


def test_a_count_just_short_is_first_put_down_to_rounding():
    sheet = solve("seam-design", **VARIANT | {"force": 380, "holes_made": "punched", "t1": 6}, reduction=10)
    mark = mark_answers(sheet, {"d": 12, "t2": 4, "holes": 10})["holes"]
    assert mark.slips[:2] == (slips.TOO_FEW_RIVETS, slips.ROUNDED_DOWN)
    causes = mark.hint.split("причина: ")[1:]
    assert causes and all(cause[0].islower() for cause in causes)
