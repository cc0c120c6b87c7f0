import subprocess
import sys

import pytest

from calculations.generator.search import can_fail
from calculations.problems import all_problems
from tests.calculations.support import random_sheets, read


@pytest.mark.parametrize("problem", list(filter(can_fail, all_problems())), ids=lambda problem: problem.key)
def test_a_larger_load_never_mends_a_check(problem):
    for sheet in random_sheets(problem, 40):
        # A weld whose length is left to be found grows with its load.
        if sheet.values.get("flank_length", 0) is not None:
            loads = {key: value * 1.3 for key, value in sheet.values.items() if key.startswith(("force", "moment"))}
            heavier = problem.solve(sheet.values | loads)
            assert all(sheet.checks[key] for key, holds in heavier.checks.items() if holds)


@pytest.mark.parametrize(
    ("key", "changes", "field", "cause"),
    [
        ("rivet-group", {"rivets": [[0, 0], [50, 0], [0, 0]]}, "rivets", "1 и 3 совпадают"),
        ("rivet-group", {"rivets": [[0, 0], [5, 0]]}, "rivets", "сольются"),
        ("rivet-group", {"rivets": "15×14 60"}, "rivets", "до 200"),
        ("rivet-group", {"force_x": 0, "force_y": 0, "moment": 0}, "force_y", "Нагрузки нет"),
        ("aircraft-rivet", {"material": "20g2", "d": 3}, "d", "не выпускают"),
        ("seam-diameter", {"force": 5000, "n": 2}, "force", "никакие стандартные"),
        ("seam-design", {"force": 9000, "t1": 1}, "force", "лист толще"),
        ("seam-check", {"d": 20, "edge": 10}, "edge", "за край"),
        ("cantilever-limit", {"a": 10, "d": 20}, "a", "сольются"),
        ("weld-angle", {"angle": "101x10"}, "angle", "нет уголка"),
        ("weld-fillet", {"front_length": 0, "flank_length": 0}, "flank_length", "Швов нет"),
        ("weld-fillet", {"allow_weld": "", "allow_tension": ""}, "allow_tension", "задайте допускаемое"),
    ],
)
def test_what_cannot_be_solved_gets_a_message_on_its_field(key, changes, field, cause):
    assert cause in read(key, **changes).errors[field]


def test_the_site_starts_without_scipy_or_weasyprint():
    code = (
        "import sys, rivetsite.wsgi, rivetsite.urls, calculations.problems as p; p.all_problems(); print(*sys.modules)"
    )
    modules = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "calculations.problems.rivet_group" in modules and not {"numpy", "scipy", "weasyprint"} & modules
