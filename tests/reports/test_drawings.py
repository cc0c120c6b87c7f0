import re
from itertools import combinations
from xml.etree import ElementTree

import pytest

from calculations.blocks import Figure
from calculations.problems import all_problems
from reports.drawings import Labels, draw
from reports.drawings.kit.scales import fit, scale_name
from tests.calculations.support import random_sheets, solve

each_problem = pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.key)


def drawings(sheet, labels=Labels.VALUES):
    return [draw(sheet, block.key, labels) for block in sheet.blocks if isinstance(block, Figure)]


def texts(drawing):
    labels = ElementTree.fromstring(drawing.svg).iterfind(".//{*}text")
    return ["".join(label.itertext()).replace("\u00a0", " ") for label in labels]


def circles(drawing):
    """Centre and radius of each, in millimetres of paper."""
    found = re.findall(r"M(\S+) ([-\d.]+)a([\d.]+) ", drawing.svg)
    return [(complex(float(x) + float(radius), float(y)), float(radius)) for x, y, radius in found]


@each_problem
def test_usual_values_are_drawn_with_no_label_touching_another(problem):
    for sheet in random_sheets(problem, 40):
        for drawing in drawings(sheet):
            assert not any(one.touches(other) for one, other in combinations(drawing.label_boxes, 2)), sheet.values


@each_problem
def test_any_valid_values_give_well_formed_svg_that_fits_the_page(problem):
    for sheet in random_sheets(problem, 25, extreme=True):
        for drawing in drawings(sheet):
            assert texts(drawing)
            assert not re.search(r"\bnan\b|\binf\b", drawing.svg)
            assert drawing.width <= 165.01 and drawing.height <= 200.01 and len(drawing.svg) < 300_000


@each_problem
def test_the_scheme_marks_every_measured_input_and_shows_no_value(problem):
    scheme = drawings(problem.solve(problem.read(problem.example).values), Labels.SYMBOLS)[0]
    assert {item.key for item in problem.measured} <= set(re.findall(r'data-input="(\w+)"', scheme.svg))
    assert not any("=" in text for text in texts(scheme))


@pytest.mark.parametrize("n", [1, 7, 12])
def test_the_truss_has_its_rivets_at_the_stated_scale(n):
    drawing = draw(solve("truss-gusset", n=n, holes=min(n, 3)), "joint")
    rivets = [centre for centre, radius in circles(drawing) if radius == 20 / 2 / int(drawing.scale[2:])]
    assert len(rivets) == n
    rows = sorted({centre.real for centre in rivets})
    assert rows[-1] - rows[0] == pytest.approx((len(rows) - 1) * 60 / int(drawing.scale[2:]))
    assert sum(centre.imag for centre in rivets) == pytest.approx(0, abs=0.05)
    assert {"d = 20", "δ = 10", "b = 400", "1", "2", f"3 (n = {n})"} <= set(texts(drawing))


@pytest.mark.parametrize(("size", "name"), [(400, "1:4"), (401, "1:5"), (210, "1:2,5"), (100, "1:1"), (19, "5:1")])
def test_the_scale_is_the_largest_standard_one_that_fits(size, name):
    assert scale_name(fit(size, 1, 100, 100)) == name
