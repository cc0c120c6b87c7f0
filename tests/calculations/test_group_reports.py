import math
import re

import pytest
from django.utils import translation

from calculations.blocks import Display, Figure, Table
from calculations.expressions import calculate
from calculations.markup import plain_sentence
from calculations.units import RATIO
from reports.drawings import draw
from tests.calculations.support import random_sheets, solve
from tests.calculations.test_eccentric import GROUP
from tests.reports.test_drawings import texts

THIN = {"rivets": "2×3 80×70", "force_x": 20, "force_y": -30, "load_x": 260, "load_y": 140, "d": 18, "t1": 3}


def words(sheet):
    return plain_sentence(" ".join(sheet.conclusion)).replace("\u00a0", " ")


def test_a_thin_plate_limits_the_group_by_bearing():
    # In bearing 18·3·320 = 17.28 kN; in shear 35.63 kN; rivet 6 takes 27.59 kN.
    sheet = solve("rivet-group", **THIN)
    assert sheet.results["limit_factor"] == pytest.approx(0.807, abs=5e-4)
    assert sheet.results["plastic_factor"] == pytest.approx(0.807 * 35.63 / 17.28, rel=1e-3)
    assert all(part in words(sheet) for part in ("определяет смятие", "0,626 от заданной", "0,807 от заданной"))
    assert "1,66" not in words(sheet)


def test_a_thick_plate_leaves_the_limit_to_shear():
    sheet = solve("rivet-group", **THIN | {"t1": 10})
    assert sheet.results["limit_factor"] == pytest.approx(sheet.results["plastic_factor"])
    assert "определяет срез" in words(sheet)


def test_a_factor_just_under_one_is_not_printed_as_one():
    # Two rivets in bearing carry 2·10·2·320 = 12.8 kN.
    load = {"force_x": 0, "force_y": -12.801, "load_x": 0, "load_y": 0}
    assert "0,9999 от" in words(solve("rivet-group", rivets=[[-40, 0], [40, 0]], d=10, t1=2, **load))


def test_rivets_are_spread_when_a_larger_diameter_would_crowd_them():
    sheet = solve("rivet-group", **THIN | {"rivets": "2×3 50×50", "d": 16, "t1": 10, "force_y": -50})
    mended = GROUP.solve(sheet.values | sheet.remedy)
    assert "rivets" in sheet.remedy and mended.holds and not mended.remarks
    assert "вместо 2×3 с шагом 50×50 мм" in words(sheet)


@pytest.mark.parametrize("rivets", ["2×3 80×70", "4×5 60×60", "5×8 50×50", "14×14 50", "1×200 50"])
def test_every_rivet_that_the_report_names_is_numbered_in_every_figure(rivets):
    sheet = solve("rivet-group", **THIN | {"rivets": rivets, "d": 16})
    table = next(block for block in sheet.blocks if isinstance(block, Table))
    named = {row[0] for row in table.rows}
    assert len(table.rows) <= 20 and re.search(r"заклёпка (\d+)", words(sheet))[1] in named
    for figure in (block for block in sheet.blocks if isinstance(block, Figure)):
        assert named <= set(texts(draw(sheet, figure.key)))


def test_a_large_grid_is_stated_by_its_steps():
    field = GROUP.input("rivets")
    assert (
        field.show(field.read("5×8 50×60")).replace("\u00a0", " ")
        == "сетка 5×8 с шагом 50×60 мм, левая нижняя заклёпка — в точке (0; 0) мм"
    )


def test_a_far_load_breaks_the_plate_and_keeps_its_true_distance():
    near, far = (draw(solve("rivet-group", **THIN | {"load_x": x}), "joint") for x in (900, 9000))
    assert near.scale == far.scale and "8920" in texts(far)


@pytest.mark.parametrize("b", [50, 300])
def test_the_printed_equation_of_virtual_work_holds_at_the_limit_load(b):
    sheet = solve("cantilever-limit", a=100, b=b, d=20, allow_shear=140)
    (equation,) = (block for block in sheet.blocks if isinstance(block, Display))
    unknowns = {"F": 1000 * sheet.results["limit_load"], "e": sheet.results["centre_offset"], "δθ": 1}
    of_load, of_rivets = (
        calculate(side, RATIO, lambda each: unknowns.get(each.symbol, each.value)) for side in equation.parts[::2]
    )
    e = unknowns["e"]
    distances = sum(math.dist((-e, 0), rivet) for rivet in ((-100, 0), (100, 0), (0, 100), (0, -100)))
    assert of_load == pytest.approx(of_rivets) == pytest.approx(math.pi * 100 * 140 * distances)


@pytest.mark.parametrize(
    ("language", "breaking"), [("ru", "разруш|срезаю|исчерп"), ("en", "gives? way|collapse|sheared")]
)
def test_nothing_breaks_at_an_allowable_load(language, breaking):
    with translation.override(language):
        for sheet in (*random_sheets(GROUP, 5), *(solve("cantilever-limit", b=b) for b in (50, 300))):
            prose = [getattr(block, part, "") for block in sheet.blocks for part in ("text", "lead", "caption")]
            assert not re.search(breaking, " ".join([*prose, str(sheet.problem.aim), words(sheet)]))
