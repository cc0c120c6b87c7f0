import re
from itertools import accumulate
from statistics import linear_regression

import pytest
from django.conf import settings

from calculations.handouts import check_handout

PARTS = re.findall(r"```handout\n(.*?)```", (settings.BASE_DIR / "docs/handouts.md").read_text("utf-8"), re.DOTALL)


def test_the_growing_example_is_a_sound_handout_at_every_stage():
    findings = [check_handout(text) for text in accumulate(PARTS)]
    assert [(each.errors, each.warnings) for each in findings] == [([], [])] * 5
    results = findings[-1].sample.results
    assert results["c_1"] == pytest.approx(50 / 24.6)
    assert results["c_t"] == pytest.approx(80e3 * 2.5**4 / (8 * 25**3 * 12))
    assert results["c"] == pytest.approx(linear_regression([4.9, 9.9, 14.7, 19.8, 24.6], [10, 20, 30, 40, 50]).slope)
