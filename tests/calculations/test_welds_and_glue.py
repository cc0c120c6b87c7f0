import pytest

from reports.drawings import draw
from tests.calculations.support import solve
from tests.calculations.test_group_reports import words
from tests.reports.test_drawings import texts


def labels(key, **changes):
    return texts(draw(solve(key, **changes), "joint"))


@pytest.mark.parametrize(
    ("key", "newtons"),
    [("weld-butt", 10 * 150 * 144), ("weld-fillet", 0.7 * 8 * (150 + 2 * 130) * 96), ("glue-lap", 25 * 20 * 15)],
)
def test_the_allowable_force_is_the_area_times_the_allowable_stress(key, newtons):
    assert solve(key).results["allowable_force"] == pytest.approx(newtons / 1000)


def test_welds_are_not_adopted_on_an_overloaded_angle():
    sheet = solve("weld-angle", force=400, angles=1, angle="50x4", leg=10)
    assert sheet.results["angle_stress"] == pytest.approx(400_000 / 389)
    assert sheet.checks == {"angle_tension": False}
    assert "Принимаем" not in words(sheet) and "2,5 толщины" in words(sheet)
    mended = sheet.problem.solve(sheet.values | sheet.remedy)
    assert mended.holds and not mended.remarks


@pytest.mark.parametrize("changes", [{"angle": "", "b": 100, "z0": 28}, {"allow_tension": "", "allow_weld": 100}])
def test_an_angle_that_cannot_be_checked_is_said_to_be_unchecked(changes):
    sheet = solve("weld-angle", **changes)
    assert sheet.checks == {} and "Прочность стержня на растяжение и фасонного листа" in words(sheet)


def test_the_angle_is_checked_even_where_the_welds_allowable_is_given():
    assert solve("weld-angle", allow_weld=100).checks == {"angle_tension": True}


@pytest.mark.parametrize(("leg", "remarks"), [(12, 0), (12.01, 1)])
def test_a_leg_may_be_a_fifth_over_the_thickness(leg, remarks):
    assert len(solve("weld-angle", leg=leg).remarks) == remarks
    assert len(solve("weld-fillet", leg=leg, thickness=10).remarks) == remarks


@pytest.mark.parametrize(("flank", "remarks"), [(40, 0), (39, 1), (0, 0)])
def test_an_overlap_under_four_thicknesses_gets_a_remark(flank, remarks):
    assert len(solve("weld-fillet", flank_length=flank, thickness=10).remarks) == remarks


@pytest.mark.parametrize("thickness", ["", 4, 8])
def test_the_remedy_for_a_fillet_keeps_within_sixty_legs_and_the_strips_thickness(thickness):
    sheet = solve("weld-fillet", force=300, leg=4, front_length=0, flank_length=200, thickness=thickness)
    new = sheet.values | sheet.remedy
    assert 300_000 / (0.7 * new["leg"] * 2 * new["flank_length"]) <= 96
    assert new["flank_length"] <= 60 * new["leg"] and new["front_length"] == 0
    assert not thickness or new["leg"] <= 1.2 * new["thickness"]


def test_an_overlap_that_is_just_too_short_is_not_printed_as_enough():
    sheet = solve("glue-lap", force=30.012, width=200, overlap=5, layers=2)
    assert not sheet.holds and "не менее 5,002 мм" in words(sheet)


def test_a_timber_glue_may_allow_under_one_megapascal():
    assert solve("glue-lap", allow_shear=0.8).results["overlap_required"] == pytest.approx(9000 / (25 * 0.8))


def test_only_a_butt_weld_in_tension_checks_the_whole_joint():
    assert solve("weld-butt").unchecked == []
    assert all(solve(key).unchecked for key in ("weld-fillet", "weld-angle", "glue-lap", "rivet-tension"))
    assert solve("weld-butt", load="compression").unchecked


@pytest.mark.parametrize(
    ("key", "changes", "expected"),
    [
        ("weld-butt", {}, {"ГОСТ 5264-80-С17"}),
        ("weld-butt", {"process": "automatic", "thickness": 5}, {"ГОСТ 8713-79-С4"}),
        ("weld-fillet", {}, {"ГОСТ 5264-80-Н1-", "8-"}),
        ("weld-fillet", {"front_length": 0}, {"8", "2№1", "№1"}),
        ("weld-angle", {"process": "automatic"}, {"ГОСТ 8713-79-Н1-", "8", "4№1", "№1"}),
    ],
)
def test_welds_carry_their_designation(key, changes, expected):
    assert expected <= set(labels(key, **changes))


@pytest.mark.parametrize("key", ["weld-butt", "weld-fillet", "weld-angle", "glue-lap", "rivet-tension"])
def test_a_section_has_its_cutting_line(key):
    drawn = labels(key)
    assert drawn.count("А") == 2 and any(text.startswith("А–А") for text in drawn)


@pytest.mark.parametrize(
    ("key", "size"),
    [("weld-butt", "length"), ("weld-fillet", "flank_length"), ("weld-angle", "force"), ("glue-lap", "overlap")],
)
def test_a_long_joint_is_broken_and_not_shrunk(key, size):
    long, longer = (draw(solve(key, **{size: value}), "joint") for value in (900, 9000))
    assert long.scale and long.scale == longer.scale
