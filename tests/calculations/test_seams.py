import pytest

from calculations.blocks import Paragraph
from calculations.problems import get_problem
from tests.calculations.support import random_sheets, solve

# From the course's table: sheet in tension and shear, rivet in shear, bearing.
ALLOWABLES = {
    ("st2", "punched"): (140, 90, 100, 240),
    ("st2", "drilled"): (140, 90, 140, 280),
    ("st3", "punched"): (160, 100, 100, 280),
    ("st3", "drilled"): (160, 100, 140, 320),
}


@pytest.mark.parametrize("extreme", [False, True])
def test_every_design_can_be_built_and_passes_the_check(extreme):
    for design in random_sheets(get_problem("seam-design"), 150, extreme=extreme):
        given, sizes = design.values, design.results
        names = ("allow_tension", "allow_plate_shear", "allow_shear", "allow_bearing")
        table = zip(names, ALLOWABLES[given["steel"], given["holes_made"]], strict=True)
        allowed = {name: (given[name] or value) * (1 - given["reduction"] / 100) for name, value in table}
        check = get_problem("seam-check").solve(given | sizes | allowed)
        assert check.checks == design.checks == dict.fromkeys(("rivet_shear", "bearing", "tension", "edge_shear"), True)
        assert 2 <= sizes["n"] <= given["rows"] * sizes["holes"]
        assert sizes["width"] >= (sizes["holes"] - 1) * sizes["pitch"] + 3 * sizes["d"]
        assert 3 * sizes["d"] <= sizes["pitch"] <= 6 * sizes["d"]


def test_the_forces_of_a_flank_row_balance_the_load_and_fit_together():
    for sheet in random_sheets(get_problem("flank-row"), 40):
        force, d, pitch, t1, t2, width, e_sheet, e_rivet = (
            sheet.values[key] for key in ("force", "d", "pitch", "t1", "t2", "width", "e_sheet", "e_rivet")
        )
        forces, rivet = sheet.results["rivet_forces"], 5 / (d * e_rivet) + 0.8 * (1 / t1 + 1 / t2) / e_sheet
        assert sum(forces) == pytest.approx(force)
        for index in range(1, len(forces)):
            passed = sum(forces[:index])
            stretch = pitch / (e_sheet * width) * ((force - passed) / t1 - passed / t2)
            assert forces[index - 1] - forces[index] == pytest.approx(stretch / rivet, abs=1e-6 * force)


def test_the_aircraft_seam_names_the_least_rivet_that_would_do():
    # 1.5 × 12/6 = 3 kN, and Д19П takes 2.6 kN at 3.5 mm and 3.5 kN at 4 mm.
    sheet = solve("aircraft-rivet", material="d19p", force=12, n=6, d=3, safety=1.5)
    paragraphs = [block.text for block in sheet.blocks if isinstance(block, Paragraph)]
    assert not sheet.checks["rivet_shear"] and any(text.endswith("— 4\u00a0мм.") for text in paragraphs)
