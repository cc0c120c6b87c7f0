from itertools import pairwise

import pytest

from reports.drawings import draw, draw_specimen
from tests.calculations.support import solve
from tests.reports.test_drawings import circles, texts


def holes(drawing, d):
    """Their centres, in millimetres of the object."""
    found = circles(drawing)
    return [centre / drawing.ratio for centre, radius in found if abs(radius - d / 2 * drawing.ratio) < 0.01]


def test_a_staggered_seam_has_its_second_row_in_the_gaps_of_the_first():
    sheet = solve("seam-design", layout="staggered")
    centres = sorted(holes(draw(sheet, "seam"), 16), key=lambda centre: centre.imag)
    steps = [after - before for before, after in pairwise(centres)]
    # The pitch is 65 mm, and the rows stand 40 apart.
    assert steps == pytest.approx([40 + 32.5j, -40 + 32.5j] * 3, abs=0.1)


def test_a_long_row_is_broken_and_its_dimension_tells_the_count():
    sheet = solve("flank-row", n=30)
    drawing = draw(sheet, "seam")
    assert len(holes(drawing, 16)) == 4 and drawing.ratio >= 0.25
    assert {"29×60 = 1740", "t = 60", "3 (n = 30)"} <= set(texts(drawing))
    assert len(holes(draw_specimen(sheet, ""), 16)) == 30


def test_a_wide_seam_is_broken_across():
    drawing = draw(solve("aircraft-rivet", n=40), "seam")
    assert len(holes(drawing, 4)) == 4 and "39×20 = 780" in texts(drawing)


def test_every_hole_that_is_deducted_is_drawn():
    drawing = draw(solve("seam-check", n=2), "seam")
    assert len(holes(drawing, 17)) == 3 and "Отверстие без заклёпки" in texts(drawing)


def test_a_pitch_that_does_not_fit_is_not_dimensioned_as_if_it_did():
    labels = texts(draw(solve("seam-check", pitch=110), "seam"))
    assert "b = 200" in labels and "t = 110" not in labels


def test_the_section_of_a_single_row_has_its_cutting_line():
    labels = texts(draw(solve("flank-row"), "seam"))
    assert "А–А" in labels and labels.count("А") == 2
