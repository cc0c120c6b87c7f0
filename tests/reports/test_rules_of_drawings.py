"""Rule 6 of docs/methods.md, measured on the finished drawings."""

import re
from xml.etree import ElementTree

import pytest
from django.utils import translation

from calculations.problems import all_problems, get_problem
from reports.drawings import draw, draw_specimen
from reports.html import scheme_html
from tests.calculations.support import random_sheets, read, solve
from tests.reports.test_drawings import circles, drawings, texts


def dimensions(drawing):
    """The key, the figure and the length on paper of each dimension that shows an input or a result."""
    for group in ElementTree.fromstring(drawing.svg).iterfind(".//{*}g[@data-input]"):
        figure = re.search(r"=\s([\d,]+)$", "".join(group.itertext()))
        heads = [path.get("d") for path in group.iterfind("{*}path") if path.get("d").count("Z") == 2]
        tips = [complex(float(x), float(y)) for x, y in re.findall(r"M(\S+) ([-\d.]+)L", "".join(heads))]
        if figure and group.get("data-input") and len(tips) == 2:
            yield group.get("data-input"), float(figure[1].replace(",", ".")), abs(tips[1] - tips[0])


def scales(drawing):
    stated = re.findall(r"([\d,]+):([\d,]+)", " ".join([drawing.scale, *texts(drawing)]))
    return [float(paper.replace(",", ".")) / float(real.replace(",", ".")) for paper, real in stated]


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.key)
def test_a_dimension_gives_the_value_calculated_with_and_a_pitch_or_a_hole_is_drawn_that_size(problem):
    for sheet in random_sheets(problem, 25):
        for drawing in drawings(sheet):
            for key, figure, length in dimensions(drawing):
                assert figure == pytest.approx(sheet[key].value, rel=0.005), (key, sheet.values)
                if key in ("pitch", "d") and drawing.scale:
                    assert any(abs(figure * scale - length) < 0.03 for scale in scales(drawing)), (key, sheet.values)


def holes_in_plan(drawing, d):
    return [centre for centre, radius in circles(drawing) if abs(radius - d * scales(drawing)[0] / 2) < 0.006]


@pytest.mark.parametrize(("n", "holes"), [(1, 2), (2, 3), (3, 4), (7, 3), (12, 2), (40, 3)])
def test_the_truss_is_drawn_with_the_holes_that_were_deducted(n, holes):
    sheet = solve("truss-gusset", n=n, holes=holes)
    centres = holes_in_plan(draw(sheet, "joint"), 20)
    first_row = [centre for centre in centres if centre.real < min(each.real for each in centres) + 0.1]
    assert len(first_row) == (400 - sheet.results["gusset_net_area"] / 10) / 20


def test_a_long_truss_joint_is_broken_in_the_report_and_whole_as_a_specimen():
    sheet = solve("truss-gusset", n=39)
    drawing = draw(sheet, "joint")
    assert (drawing.scale, len(holes_in_plan(drawing, 20))) == ("1:5", 12)
    assert len(holes_in_plan(draw_specimen(sheet, ""), 20)) == 39


def test_the_truss_has_its_edge_distance_and_its_channel_dimensioned():
    assert {"c = 40", "h = 180", "s = 5,1"} <= set(texts(draw(solve("truss-gusset"), "joint")))


def test_a_scheme_has_the_variants_rivets_and_none_of_its_measured_sizes():
    def scheme(**changes):
        return scheme_html(get_problem("rivet-group"), read("rivet-group", **changes).values)

    four = scheme(rivets="2×2 80×80")
    radii = re.findall(r"M\S+ [-\d.]+a([\d.]+) ", four)
    assert radii.count(max(radii, key=float)) == 4
    assert four == scheme(rivets="2×2 80×80", d=12, t1=5)


def test_a_scheme_whose_rivets_are_to_be_counted_says_that_it_is_generic():
    with translation.override("en"):
        few, many = (scheme_html(get_problem("truss-gusset"), read("truss-gusset", n=n).values) for n in (4, 15))
    assert few == many and "The scheme is generic" in few
