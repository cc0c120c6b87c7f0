import math

import pytest

from calculations import slips
from calculations.marking.marks import mark_answers
from reports.drawings import draw
from tests.calculations.support import solve
from tests.reports.test_drawings import circles

KEY = "rivet-tension"
STRESS = 100_000 / (6 * math.pi * 16**2 / 4)


@pytest.mark.parametrize(
    ("key", "answer", "slip"),
    [
        ("stress", STRESS / 2, slips.BOTH_HEADS),
        ("stress", STRESS / 4, slips.RADIUS),
        ("rivets_required", 5, slips.ROUNDED_DOWN),
    ],
)
def test_a_slip_is_recognised(key, answer, slip):
    assert slip in mark_answers(solve(KEY), {key: f"{answer:.4g}"})[key].slips


def test_too_few_rivets_are_mended_by_the_required_number():
    sheet = solve(KEY, n=4)
    assert sheet.remedy == {"n": 6} and sheet.results["rivets_required"] == 6


def test_one_rivet_may_hold_but_two_are_required():
    sheet = solve(KEY, force=5, n=1)
    assert sheet.holds and sheet.results["rivets_required"] == 2 and len(sheet.remarks) == 1


@pytest.mark.parametrize("n", [1, 2, 7, 60])
def test_the_plan_shows_every_rivet_at_the_stated_scale(n):
    drawing = draw(solve(KEY, n=n), "joint")
    assert sum(radius == pytest.approx(8 * drawing.ratio, abs=0.006) for _centre, radius in circles(drawing)) == n
