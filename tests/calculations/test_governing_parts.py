"""A conclusion names the part and the figures that it is about, and what its remedy leaves undone."""

import pytest

from calculations.blocks import Table
from reports.formulas import equation_html
from tests.calculations.support import solve

ALLOWED = {"allow_tension": 160, "allow_shear": 140, "allow_bearing": 320}
SEAM = ALLOWED | {"allow_plate_shear": 100, "d": 17, "n": 6, "holes": 3, "t1": 8, "width": 200, "pitch": 60, "edge": 35}
TRUSS = ALLOWED | {"channel": "18У", "d": 20, "pitch": 60, "gusset_thickness": 12, "gusset_width": 320}


def concluded(sheet):
    return " ".join(sheet.conclusion).replace("\u00a0", " ").replace("$", "")


@pytest.mark.parametrize(
    ("inputs", "part", "stress"),
    [
        ({"joint": "one-cover", "force": 300, "t2": 6}, "накладки", 300_000 / (149 * 6)),
        ({"joint": "two-covers", "force": 200, "t1": 10, "t2": 3}, "накладок", 200_000 / (149 * 6)),
        ({"joint": "one-cover", "force": 300, "t2": 8}, "листа", 300_000 / (149 * 8)),
        ({"joint": "two-covers", "force": 300, "t2": 5}, "листа", 300_000 / (149 * 8)),
    ],
)
def test_a_seam_names_the_part_that_has_the_stress(inputs, part, stress):
    sheet = solve("seam-check", **SEAM | inputs)
    assert sheet.results["tension_stress"] == pytest.approx(stress)
    assert f"{part} на растяжение не выполняется" in concluded(sheet)
    assert sheet.check_blocks[-1].name.endswith(f"{part} на срез")


def test_a_thin_single_cover_is_remarked_on_as_a_cover():
    text = concluded(solve("seam-check", **SEAM, joint="one-cover", force=60, t2=3))
    assert "Накладка (3 мм) тоньше листа (8 мм)" in text and "для накладки толщиной 3 мм" in text


def test_one_rivet_in_a_truss_joint_is_too_few_by_design_and_not_by_strength():
    text = concluded(solve("truss-gusset", **TRUSS, force=40, n=1, holes=1))
    assert "по конструктивному требованию" in text and "не менее двух" in text


def test_a_remark_on_a_crowded_web_gives_its_figures():
    text = concluded(solve("truss-gusset", **TRUSS | {"channel": "10У"}, force=150, n=9, holes=3))
    # 3·1.6·20, and 100 − 2·7.6.
    assert "(k = 3)" in text and "занимают 96 мм, а места есть 84,8 мм" in text


def test_a_size_that_a_remedy_changes_lands_within_its_rule():
    sheet = solve("seam-check", **SEAM | {"edge": 10}, joint="lap", force=120, t2=10)
    # 1.65·17 = 28.05.
    assert sheet.remedy == {"edge": 29} and "снимаются и замечания" in concluded(sheet)


def test_the_conclusion_says_that_remarks_outlast_the_remedy():
    inputs = {"channel": "30У", "pitch": 24, "gusset_thickness": 10, "gusset_width": 400}
    sheet = solve("truss-gusset", **TRUSS | inputs, force=600, n=12)
    assert sheet.remedy == {"gusset_width": 440} and "ниже, остаются в силе" in concluded(sheet)


def test_the_conclusion_tells_the_remarks_that_are_left_from_those_that_are_mended():
    sheet = solve("seam-check", **SEAM | {"edge": 10, "pitch": 45}, joint="lap", force=120, t2=10)
    (remedy,) = (text for text in sheet.conclusion if "вместо" in text)
    assert [remark in remedy for remark in sheet.remarks] == [True, False]


def test_a_capacity_after_a_remedy_is_said_to_be_that_of_the_old_joint():
    load = {"force_x": 20, "force_y": -30, "load_x": 260, "load_y": 140}
    text = concluded(solve("rivet-group", rivets="2×2 30×30", d=18, t1=8, **load))
    assert "При исходных размерах допускаемая нагрузка" in text
    assert "от середины группы" in text and "−" not in text


def test_a_breaking_force_is_not_called_allowable():
    sheet = solve("aircraft-rivet", force=8, material="v65", d=3, n=21, t1=1.8, pitch=12, edge=7)
    assert "33,6 % от предельного значения" in concluded(sheet)
    headings = [heading for block in sheet.blocks if isinstance(block, Table) for heading, _share in block.columns]
    assert "Предельное значение" in headings and "Допускаемое значение" not in headings


def test_the_allowable_force_is_worked_on_one_line_from_the_check_that_governs():
    sheet = solve("truss-gusset")
    html = equation_html(sheet["allowable_force"], sheet.precision)
    assert "<br>" not in html and "σ" in html and "τ" not in html


def test_a_designed_seam_names_its_sizes():
    assert "диаметр заклёпки d = " in concluded(solve("seam-design"))
